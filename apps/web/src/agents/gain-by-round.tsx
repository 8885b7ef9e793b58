import type { ReactNode } from 'react';
import { useCycle } from '../cycle/cycle';
import type { Solve } from '../cycle/solve';
import { useWords } from '../language/preferences';
import { Chart, COLOURS } from '../ui/chart';

export function GainByRound({ solve }: { solve?: Solve }): ReactNode {
  const { t, money } = useWords();
  const { currency } = useCycle();
  if (!solve?.rounds?.gains.length) return null;
  const { count, gains } = solve.rounds;
  return (
    <Chart
      title={t('The gain, round by round')}
      about={t('The best gain that all agents had confirmed, in {currency}. Rounds in all: {count}.', {
        currency,
        count,
      })}
      categories={gains.map(({ round }) => t('Round {round}', { round }))}
      series={[
        {
          name: t('Gain'),
          values: gains.map(({ gain }) => Number(gain)),
          type: 'line',
          colour: COLOURS.good,
        },
      ]}
      format={(value) => money(value, currency)}
    />
  );
}
