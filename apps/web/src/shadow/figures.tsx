import { at } from '@chainplan/lists';
import type { ReactNode } from 'react';
import { sharingRules } from '../language/names';
import type { Words } from '../language/words';
import { COLOURS, type Series } from '../ui/chart';
import { Figure, type Listing } from '../ui/layout';
import type { Gains, Year } from './shadow-year';

// What the screen and the printed page both say.

/** A larger ratio says only that its base is near zero, so it is not given as a percentage. */
export const MOST_TIMES = 5;

export function methodOf(year: Year, firmPeriods: number, { t, date, percent }: Words): string {
  const { periods, window, runs, error } = year;
  const [first, last] = [date(at(periods, 0)), date(at(periods, periods.length - 1))];
  return [
    typeof error === 'number'
      ? t(
          'On the forecast for {first} to {last}, with an error of {error}, in {runs, plural, one {one run} other {# runs}}.',
          {
            first,
            last,
            runs,
            error: percent(error),
          },
        )
      : t('On the sales of {first} to {last}, with today’s costs and capacities.', { first, last }),
    t('Each step plans {window, plural, one {one period} other {# periods}} and carries out {firmPeriods}.', {
      window,
      firmPeriods,
    }),
    t('Sharing rule: {rule}.', { rule: sharingRules(t)[year.rule].name }),
  ].join(' ');
}

export function rangeOf({ runs }: Year, { gain }: Gains, currency: string, { t, money }: Words): string {
  const [low, high] = [money(gain.low, currency), money(gain.high, currency)];
  return runs > 1
    ? t('The mean of {runs} runs, which went from {low} to {high}.', { runs, low, high })
    : t('One run, so there is no range.');
}

/** Nothing unless the member ends below going alone. */
export function reasonsForLoss({ own }: Year, { t }: Words): string[] {
  if (Number(own.gains.gain.mean) >= 0) return [];
  return [
    t('You bear your own forecast errors: compensation follows the plan, and not what you then sell.'),
    t(
      'Goods that cross into a cycle can shift the next baseline by more than the last window valued them at. A longer window lessens that.',
    ),
  ];
}

export function Headlines({ year, currency, words }: { year: Year; currency: string; words: Words }): ReactNode {
  const { t, money } = words;
  const [{ runs }, chain, own] = [year, year.chain.gains, year.own.gains];
  const [chance, isBelow] = [own.chanceBelowAlone, Number(own.gain.mean) < 0];
  const lost = ({ chanceBelowAlone }: Gains): number => Math.round(runs * (chanceBelowAlone ?? 0));
  return (
    <>
      <Figure
        label={t('Planned gain')}
        amount={chain.promised}
        currency={currency}
        note={t('What one plan for the whole stretch promises the chain, if the forecast is right.')}
      />
      <Figure
        label={t('Realistic gain')}
        amount={chain.gain.mean}
        currency={currency}
        note={`${t('What the chain earned beyond going alone.')} ${rangeOf(year, chain, currency, words)}`}
      />
      <Figure
        label={t('Your gain after compensation')}
        amount={own.gain.mean}
        currency={currency}
        good={Number(own.gain.mean) > 0}
        note={[
          t('Planned: {amount}.', { amount: money(own.promised, currency) }),
          rangeOf(year, own, currency, words),
        ].join(' ')}
      />
      {typeof chance === 'number' ? (
        <Figure
          label={t('You ended below going alone in')}
          value={t('{count} of {runs} runs', { count: lost(own), runs })}
          note={t('The chain did in {count} of {runs} runs. Few runs can miss a rare loss.', {
            count: lost(chain),
            runs,
          })}
        />
      ) : (
        <Figure
          label={t('Did you end below going alone?')}
          value={isBelow ? t('Yes') : t('No')}
          note={t('One run is no probability. Several runs on the forecast give one.')}
        />
      )}
    </>
  );
}

export function gainCharts(year: Year, { t }: Words): { title: string; series: Series[] }[] {
  const seriesOf = ({ gainByPeriod }: Gains, colour: string): Series[] => {
    const values = (part: keyof Gains['gain']): number[] => gainByPeriod.map((spread) => Number(spread[part]));
    if (year.runs === 1) return [{ name: t('Gain'), type: 'line', colour, values: values('mean') }];
    return [
      { name: t('Mean'), type: 'line', colour, values: values('mean') },
      { name: t('Worst'), type: 'edge', colour, values: values('low') },
      { name: t('Best'), type: 'edge', colour, values: values('high') },
    ];
  };
  return [
    { title: t('The chain’s gain so far'), series: seriesOf(year.chain.gains, COLOURS.main) },
    { title: t('Your gain so far'), series: seriesOf(year.own.gains, COLOURS.good) },
  ];
}

/** Figures that have nothing to measure are left out. */
export function comparison({ chain, own }: Year, currency: string, { t, amount, percent, quantity }: Words): Listing {
  type Ways<Figure> = { alone?: Figure | null; together?: Figure | null };
  function row<Figure>(
    name: string,
    about: string,
    ways: Ways<Figure>,
    shown: (figure: Figure) => string,
  ): ReactNode[][] {
    const cells = [ways.alone, ways.together].map((figure) =>
      figure === null || figure === undefined ? '–' : shown(figure),
    );
    const label = (
      <div className="two-lines">
        {name} <small>{about}</small>
      </div>
    );
    return cells.every((cell) => cell === '–') ? [] : [[label, ...cells]];
  }
  const indexed = (change?: number | null): Ways<number> =>
    typeof change === 'number' ? { alone: 1, together: 1 + change } : {};
  const times = (ratio: number): string =>
    ratio > MOST_TIMES ? t('Over {times} times as much', { times: MOST_TIMES }) : percent(ratio);
  const ofPartners = t('Alone is 100%. Its value would tell of your partners’ stock.');
  const rows = [
    row(t('Your profit, in {currency}', { currency }), t('Before compensation.'), own.profit, amount),
    row(
      t('Compensation'),
      t('What you receive from the others; negative if you pay.'),
      { together: own.compensation },
      amount,
    ),
    row(
      t('Your result, in {currency}', { currency }),
      t('After compensation.'),
      { alone: own.profit.alone, together: own.final },
      amount,
    ),
    row(
      t('Your fill rate'),
      t('The part of what your customers wanted that they got, by value.'),
      own.gains.fillRate,
      percent,
    ),
    row(t('The chain’s fill rate'), t('The same for all customers of the chain.'), chain.gains.fillRate, percent),
    row(
      t('Your stock, in {currency}', { currency }),
      t('The mean over the periods, at your own prices.'),
      own.stock,
      amount,
    ),
    row(
      t('Your closing stock, in {currency}', { currency }),
      t('What is left at the end. Less of it flatters a gain.'),
      own.closingStock,
      amount,
    ),
    row(t('The chain’s stock'), ofPartners, indexed(chain.stockChange), times),
    row(t('The chain’s closing stock'), t('The same, at the end.'), indexed(chain.closingStockChange), times),
    ...chain.bullwhip.map(({ tier, ...ways }, i) =>
      row(
        t('Bullwhip ratio, tier {tier}', { tier }),
        i === 0
          ? t('Above 1, a tier’s orders swing more than the customers’ demand. Tier 1 is nearest the customers.')
          : '',
        ways,
        (ratio: number) => quantity(ratio),
      ),
    ),
  ];
  return { head: ['', t('Alone'), t('Together')], rows: rows.flat() };
}
