import { Badge, Button, Text } from '@mantine/core';
import { useToggle } from '@mantine/hooks';
import { type ReactNode, useState } from 'react';
import { allPages } from '../api/client';
import { type Reading, useLoad, useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { ExportMenu, fileOfSheets } from '../files/export-menu';
import { graphql } from '../generated';
import type { OrderPromisesQuery, SheetInput } from '../generated/graphql';
import { useWords } from '../language/preferences';
import type { Words } from '../language/words';
import { useSession } from '../session/session';
import { DataTable, Section } from '../ui/layout';
import { Loaded } from '../ui/states';
import { OrderTrace } from './order-trace';

const PROMISES = graphql(`
  query OrderPromises($id: ID!, $after: String) {
    plan(id: $id) {
      view {
        customerOrders(first: 1000, after: $after) {
          nodes {
            order
            customer
            item
            itemName
            unit
            quantity
            due
            priority
            status
            label
            promised
            unpromised
            parts {
              date
              quantity
            }
          }
          pageInfo {
            hasNextPage
            endCursor
          }
        }
      }
    }
  }
`);

type Order = OrderPromisesQuery['plan']['view']['customerOrders']['nodes'][number];

const PROVEN = graphql(`
  query PlanProven($id: ID!) {
    plan(id: $id) {
      proven
    }
  }
`);

const FIRST_SHOWN = 10;

const needsAttention = ({ status }: Order): boolean => status !== 'ON_TIME' && status !== 'BEYOND_HORIZON';
const isPlanned = ({ status }: Order): boolean => status !== 'LAPSED' && status !== 'BEYOND_HORIZON';

function useOrders(id: string): Reading<Order[]> {
  return useLoad(
    ['promises', id],
    (api) => allPages(async (after) => (await api.send(PROMISES, { id, after })).plan.view.customerOrders),
    { fixed: true },
  );
}

/** What a plan promises the company's customers. A company without orders sees nothing of it. */
export function CustomerOrders({ planId }: { planId: string }): ReactNode {
  const reading = useOrders(planId);
  if (reading.isPending) return null;
  return <Loaded reading={reading}>{(orders) => orders.length > 0 && <Promises {...{ planId, orders }} />}</Loaded>;
}

function Promises({ planId, orders }: { planId: string; orders: Order[] }): ReactNode {
  const words = useWords();
  const { t, period, quantity } = words;
  const { chain } = useCycle();
  const { is } = useSession();
  const isUnproven = useRead(PROVEN, { id: planId }, { fixed: true }).data?.plan.proven === false;
  const doubtOn = (order: Order): string | null =>
    isUnproven && needsAttention(order) && isPlanned(order) ? t('Another plan may serve it better') : null;
  const [all, toggle] = useToggle();
  const [traced, setTraced] = useState<Order>();
  const late = orders.filter(needsAttention);
  const shown = [...late, ...orders.filter((order) => !needsAttention(order))].slice(0, all ? undefined : FIRST_SHOWN);
  const title = t('Customer orders');
  return (
    <Section
      title={title}
      about={t(
        '{count, plural, =0 {No order is late.} one {One order is not on time, and stands first.} other {# orders are not on time, and stand first.}}',
        { count: late.length },
      )}
      actions={
        <>
          {orders.length > FIRST_SHOWN && (
            <Button variant="subtle" onClick={() => toggle()}>
              {all ? t('Show fewer') : t('Show {count}', { count: orders.length })}
            </Button>
          )}
          <ExportMenu
            label={t('Export the promises')}
            file={fileOfSheets(`${chain.name} - ${title}`, () => [sheetOf(orders, doubtOn, words)])}
          />
        </>
      }
    >
      {orders.some(doubtOn) && (
        <Text size="sm">
          {t('These dates hold, but the plan is not proven optimal, so earlier ones may be possible.')}
        </Text>
      )}
      <DataTable
        label={title}
        textColumns={7}
        head={[t('Order number'), t('Customer'), t('Item'), t('Quantity'), t('Due date'), t('Promised date'), '']}
        rows={shown.map((order) => [
          order.order,
          order.customer,
          order.itemName,
          `${quantity(order.quantity)} ${order.unit ?? ''}`,
          period(order.due),
          <PromisedDate key="promised" {...order} doubt={doubtOn(order)} />,
          isPlanned(order) && (is('PLANNER') || is('MANAGER')) && (
            <Button
              key="trace"
              className="no-print"
              variant={needsAttention(order) ? 'light' : 'subtle'}
              size="compact-sm"
              aria-label={`${t('What it waits for')}: ${order.order}, ${order.itemName}`}
              onClick={() => setTraced(order)}
            >
              {t('What it waits for')}
            </Button>
          ),
        ])}
      />
      {traced && <OrderTrace planId={planId} order={traced} onClose={() => setTraced(undefined)} />}
    </Section>
  );
}

function PromisedDate({ status, label, promised, parts, doubt }: Order & { doubt: string | null }): ReactNode {
  const { t, period, quantity } = useWords();
  return (
    <div>
      {promised ? (
        <>
          {period(promised)}{' '}
          <Badge variant="light" color={status === 'ON_TIME' ? 'teal' : 'orange'} tt="none">
            {label}
          </Badge>
        </>
      ) : (
        <Text size="sm" fw={status === 'BEYOND_HORIZON' ? undefined : 600}>
          {label}
        </Text>
      )}
      {(parts.length > 1 || !promised) &&
        parts.map((part) => (
          <Text key={part.date} size="xs" c="dimmed">
            {t('{quantity} by {date}', { quantity: quantity(part.quantity), date: period(part.date) })}
          </Text>
        ))}
      {doubt && (
        <Text size="xs" fs="italic">
          {doubt}
        </Text>
      )}
    </div>
  );
}

/** A row for each part, and one for what has no date, so that the quantities add up. */
function sheetOf(orders: Order[], doubtOn: (order: Order) => string | null, { t }: Words): SheetInput {
  const head = [t('Order number'), t('Customer'), t('Item'), t('Name'), t('Unit'), t('Priority'), t('Due date')];
  const hasDoubts = orders.some(doubtOn);
  return {
    name: t('Promised dates'),
    rows: [
      [...head, t('Status'), t('Promised date'), t('Quantity'), ...(hasDoubts ? [t('Note')] : [])],
      ...orders.flatMap((each) => {
        const { order, customer, item, itemName, unit, priority, due, label, parts, unpromised } = each;
        return [...parts, ...(unpromised > 0 ? [{ date: null, quantity: unpromised }] : [])].map(
          ({ date, quantity }) => [
            ...[order, customer, item, itemName, unit ?? null, priority ?? null, due],
            ...[label, date, quantity, ...(hasDoubts ? [doubtOn(each)] : [])],
          ],
        );
      }),
    ],
  };
}
