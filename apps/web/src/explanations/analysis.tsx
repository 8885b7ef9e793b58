import { at } from '@chainplan/lists';
import { Button, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction, useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { isActive, SolveStatus, useSolve } from '../cycle/solve';
import { graphql } from '../generated';
import type { AnalysisQuery } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { Chart, COLOURS } from '../ui/chart';
import { DataTable, Section } from '../ui/layout';
import { Loaded } from '../ui/states';
import { describePeriods } from './periods';

const ANALYSE = graphql(`
  mutation Analyse($id: ID!) {
    analysePlan(planId: $id) {
      id
    }
  }
`);
const ANALYSIS = graphql(`
  query Analysis($id: ID!) {
    solve(id: $id) {
      analysis {
        ofChain
        untried
        expansions {
          message
          periods
          gain
          error
        }
        riskTradeOff {
          weight
          expected
          worstCase
          proven
        }
      }
    }
  }
`);

type Answer = NonNullable<AnalysisQuery['solve']['analysis']>;

/** What to expand and, where the plan `weighs` scenarios, what caution would cost. Both take solves, so they are asked for. */
export function Analysis({ planId, weighs }: { planId: string; weighs: boolean }): ReactNode {
  const { t } = useWords();
  const mayAsk = useSession().is('PLANNER', 'MANAGER');
  const [solve, ask] = [useSolve('ANALYSIS', planId), useAction(ANALYSE)];
  const isDone = solve?.status === 'DONE';
  const reading = useRead(ANALYSIS, { id: solve?.id ?? '' }, { fixed: true, enabled: isDone });
  if (isDone)
    return (
      <Loaded reading={reading}>
        {({ solve: { analysis } }) =>
          analysis && (
            <>
              <Expansions {...analysis} />
              {analysis.riskTradeOff.length > 1 && <TradeOff {...analysis} />}
            </>
          )
        }
      </Loaded>
    );
  if (!mayAsk) return null;
  return (
    <Section
      title={weighs ? t('What to expand, and what caution costs') : t('What to expand')}
      about={t('The plan is solved again for each answer, which takes up to a minute. Only your company sees them.')}
      actions={
        <Button variant="default" loading={ask.isPending || isActive(solve)} onClick={() => ask.mutate({ id: planId })}>
          {t('Work it out')}
        </Button>
      }
    >
      <SolveStatus solve={solve} />
    </Section>
  );
}

function Expansions({ ofChain, expansions, untried }: Answer): ReactNode {
  const words = useWords();
  const { t, amount } = words;
  const { currency, periods } = useCycle();
  const title = t('What to expand');
  const doubt = (error: string | null): string =>
    error === null ? ` ${t('(not proven)')}` : Number(error) > 0 ? ` ± ${amount(error)}` : '';
  return (
    <Section
      title={title}
      about={t(
        'Your capacities and lanes, each solved again with 10% more. In {currency} over the horizon, before the cost of expanding.',
        { currency },
      )}
    >
      {expansions.length > 0 ? (
        <DataTable
          label={title}
          textColumns={2}
          head={[t('10% more of'), t('Used in'), ofChain ? t('The chain gains') : t('You gain')]}
          rows={expansions.map((each) => [
            each.message,
            describePeriods(each.periods, periods, words),
            amount(each.gain) + doubt(each.error),
          ])}
        />
      ) : (
        <Text size="sm">{t('More of any one of your capacities would gain nothing in this plan.')}</Text>
      )}
      {untried > 0 && (
        <Text size="xs" c="dimmed">
          {t('Less promising, and not tried: {untried}.', { untried })}
        </Text>
      )}
    </Section>
  );
}

function TradeOff({ ofChain, riskTradeOff: points }: Answer): ReactNode {
  const { t, money, percent } = useWords();
  const { currency, riskWeight } = useCycle();
  const series = [
    { name: t('Expected'), values: points.map(({ expected }) => Number(expected)), colour: COLOURS.main },
    {
      name: t('Worst case'),
      values: points.map(({ worstCase }) => Number(worstCase)),
      colour: COLOURS.bad,
    },
  ];
  const all = series.flatMap(({ values }) => values);
  const [lowest, spread] = [Math.min(...all), Math.max(...all) - Math.min(...all)];
  const least = spread > 0 && lowest > 4 * spread ? lowest - spread : undefined;
  const bars = series.map(({ name, values, colour }) => ({
    type: 'bar' as const,
    name,
    data: values,
    color: colour,
    barMaxWidth: 44,
  }));
  const [boldest, safest] = [at(points, 0), at(points, points.length - 1)];
  const [cost, safety] = [
    Number(boldest.expected) - Number(safest.expected),
    Number(safest.worstCase) - Number(boldest.worstCase),
  ].map((each) => money(each, currency));
  const about = [
    t('By the weight on the worst tenth of the scenarios, which the definition sets at {riskWeight}.', {
      riskWeight: percent(riskWeight),
    }),
    t('A weight of {weight} adds {safety} to the worst case, and costs {cost} on average.', {
      weight: percent(safest.weight),
      safety,
      cost,
    }),
    ofChain && t('Each figure is over the same one in the baseline.'),
    least !== undefined && t('The axis does not start at zero.'),
    points.some(({ proven }) => !proven) && t('Some points are not proven optimal.'),
  ];
  return (
    <Chart
      title={
        ofChain ? t('The chain’s gain: expected against worst case') : t('Your profit: expected against worst case')
      }
      about={about.filter(Boolean).join(' ')}
      categories={points.map(({ weight }) => percent(weight))}
      series={series}
      format={(value) => money(value, currency)}
      drawn={least === undefined ? undefined : { least, series: bars }}
    />
  );
}
