import { Badge, Stack, Text } from '@mantine/core';
import { type ReactNode, useId } from 'react';
import { useLoad, useRead } from '../api/hooks';
import { useLive } from '../api/live';
import { graphql } from '../generated';
import type { OrderTraceQuery } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { Dialog } from '../ui/form';
import { Loaded, Problems, Working } from '../ui/states';

const ASK = graphql(`
  mutation TraceOrder($planId: ID!, $order: String!, $item: String!) {
    traceCustomerOrder(planId: $planId, order: $order, item: $item) {
      id
    }
  }
`);
const TRACE = graphql(`
  query OrderTrace($id: ID!) {
    solve(id: $id) {
      status
      failure
      orderTrace {
        causes
        steps {
          depth
          kind
          label
          place
          quantity
          unit
          start
          end
          isCause
        }
      }
    }
  }
`);

type Step = NonNullable<OrderTraceQuery['solve']['orderTrace']>['steps'][number];

interface OrderTraceProps {
  planId: string;
  order: { order: string; item: string; itemName: string };
  onClose: () => void;
}

export function OrderTrace({ planId, order: { order, item, itemName }, onClose }: OrderTraceProps): ReactNode {
  const { t } = useWords();
  const asked = useLoad(['trace', planId, order, item, useId()], (api) => api.send(ASK, { planId, order, item }), {
    fixed: true,
  });
  return (
    <Dialog wide title={t('What order {order} ({item}) waits for', { order, item: itemName })} onClose={onClose}>
      <Loaded reading={asked}>{({ traceCustomerOrder }) => <Answer id={traceCustomerOrder.id} />}</Loaded>
    </Dialog>
  );
}

function Answer({ id }: { id: string }): ReactNode {
  const { t } = useWords();
  const reading = useRead(TRACE, { id });
  const isActive = ['QUEUED', 'RUNNING'].includes(reading.data?.solve.status ?? '');
  useLive(isActive ? id : undefined, () => void reading.refetch());
  return (
    <Loaded reading={reading}>
      {({ solve: { orderTrace, failure } }) => {
        if (isActive) return <Working>{t('Following the order back…')}</Working>;
        if (!orderTrace) return <Problems lines={[failure ?? t('Another question took its place. Open it again.')]} />;
        return (
          <Stack gap="sm">
            {orderTrace.causes.length > 0 && (
              <Problems color="orange" title={t('Why it is not on time')} lines={orderTrace.causes} />
            )}
            <ol className="trace">
              {orderTrace.steps.map((step, i) => (
                <TraceStep key={i} {...step} />
              ))}
            </ol>
          </Stack>
        );
      }}
    </Loaded>
  );
}

function TraceStep({ depth, kind, label, place, quantity: amount, unit, start, end, isCause }: Step): ReactNode {
  const { t, period, quantity } = useWords();
  const [from, to] = [period(start ?? ''), period(end ?? '')];
  const when = {
    DELIVERY: to,
    STOCK: '',
    RECEIPT: t('arrives {to}', { to }),
    PURCHASE: t('ordered {from}, arrives {to}', { from, to }),
    PRODUCTION: t('starts {from}, ready {to}', { from, to }),
    TRANSFER: t('leaves {from}, arrives {to}', { from, to }),
    PARTNER: t('leaves {from}, arrives {to}', { from, to }),
  }[kind];
  return (
    <li
      aria-level={depth + 1}
      data-cause={isCause || undefined}
      style={{ marginLeft: `min(${depth * 20}px, ${depth * 2.5}vw)` }}
    >
      <Text size="sm">
        <b>{label}</b> · {place}{' '}
        {isCause && (
          <Badge component="span" variant="light" color="orange" tt="none">
            {t('Holds it up')}
          </Badge>
        )}
      </Text>
      <Text size="sm" c="dimmed">
        {typeof amount === 'number'
          ? [`${quantity(amount)} ${unit ?? ''}`, when].filter(Boolean).join(' · ')
          : t('Not in the plan')}
      </Text>
    </li>
  );
}
