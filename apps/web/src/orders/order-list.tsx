import { at } from '@chainplan/lists';
import { Anchor, Badge, Button, Checkbox, Group, NativeSelect, Stack, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { Api } from '../api/client';
import { useAction, useNamedAction, useTask } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { OrderDownload, OrdersDownload } from '../documents/downloads';
import { ExportMenu, fileOfSheets } from '../files/export-menu';
import { graphql } from '../generated';
import type { OrderList as ListName } from '../generated/graphql';
import { useWords } from '../language/preferences';
import type { Words } from '../language/words';
import { differences, shortened } from '../lines/differences';
import { itemOf, placeOf } from '../lines/view';
import { useSession } from '../session/session';
import { Finder } from '../ui/finder';
import { DataTable, Section } from '../ui/layout';
import { SignButton } from '../ui/sign-button';
import { Loaded, Refused } from '../ui/states';
import { OrderDialog } from './order-dialog';
import { orderSheet } from './order-sheet';
import {
  isAskedToCancel,
  isFromSupplier,
  type Order,
  ORDERS_AT_ONCE,
  SOME,
  statusLooks,
  useOrders,
  useWithOthers,
} from './orders';
import { type Step, type Task, taskOf, useTicks } from './ticks';

const CONFIRM = graphql(`
  mutation Confirm($id: ID!, $orders: [ConfirmationInput!]!) {
    confirmOrders(cycleId: $id, orders: $orders) {
      id
    }
  }
`);
const DISPATCH = graphql(`
  mutation Dispatch($id: ID!, $orders: [StepInput!]!, $requestId: String) {
    dispatchOrders(cycleId: $id, orders: $orders, requestId: $requestId) {
      id
    }
  }
`);
const RECEIVE = graphql(`
  mutation Receive($id: ID!, $orders: [StepInput!]!, $requestId: String) {
    receiveOrders(cycleId: $id, orders: $orders, requestId: $requestId) {
      id
    }
  }
`);

const versionOf = (tasks: Task[]): string => tasks.map(({ order, open }) => `${order.id}:${open}`).join();

function changesOf(read: Task[], latest: Task[], words: Words): string[] {
  const { t, quantity } = words;
  const latestOpen = new Map(latest.map(({ order, open }) => [order.id, open]));
  const figures = read.map(({ order: { id, number }, open }) => {
    const now = latestOpen.get(id) ?? 0;
    return [t('Open on order {number}', { number }), quantity(open), quantity(now)] as const;
  });
  return shortened(differences(figures, words), words);
}

/** The orders that are ticked take their next step together, each in the quantity that its box shows. */
export function OrderList({ title, name }: { title: string; name: ListName }): ReactNode {
  const words = useWords();
  const { t, quantity, exactAmount, period } = words;
  const { id, me, number: cycleNumber, currency, periods, firmPeriods } = useCycle();
  const isPlanner = useSession().is('PLANNER');
  const ticks = useTicks();
  const [onlyOpen, setOnlyOpen] = useState(false);
  const list = useOrders(name, ORDERS_AT_ONCE, onlyOpen);
  const [opened, setOpened] = useState<Order>();
  const actions = {
    confirm: useAction(CONFIRM, { inline: true }),
    dispatch: useNamedAction(DISPATCH),
    receive: useNamedAction(RECEIVE),
  };
  const isSending = Object.values(actions).some(({ isPending }) => isPending);
  const held = [...ticks.orders, ...(opened ? [opened] : [])];
  const { orders, isCurrent } = useWithOthers(name, list.nodes, held, isSending);
  const [reopened, setReopened] = useState<string[]>([]);
  const [when, setWhen] = useState('');
  const lastFirm = at(periods, firmPeriods - 1);
  const lastPeriod = me.closed ? (periods[firmPeriods] ?? lastFirm) : lastFirm;
  const isPlanned = ({ period, history }: Order): boolean =>
    periods.includes(period) || history.some((step) => step.kind === 'COUNTED_ON' && periods.includes(step.period));
  // One press must not send what is promised for later or in no plan, nor receive goods that may never have come.
  const isDue = ({ order, step }: Task): boolean =>
    step === 'receive'
      ? order.duePeriod >= at(periods, 0) && !(isFromSupplier(order) && order.duePeriod > lastFirm)
      : !me.closed && order.promisedPeriod <= lastFirm && isPlanned(order);
  const next = (order: Order): Task | undefined =>
    isPlanner ? taskOf(reopened.includes(order.id) ? { ...order, confirmed: null } : order, lastPeriod) : undefined;
  const tasks = orders.flatMap((order) => next(order) ?? []);
  const forget = (sent: Task[]): void => {
    ticks.untick(sent);
    setReopened((ids) => ids.filter((each) => !sent.some(({ order }) => order.id === each)));
  };
  const tickDue = (some: readonly Order[]): void =>
    ticks.tick(some.flatMap((order) => next(order) ?? []).filter((task) => isDue(task) && !ticks.has(task)));
  const tickFound = useTask(async (api) => tickDue(await list.found(api)), { afterwards: () => undefined });
  // The next step can show before the last has ended, and ending it clears what was typed.
  const busy = isSending || tickFound.isPending;
  const [lastStep, setLastStep] = useState<Step>('confirm');
  const { error, variables } = actions[lastStep];
  const refused = error?.problems.map(({ path }) => [variables?.orders ?? []].flat()[Number(path[1])]?.orderId) ?? [];
  const isUnreadable = (task: Task): boolean => ticks.quantityOf(task) === undefined;
  if (orders.length === 0 && !list.isLong) return <Loaded reading={list.reading}>{() => null}</Loaded>;

  const verbs = {
    confirm: t('Confirm'),
    dispatch: t('Dispatch'),
    receive: t('Receive'),
  };
  const buttons = (Object.keys(actions) as Step[]).map((step) => {
    const open = tasks.filter((task) => task.step === step);
    const ticked = open.filter(ticks.has);
    const send = (seen: Task[]): void => {
      const inputs = seen.map((task) => ({
        orderId: task.order.id,
        ...(step !== 'confirm' && when && { period: when }),
        quantity: ticks.quantityOf(task),
      }));
      setLastStep(step);
      actions[step].mutate({ id, orders: inputs }, { onSuccess: () => forget(seen) });
    };
    const read = ticked.map(ticks.asRead);
    return (
      open.length > 0 && (
        <SignButton
          key={step}
          label={`${verbs[step]} (${ticked.length})`}
          loading={actions[step].isPending}
          disabled={busy || !isCurrent || ticked.length === 0 || ticked.some(isUnreadable)}
          latest={ticked}
          asRead={{ read, changed: versionOf(read) !== versionOf(ticked), accept: ticks.tick }}
          versionOf={versionOf}
          changes={(before, now) => changesOf(before, now, words)}
          onSign={send}
        />
      )
    );
  });
  const hasOtherPages = isPlanner && list.total > list.size;
  const hasDue = tasks.some((task) => isDue(task) && !ticks.has(task));
  const tickAll = (
    <>
      {(hasDue || hasOtherPages) && (
        <Button
          variant="default"
          disabled={busy}
          loading={tickFound.isPending}
          onClick={() => (hasOtherPages ? tickFound.mutate(undefined) : tickDue(list.nodes))}
        >
          {hasOtherPages ? t('Tick all that are due, on every page') : t('Tick all that are due')}
        </Button>
      )}
      {(!hasDue || list.isLong) && tasks.some(ticks.has) && (
        <Button variant="default" disabled={busy} onClick={() => ticks.untick(tasks)}>
          {t('Untick all')}
        </Button>
      )}
    </>
  );
  const statuses = statusLooks(t);
  const isConfirmable = ({ status }: Order): boolean => status !== 'CLOSED_SHORT' && status !== 'CANCELLED';
  const areSuppliers = name === 'FROM_SUPPLIERS';
  const rows = list.nodes.map((order) => {
    const [task, { id, number, line }] = [next(order), order];
    return [
      task && (
        <Group gap="xs" wrap="nowrap">
          <Checkbox
            aria-label={number}
            checked={ticks.has(task)}
            disabled={busy}
            onChange={({ target }) => (target.checked ? ticks.tick : ticks.untick)([task])}
          />
          <TextInput
            size="xs"
            w={84}
            inputMode="decimal"
            aria-label={t('Quantity for {number}', { number })}
            placeholder={quantity(task.open)}
            value={ticks.textOf(task)}
            error={isUnreadable(task) || refused.includes(id)}
            disabled={busy}
            onChange={({ target }) => ticks.type(task, target.value)}
          />
        </Group>
      ),
      <div key={id} id={`order-${id}`} className="two-lines">
        {t('{item}, due {date}', { item: itemOf(line), date: period(order.dueDate) })}
        <small>
          {[
            t('starts {date}', { date: period(order.startDate) }),
            placeOf(line),
            number,
            order.erpNumber,
            order.promisedPeriod !== order.period &&
              order.toDispatch > SOME &&
              t('rest leaves in {period}', { period: period(order.promisedPeriod) }),
            order.cycleNumber < cycleNumber && t('from cycle {number}', { number: order.cycleNumber }),
          ]
            .filter(Boolean)
            .join(' · ')}
          {line.partner && <OrderDownload id={id} number={number} />}
        </small>
      </div>,
      <Stack key="status" gap={2} align="flex-start">
        <Badge color={statuses[order.status].colour} miw="max-content">
          {statuses[order.status].name}
        </Badge>
        {isPlanner &&
          order.isSeller &&
          !me.closed &&
          order.confirmed !== null &&
          order.dispatched < order.quantity &&
          isConfirmable(order) &&
          !reopened.includes(id) && (
            <Anchor component="button" size="xs" onClick={() => setReopened([...reopened, id])}>
              {t('Confirm anew')}
            </Anchor>
          )}
        <Anchor
          component="button"
          size="xs"
          ta="left"
          aria-describedby={`order-${id}`}
          onClick={() => setOpened(order)}
        >
          {isAskedToCancel(order)
            ? t('Asked to cancel')
            : order.isSeller && order.toTakeBack > SOME
              ? t('Goods are returned')
              : t('Steps and problems')}
        </Anchor>
      </Stack>,
      ...(areSuppliers
        ? [order.quantity, order.received, order.lost]
        : [order.quantity, order.confirmed, order.dispatched, order.received]
      ).map((each) => (typeof each === 'number' ? quantity(each) : '–')),
      ...(areSuppliers ? [quantity(order.unitValue, 4)] : []),
      exactAmount(order.invoiceValue, currency),
    ];
  });
  const head = [
    tasks.length > 0 ? t('Quantity now') : '',
    t('Order'),
    t('Status'),
    t('Ordered'),
    ...(areSuppliers
      ? [t('Received'), t('Not coming'), t('Unit price')]
      : [t('Confirmed'), t('Dispatched'), t('Received')]),
    `${t('Value')} (${currency})`,
  ];
  const earlier = orders.flatMap((order) => [
    order.period,
    order.duePeriod,
    ...order.history.map((step) => step.period),
  ]);
  const moments = [
    ...new Set([...earlier.filter((each) => each < lastFirm), ...periods.slice(0, firmPeriods + 1)]),
  ].sort();
  const chosen = orders.find((order) => order.id === opened?.id);
  const late = tasks.some(({ step }) => step !== 'confirm') && (
    <NativeSelect
      aria-label={t('When it happened')}
      data={[{ value: '', label: t('When due') }, ...moments.map((value) => ({ value, label: period(value) }))]}
      value={when}
      onChange={({ target }) => setWhen(target.value)}
    />
  );
  const every = async (api: Api): Promise<readonly Order[]> => (list.isLong ? list.all(api) : list.nodes);
  const withPartners = async (api: Api): Promise<string[]> =>
    (await every(api)).flatMap((order) => (order.line.partner ? order.id : []));
  return (
    <Section
      title={title}
      about={
        areSuppliers
          ? t(
              'What is due counts as received when you close, unless you say otherwise here. Type what you really ordered with the actuals.',
            )
          : tasks.length > 0 && t('Tick an order to take all that is open, or type a part.')
      }
      actions={
        <>
          <ExportMenu
            file={fileOfSheets(title, async (api) => [
              orderSheet(title, await every(api), ({ status }) => statuses[status].name, currency, t),
            ])}
          />
          {orders.some(({ line }) => line.partner) && (
            <OrdersDownload label={t('Download as UBL')} orderIds={withPartners} />
          )}
        </>
      }
    >
      <Finder label={title} list={list}>
        <Checkbox
          size="xs"
          label={t('Only open orders')}
          checked={onlyOpen}
          onChange={({ target }) => setOnlyOpen(target.checked)}
        />
      </Finder>
      {(tasks.length > 0 || hasOtherPages) && (
        <Group gap="xs" className="no-print">
          {tickAll}
          {late}
          {buttons}
        </Group>
      )}
      <Refused error={error} />
      <DataTable label={title} head={head} rows={rows} textColumns={3} />
      {chosen && <OrderDialog order={chosen} moments={moments} onClose={() => setOpened(undefined)} />}
    </Section>
  );
}
