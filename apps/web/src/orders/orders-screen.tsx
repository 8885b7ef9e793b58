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
import { countOf, useView } from '../lines/view';
import { addressOf } from '../navigation/address';
import { Heading } from '../ui/layout';
import { linesOf, LinkButton, Loaded, Problems } from '../ui/states';
import { Actuals } from './actuals';
import { ClosePeriods } from './close-periods';
import { Ledger } from './ledger';
import { ManagedStocks } from './managed-stock';
import { OrderList } from './order-list';
import { ORDERS_AT_ONCE, SOME, underWayOf, useOrders } from './orders';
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
            <Execution agreedId={agreedPlan.id} outlook={outlook} />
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
    <>
      <OrderList title={t('To ship')} name="TO_SHIP" />
      <OrderList title={t('To receive')} name="TO_RECEIVE" />
      <OrderList title={t('From suppliers')} name="FROM_SUPPLIERS" />
      <WorkOrders />
    </>
  );
}

function Execution({
  agreedId,
  outlook,
}: {
  agreedId: string;
  outlook?: { id: string; warnings: string[] } | null;
}): ReactNode {
  const { t } = useWords();
  const { id, me, stage, periods, firmPeriods } = useCycle();
  const [close, reopen, replan] = [useAction(CLOSE, { inline: true }), useAction(REOPEN), useAction(REPLAN)];
  const [solve, pricing, hasPrivateMembers] = [useSolve('OUTLOOK'), useSolve('CHANGE'), useHasPrivateMembers()];
  const agreed = useView(agreedId);
  // Of more open orders than a page holds, some are taken to be due.
  const orders = [useOrders('TO_SHIP', ORDERS_AT_ONCE, true), useOrders('TO_RECEIVE', ORDERS_AT_ONCE, true)];
  const trips = useTransport(!!agreed.data && countOf(agreed.data, ['TRIPS']) > 0).data?.trips ?? [];
  const hasTripsToRun = trips.some(({ planned, confirmed, ran }) => (confirmed ?? planned) > (ran ?? 0));
  const [askedId, setAskedId] = useState<string>();
  const firm = periods.slice(0, firmPeriods);
  const allDone = orders.every(
    ({ reading, nodes, total }) =>
      reading.data &&
      nodes.length === total &&
      nodes.every(
        (order) =>
          !(order.isSeller && order.toDispatch > SOME && firm.includes(order.promisedPeriod)) &&
          !(
            order.isBuyer &&
            firm.includes(order.duePeriod) &&
            order.toDispatch + underWayOf(order) > SOME &&
            order.line.partnerSite
          ),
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
        {!me.closed && agreed.data && (
          <AskForChange view={agreed.data} isBusy={isActive(pricing)} onAsked={setAskedId} />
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
      <Loaded reading={agreed}>
        {(view) => (countOf(view, ['TRIPS', 'LOAD']) > 0 ? <WithTransport agreed={view} /> : <Actuals agreed={view} />)}
      </Loaded>
      <Exceptions />
    </>
  );
}
