import { Anchor, Badge, Group, NativeSelect, Stack, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useNamedAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { ExportMenu, fileOfSheets } from '../files/export-menu';
import { graphql } from '../generated';
import type { Translate } from '../language/catalogues';
import { useWords } from '../language/preferences';
import { differences, shortened } from '../lines/differences';
import { itemOf, placeOf } from '../lines/view';
import { useSession } from '../session/session';
import { Dialog, type Entries, Form, NumberField } from '../ui/form';
import { DataTable, Section } from '../ui/layout';
import { SignButton } from '../ui/sign-button';
import { Refused } from '../ui/states';
import { loadSheet, LoadTable } from './load-list';
import { TripHistory } from './trip-history';
import { keyOf, reportOf, type TripOrder } from './trips';

const CONFIRM = graphql(`
  mutation ConfirmTrips($id: ID!, $trips: [TripConfirmationInput!]!, $requestId: String) {
    confirmTrips(cycleId: $id, trips: $trips, requestId: $requestId) {
      id
    }
  }
`);
const RECORD = graphql(`
  mutation RecordTrips($id: ID!, $trips: [TripsInput!]!, $requestId: String) {
    recordTrips(cycleId: $id, trips: $trips, requestId: $requestId) {
      id
    }
  }
`);

const isAnswered = ({ confirmed }: TripOrder): boolean => typeof confirmed === 'number';
const toRun = ({ confirmed, planned, ran }: TripOrder): number => Math.max(0, (confirmed ?? planned) - (ran ?? 0));

function statusOf(order: TripOrder, t: Translate): [name: string, colour: string] {
  const { confirmed, ran, needed, loads } = order;
  if (loads.some((load) => reportOf(load) && load.missing > 0)) return [t('Not collected'), 'red'];
  if (typeof ran === 'number') return ran < needed ? [t('Too few trips'), 'red'] : [t('Recorded##trips'), 'teal'];
  if (!isAnswered(order)) return [t('To confirm'), 'orange'];
  if (!loads.some(({ isCut }) => isCut)) return [t('Confirmed##trips'), 'indigo'];
  return confirmed === 0 ? [t('Refused##trips'), 'red'] : [t('Loads are cut'), 'orange'];
}

/** A carrier's orders. */
export function TripList({ trips }: { trips: TripOrder[] }): ReactNode {
  const words = useWords();
  const { t, quantity, period } = words;
  const { id, me, chain } = useCycle();
  const isPlanner = useSession().is('PLANNER');
  const [confirm, record] = [useNamedAction(CONFIRM), useNamedAction(RECORD)];
  const [opened, setOpened] = useState<string>();
  if (trips.length === 0) return null;
  const orders = trips.filter(({ planned, loads, history }) => planned + loads.length + history.length > 0);
  const nameOf = (order: TripOrder): string => `${itemOf(order.line)}, ${period(order.period)}`;

  const forAll = (verb: string, action: typeof confirm | typeof record, open: TripOrder[]): ReactNode =>
    isPlanner &&
    !me.closed &&
    open.length > 0 && (
      <SignButton
        label={`${verb} (${open.length})`}
        loading={action.isPending}
        latest={open}
        versionOf={(all) => all.map((order) => `${keyOf(order)}:${toRun(order)}`).join()}
        changes={(read, latest) => {
          const figures = read.map((order) => {
            const now = latest.find((each) => keyOf(each) === keyOf(order));
            return [nameOf(order), quantity(toRun(order)), quantity(toRun(now ?? order))] as const;
          });
          return shortened(differences(figures, words), words);
        }}
        onSign={(seen) => action.mutate({ id, trips: seen.map(({ line, period }) => ({ lineKey: line.key, period })) })}
      />
    );
  const rows = orders.map((order) => {
    const [status, colour] = statusOf(order, t);
    return [
      <div key="trips" className="two-lines">
        {nameOf(order)}
        {order.loads.map(({ line, asked }) => (
          <small
            key={line.key}
          >{`${[line.leg, placeOf(line)].filter(Boolean).join(' · ')}: ${quantity(asked)} ${line.unit ?? ''}`}</small>
        ))}
      </div>,
      <Stack key="status" gap={2} align="flex-start">
        <Badge color={colour} miw="max-content">
          {status}
        </Badge>
        <Anchor component="button" size="xs" ta="left" onClick={() => setOpened(keyOf(order))}>
          {t('Loads and steps')}
        </Anchor>
      </Stack>,
      ...[order.planned, order.confirmed, order.needed, order.ran].map((count) =>
        typeof count === 'number' ? quantity(count) : '–',
      ),
    ];
  });
  const head = [
    t('Route and loads'),
    t('Status'),
    t('Planned'),
    t('Confirmed##trips'),
    t('Needed so far'),
    t('Run##trips'),
  ];
  const [title, chosen] = [t('Trips'), orders.find((order) => keyOf(order) === opened)];
  const file = fileOfSheets(`${chain.name} - ${title}`, () => [
    {
      name: title,
      rows: [
        [t('Route'), t('Period'), ...head.slice(1)],
        ...orders.map((order) => [
          ...[itemOf(order.line), order.period, statusOf(order, t)[0]],
          ...[order.planned, order.confirmed, order.needed, order.ran],
        ]),
      ],
    },
    loadSheet(
      orders.flatMap(({ loads }) => loads),
      t,
    ),
  ]);
  return (
    <Section
      title={title}
      about={t('Where you record nothing, the fewest trips that carry what is dispatched count as run.')}
      actions={rows.length > 0 && <ExportMenu file={file} />}
    >
      <Group gap="xs" className="no-print">
        {forAll(
          t('Confirm'),
          confirm,
          orders.filter((order) => !isAnswered(order) && typeof order.ran !== 'number'),
        )}
        {forAll(
          t('Record as run'),
          record,
          orders.filter((order) => isAnswered(order) && toRun(order) > 0),
        )}
      </Group>
      <Refused error={confirm.error ?? record.error} />
      {rows.length > 0 ? (
        <DataTable label={title} head={head} rows={rows} textColumns={2} />
      ) : (
        <Text size="sm">{t('No trips are planned for the firm periods.')}</Text>
      )}
      {chosen && (
        <Dialog wide title={nameOf(chosen)} onClose={() => setOpened(undefined)}>
          <Stack>
            <LoadTable label={t('Loads')} loads={chosen.loads} />
            <TripHistory history={chosen.history}>
              <TripForm key={chosen.history.length} order={chosen} />
            </TripHistory>
          </Stack>
        </Dialog>
      )}
    </Section>
  );
}

function TripForm({ order }: { order: TripOrder }): ReactNode {
  const { t, quantity } = useWords();
  const { id, me } = useCycle();
  const [confirm, record] = [useNamedAction(CONFIRM), useNamedAction(RECORD)];
  const [wantsConfirming, setConfirming] = useState(!isAnswered(order));
  const isConfirming = wantsConfirming && !me.closed;
  const { line, period, loads } = order;
  const [confirming, recording] = [t('Confirm or adjust'), t('Record trips that ran')];
  const send = ({ text, number }: Entries): void => {
    const given = { lineKey: line.key, period, trips: number('trips'), reason: text('reason') || null };
    const named = loads.flatMap((load, i) => (text(`${i}`) ? { lineKey: load.line.key, size: number(`${i}`) } : []));
    if (isConfirming) confirm.mutate({ id, trips: [{ ...given, loads: named }] });
    else record.mutate({ id, trips: [given] });
  };
  return (
    <Form submit={isConfirming ? t('Confirm') : recording} state={isConfirming ? confirm : record} onSubmit={send}>
      {!me.closed && (
        <NativeSelect
          label={t('Step')}
          value={isConfirming ? confirming : recording}
          data={[confirming, recording]}
          onChange={({ target }) => setConfirming(target.value === confirming)}
        />
      )}
      <NumberField
        key={String(isConfirming)}
        name="trips"
        required
        whole
        initial={isConfirming ? (order.confirmed ?? order.planned) : toRun(order)}
        label={t('Trips')}
        description={
          isConfirming
            ? t(
                'Each carries {size}. Loads that do not fit are cut in proportion, unless you give sizes below, and 0 trips refuse all. A cut costs you its freight.',
                { size: quantity(order.vehicleCapacity) },
              )
            : t('They are added to those that are recorded.')
        }
      />
      {isConfirming && (
        <>
          {loads.map((load, i) => (
            <NumberField
              key={load.line.key}
              name={`${i}`}
              label={[load.line.leg, placeOf(load.line), load.line.unit].filter(Boolean).join(' · ')}
              placeholder={quantity(load.asked)}
            />
          ))}
          <TextInput name="reason" label={t('Reason')} description={t('Every shipper whose load is cut sees it.')} />
        </>
      )}
    </Form>
  );
}
