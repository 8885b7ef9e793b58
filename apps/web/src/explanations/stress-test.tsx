import { NativeSelect, SimpleGrid, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction, useRead } from '../api/hooks';
import { IN_TABLE, usePart } from '../api/paged';
import { useCycle, useHasPrivateMembers } from '../cycle/cycle';
import { isActive, SolveStatus, useSolve } from '../cycle/solve';
import { graphql } from '../generated';
import type { LineWordsFragment, StressTestQuery } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { asOption, useLineChoices, useLineNames } from '../lines/lines';
import { countOf, useView, type View } from '../lines/view';
import { useSession } from '../session/session';
import { Choice } from '../ui/finder';
import { type Entries, Form, NumberField } from '../ui/form';
import { DataTable, Section } from '../ui/layout';
import { Loaded } from '../ui/states';
import { describePeriods } from './periods';

const STRESS = graphql(`
  mutation Stress($id: ID!, $periods: [String!], $demandChange: Float, $site: String, $lineKey: String) {
    stressPlan(planId: $id, periods: $periods, demandChange: $demandChange, site: $site, lineKey: $lineKey) {
      id
    }
  }
`);
const RESULT = graphql(`
  query StressTest($id: ID!) {
    solve(id: $id) {
      stressTest {
        periods
        demandChange
        site
        lineKey
        before {
          profit
          fillRate
          chainFillRate
        }
        after {
          profit
          fillRate
          chainFillRate
        }
        cuts {
          place
          period
          quantity
        }
        proven
      }
    }
  }
`);

export function StressTest({ planId }: { planId: string }): ReactNode {
  const { t } = useWords();
  const mayAsk = useSession().is('PLANNER', 'MANAGER');
  const [view, solve] = [useView(planId), useSolve('STRESS', planId)];
  const isDone = solve?.status === 'DONE';
  const result = useRead(RESULT, { id: solve?.id ?? '' }, { fixed: true, enabled: isDone });
  const hasPrivateMembers = useHasPrivateMembers();
  if (hasPrivateMembers || (!mayAsk && !isDone)) return null;
  return (
    <Section
      className="no-print"
      title={t('What if things go otherwise?')}
      about={t(
        'A stress test keeps the firm orders and plans the later periods again. It changes nothing, and only your company sees it.',
      )}
    >
      <Loaded reading={view}>
        {(own) => (
          <>
            {mayAsk && <ShockForm planId={planId} view={own} busy={isActive(solve)} />}
            <SolveStatus solve={solve} />
            {isDone && (
              <Loaded reading={result}>
                {({ solve }) => solve.stressTest && <Result view={own} {...solve.stressTest} />}
              </Loaded>
            )}
          </>
        )}
      </Loaded>
    </Section>
  );
}

function runsRoutes(view: View): boolean {
  return countOf(view, ['TRIPS']) > 0;
}

function ShockForm({ planId, view, busy }: { planId: string; view: View; busy: boolean }): ReactNode {
  const { t, period } = useWords();
  const stress = useAction(STRESS, { inline: true });
  const sites = usePart(view.sites, (name) => [name], IN_TABLE);
  const lanes = useLineChoices(planId, { kinds: ['INBOUND', 'TRANSFER', 'OUTBOUND', 'TRIPS'] });
  const [site, setSite] = useState<string>();
  const [lane, setLane] = useState<LineWordsFragment>();
  const periods = view.periods.map((value) => ({ value, label: period(value) }));

  function send({ text, number }: Entries): void {
    const [from, to] = [text('from'), text('to')];
    const [first, last] = from <= to ? [from, to] : [to, from];
    stress.mutate({
      id: planId,
      periods: view.periods.filter((label) => label >= first && label <= last),
      demandChange: number('demand') / (text('demand').includes('%') ? 1 : 100),
      site: text('site') || null,
      lineKey: text('lane') || null,
    });
  }

  return (
    <Form
      submit={t('Run the stress test')}
      state={{ isPending: stress.isPending || busy, error: stress.error }}
      onSubmit={send}
    >
      <SimpleGrid cols={{ base: 1, xs: 2, md: 3, xl: 5 }}>
        <NumberField
          name="demand"
          inputMode="text"
          label={t('Demand changes by (%)')}
          placeholder={t('such as 20 or -20')}
        />
        <Choice
          name="site"
          label={t('Site out')}
          none={t('None')}
          list={sites}
          optionOf={(value) => ({ value, label: value })}
          chosen={site}
          onChoose={setSite}
        />
        <Choice
          name="lane"
          label={runsRoutes(view) ? t('Lane or route out') : t('Lane out')}
          none={t('None')}
          list={lanes}
          optionOf={asOption}
          chosen={lane}
          onChoose={setLane}
        />
        <NativeSelect name="from" label={t('First period hit')} data={periods} />
        <NativeSelect name="to" label={t('Last period hit')} data={periods} defaultValue={view.periods.at(-1)} />
      </SimpleGrid>
    </Form>
  );
}

function Result({
  view,
  before,
  after,
  ...test
}: NonNullable<StressTestQuery['solve']['stressTest']> & { view: View }): ReactNode {
  const words = useWords();
  const { t, amount, percent, period, quantity } = words;
  const { currency } = useCycle();
  const { demandChange, site, lineKey, cuts } = test;
  const [change, lane] = [
    percent(Math.abs(demandChange ?? 0)),
    useLineNames(view.id, { keys: lineKey ? [lineKey] : [] }).data?.map(asOption)[0]?.label,
  ];
  const shock = [
    demandChange && (demandChange > 0 ? t('Demand up {change}', { change }) : t('Demand down {change}', { change })),
    site && t('Site out: {site}', { site }),
    lane && (runsRoutes(view) ? t('Lane or route out: {lane}', { lane }) : t('Lane out: {lane}', { lane })),
    describePeriods(test.periods ?? view.periods, view.periods, words),
  ];
  const rates = (name: string, from: number | null, to: number | null): string[][] => {
    if (from === null || to === null) return [];
    const points = quantity(100 * (to - from), 1);
    return [[name, percent(from), percent(to), t('{points} points', { points })]];
  };
  return (
    <>
      <Text size="sm" fw={600} role="status">
        {shock.filter(Boolean).join(' · ')}
      </Text>
      <DataTable
        label={t('Result of the stress test')}
        head={['', t('Without stress'), t('Under stress'), t('Change')]}
        rows={[
          [
            t('Your profit before compensation ({currency})', { currency }),
            ...[before.profit, after.profit, Number(after.profit) - Number(before.profit)].map(amount),
          ],
          ...rates(t('Your fill rate'), before.fillRate, after.fillRate),
          ...rates(t('The chain’s fill rate'), before.chainFillRate, after.chainFillRate),
        ]}
      />
      {!test.proven && (
        <Text size="xs" c="dimmed">
          {t('A plan is not proven optimal, so the change may be off.')}
        </Text>
      )}
      {cuts.length > 0 && (
        <DataTable
          label={t('Firm orders that fall short')}
          textColumns={2}
          head={[t('Firm orders that fall short'), t('Period'), t('By##stress test')]}
          rows={cuts.map((cut) => [cut.place, period(cut.period), quantity(cut.quantity)])}
        />
      )}
    </>
  );
}
