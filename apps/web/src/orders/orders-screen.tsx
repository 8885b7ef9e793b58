'use client';
import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction, useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { CyclePicker } from '../cycle/cycle-picker';
import { Exceptions } from '../cycle/exceptions';
import { NotYet, StageBar } from '../cycle/progress';
import { isActive, SolveStatus, useSolve } from '../cycle/solve';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { useView } from '../lines/view';
import { addressOf, mayLeave } from '../navigation/address';
import { ConfirmButton } from '../ui/form';
import { Heading } from '../ui/layout';
import { linesOf, LinkButton, Loaded, Problems } from '../ui/states';
import { Actuals } from './actuals';
import { ManagedStocks } from './managed-stock';
import { OrderList, useOrders } from './order-list';

const AGREED = graphql(`
  query Agreed($id: ID!) {
    cycle(id: $id) {
      agreedPlan {
        id
      }
      outlook {
        id
      }
    }
  }
`);
const CLOSE = graphql(`
  mutation Close($id: ID!) {
    closePeriods(cycleId: $id, restAsPlanned: true) {
      id
    }
  }
`);
const REPLAN = graphql(`
  mutation Replan($id: ID!) {
    planRestAgain(cycleId: $id) {
      id
    }
  }
`);

export function OrdersScreen(): ReactNode {
  const { t } = useWords();
  const { id } = useCycle();
  return (
    <>
      <Heading
        title={t('Orders')}
        about={t('The agreed plan’s firm periods, in your own units.')}
        actions={<CyclePicker />}
      />
      <Loaded reading={useRead(AGREED, { id })}>
        {({ cycle: { agreedPlan, outlook } }) =>
          agreedPlan ? (
            <Execution planId={agreedPlan.id} outlookId={outlook?.id} />
          ) : (
            <NotYet title={t('Orders are issued once a plan is agreed')} />
          )
        }
      </Loaded>
    </>
  );
}

function Execution({ planId, outlookId }: { planId: string; outlookId?: string }): ReactNode {
  const { t } = useWords();
  const { id, me, members, periods, firmPeriods } = useCycle();
  const [close, replan, solve] = [useAction(CLOSE, { inline: true }), useAction(REPLAN), useSolve('OUTLOOK')];
  const [orders, view] = [useOrders(), useView(planId)];
  const allDone = orders.data?.every(
    ({ status, isSeller, line }) => status === 'COMPLETE' || !(isSeller || line.partner),
  );
  const question = t(
    'After this you dispatch and record no more. What you have not dispatched counts as short, and actuals that you have not typed are taken as planned.',
  );
  return (
    <>
      <StageBar stage="EXECUTION" roles={['PLANNER']}>
        {outlookId && (
          <LinkButton variant="subtle" href={addressOf('plan', { id, plan: outlookId })}>
            {t('See the outlook')}
          </LinkButton>
        )}
        {firmPeriods < periods.length && !members.some(({ isPrivate }) => isPrivate) && (
          <Button variant="default" loading={isActive(solve)} onClick={() => replan.mutate({ id })}>
            {t('Plan the rest again')}
          </Button>
        )}
        {!me.closed && (
          <ConfirmButton
            variant={allDone ? 'filled' : 'default'}
            loading={close.isPending}
            label={t('Close the firm periods')}
            question={question}
            onConfirm={() => mayLeave() && close.mutate({ id })}
          />
        )}
      </StageBar>
      {close.error && (
        <Problems
          title={t('Receive your orders, or type what really happened, and close again')}
          lines={linesOf(close.error)}
        />
      )}
      <SolveStatus solve={solve} />
      <Loaded reading={orders}>
        {(all) => (
          <>
            <OrderList title={t('To ship')} orders={all.filter(({ isSeller }) => isSeller)} />
            <OrderList title={t('To receive')} orders={all.filter(({ line }) => line.kind === 'INBOUND')} />
          </>
        )}
      </Loaded>
      <ManagedStocks />
      <Loaded reading={view}>{({ lines }) => <Actuals lines={lines} />}</Loaded>
      <Exceptions />
    </>
  );
}
