'use client';
import { Button } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction, useRead } from '../api/hooks';
import { AskForChange } from '../changes/ask-for-change';
import { Changes } from '../changes/changes';
import { CommitmentUse } from '../commitments/commitment-use';
import { useCycle, useHasPrivateMembers } from '../cycle/cycle';
import { CyclePicker } from '../cycle/cycle-picker';
import { Exceptions } from '../cycle/exceptions';
import { NotYet, StageBar } from '../cycle/progress';
import { isActive, SolveStatus, useSolve } from '../cycle/solve';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { addressOf } from '../navigation/address';
import { Heading } from '../ui/layout';
import { linesOf, LinkButton, Loaded, Problems } from '../ui/states';
import { Actuals, useStandingLines } from './actuals';
import { ClosePeriods } from './close-periods';
import { Ledger } from './ledger';
import { ManagedStocks } from './managed-stock';
import { OrderList } from './order-list';
import { isFromSupplier, SOME, underWayOf, useOrders } from './orders';
import { WithTransport } from './transport';
import { useTransport } from './trips';
import { WorkOrders } from './work-orders';

const AGREED = graphql(`
  query Agreed($id: ID!) {
    cycle(id: $id) {
      agreedPlan {
        id
      }
      outlook {
        id
        warnings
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
const REOPEN = graphql(`
  mutation ReopenPeriods($id: ID!) {
    reopenPeriods(cycleId: $id) {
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
        about={t('The agreed plan’s firm periods, and what is still open from earlier cycles, in your own units.')}
        actions={<CyclePicker />}
      />
      <Loaded reading={useRead(AGREED, { id })}>
        {({ cycle: { agreedPlan, outlook } }) =>
          agreedPlan ? (
            <Execution outlook={outlook} />
          ) : (
            <>
              <OrderLists />
              <Exceptions />
              <NotYet title={t('Orders are issued once a plan is agreed')} />
            </>
          )
        }
      </Loaded>
      <Ledger />
    </>
  );
}

function OrderLists(): ReactNode {
  const { t } = useWords();
  return (
    <Loaded reading={useOrders()}>
      {(all) => (
        <>
          <OrderList title={t('To ship')} orders={all.filter(({ isSeller }) => isSeller)} />
          <OrderList title={t('To receive')} orders={all.filter(({ line }) => line.kind === 'INBOUND')} />
          <OrderList title={t('From suppliers')} orders={all.filter(isFromSupplier)} />
          <WorkOrders orders={all} />
        </>
      )}
    </Loaded>
  );
}

function Execution({ outlook }: { outlook?: { id: string; warnings: string[] } | null }): ReactNode {
  const { t } = useWords();
  const { id, me, stage, periods, firmPeriods } = useCycle();
  const [close, reopen, replan] = [useAction(CLOSE, { inline: true }), useAction(REOPEN), useAction(REPLAN)];
  const [solve, pricing, hasPrivateMembers] = [useSolve('OUTLOOK'), useSolve('CHANGE'), useHasPrivateMembers()];
  const [orders, lines] = [useOrders(), useStandingLines()];
  const trips = useTransport(!!lines.data?.some(({ kind }) => kind === 'TRIPS')).data?.trips ?? [];
  const hasTripsToRun = trips.some(({ planned, confirmed, ran }) => (confirmed ?? planned) > (ran ?? 0));
  const [askedId, setAskedId] = useState<string>();
  const firm = periods.slice(0, firmPeriods);
  const allDone = orders.data?.every(
    (order) =>
      !(order.isSeller && order.toDispatch > SOME && firm.includes(order.promisedPeriod)) &&
      !(
        order.isBuyer &&
        firm.includes(order.duePeriod) &&
        order.toDispatch + underWayOf(order) > SOME &&
        order.line.partnerSite
      ),
  );
  return (
    <>
      <StageBar stage="EXECUTION" roles={['PLANNER']}>
        {outlook && (
          <LinkButton variant="subtle" href={addressOf('plan', { id, plan: outlook.id })}>
            {t('See the outlook')}
          </LinkButton>
        )}
        {firmPeriods < periods.length && !hasPrivateMembers && (
          <Button variant="default" loading={isActive(solve)} onClick={() => replan.mutate({ id })}>
            {t('Plan the rest again')}
          </Button>
        )}
        {!me.closed && lines.data && (
          <AskForChange lines={lines.data} isBusy={isActive(pricing)} onAsked={setAskedId} />
        )}
        {me.closed ? (
          <Button variant="default" loading={reopen.isPending} onClick={() => reopen.mutate({ id })}>
            {t('Open the periods again')}
          </Button>
        ) : (
          <ClosePeriods
            isReady={allDone && !hasTripsToRun}
            isPending={close.isPending}
            onClose={() => close.mutate({ id })}
          />
        )}
      </StageBar>
      {close.error && (
        <Problems
          title={t('Receive your orders, or type what really happened, and close again')}
          lines={linesOf(close.error)}
        />
      )}
      {stage === 'EXECUTION' && (
        <>
          <Problems color="orange" lines={outlook?.warnings ?? []} />
          <SolveStatus solve={solve} />
          <SolveStatus solve={pricing} />
        </>
      )}
      <Changes askedId={askedId} />
      <OrderLists />
      <ManagedStocks />
      <CommitmentUse />
      <Loaded reading={lines}>
        {(all) => (all.some(({ route }) => route) ? <WithTransport lines={all} /> : <Actuals lines={all} />)}
      </Loaded>
      <Exceptions />
    </>
  );
}
