import type { ReactNode } from 'react';
import { useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { MonthlyAccountQuery } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { DataTable, Section } from '../ui/layout';
import { ExpectedGain } from './expected-gain';

const ACCOUNT = graphql(`
  query MonthlyAccount($id: ID!) {
    cycle(id: $id) {
      monthlyLevel {
        account {
          revalued
          advancedBefore
          advanced
          paidToFormer
        }
      }
    }
  }
`);

type OwnAccount = NonNullable<NonNullable<MonthlyAccountQuery['cycle']['monthlyLevel']>['account']>;

/** Nothing where the monthly plan moves no money. */
export function useAccount(id: string): OwnAccount | undefined {
  const account = useRead(ACCOUNT, { id }).data?.cycle.monthlyLevel?.account;
  return account && Object.values(account).some(Number) ? account : undefined;
}

/** By how much a cycle raises a member's advance, or lowers it. */
export function newlyAdvanced({ advanced, advancedBefore }: OwnAccount): number {
  return Number(advanced) - Number(advancedBefore);
}

/** Of the open cycle, unless another is named. */
export function Account({ cycleId, withEstimate = true }: { cycleId?: string; withEstimate?: boolean }): ReactNode {
  const { t, amount, money } = useWords();
  const { id, currency } = useCycle();
  const account = useAccount(cycleId ?? id);
  if (!account) return null;
  const { revalued, advancedBefore, advanced, paidToFormer } = account;
  const title = t('What building ahead means for your settlement');
  const risk = t(
    'After this cycle you have advanced {advance}. Only later gains pay that back, and none is promised. Without them, you lose it.',
    { advance: money(advanced, currency) },
  );
  const rule = t(
    'Members advance what weeks give up for later months. When the stock rises in worth, that pays them back, and the rest is shared. These amounts are part of what your firm weeks carry forward.',
  );
  return (
    <Section title={title} about={Number(advanced) > 0 ? `${risk} ${rule}` : rule}>
      <DataTable
        label={title}
        head={['', currency]}
        rows={[
          [t('Rise in worth to you of what was built ahead'), amount(revalued)],
          [t('Advanced by you, after this cycle'), amount(advanced)],
          [t('Less: advanced before it'), amount(-Number(advancedBefore))],
          ...(Number(paidToFormer)
            ? [[t('Less: paid back to companies that have left'), amount(-Number(paidToFormer))]]
            : []),
        ]}
        foot={[t('Total'), amount(Number(revalued) + newlyAdvanced(account) - Number(paidToFormer))]}
      />
      {withEstimate && Number(advanced) > 0 && <ExpectedGain cycleId={cycleId ?? id} />}
    </Section>
  );
}
