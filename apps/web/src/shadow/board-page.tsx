import type { ReactNode } from 'react';
import { useCycle } from '../cycle/cycle';
import { useWords } from '../language/preferences';
import { Picture } from '../ui/chart';
import { WholeTable } from '../ui/layout';
import classes from './board-page.module.css';
import { comparison, gainCharts, Headlines, methodOf, reasonsForLoss } from './figures';
import type { Year } from './shadow-year';

/** As many remarks as the page has room for. */
const MOST_REMARKS = 5;
const CHART_HEIGHT = 170;
/** In a style sheet, it would hold for whatever other screens print. */
const PAPER = '@page { size: A4; margin: 14mm }';

/** One A4 page, and the only part of the screen that is printed. It is laid out unseen, so its charts have the paper's width. */
export function BoardPage({ year }: { year: Year }): ReactNode {
  const words = useWords();
  const { t, money, period, time } = words;
  const { currency, firmPeriods, chain, me, members } = useCycle();
  const reasons = reasonsForLoss(year, words);
  const loss =
    reasons.length > 0 && [t('Your gain is negative. There are two possible reasons.'), ...reasons].join(' ');
  const remarks = [year.outdated, loss, ...year.warnings, ...year.notes].filter(Boolean);
  const more = remarks.length - MOST_REMARKS;
  return (
    <div className={`printed ${classes['frame']}`}>
      <style>{PAPER}</style>
      <article className={classes['page']}>
        <h2>{t('What planning together would have paid {name}', { name: me.name })}</h2>
        <p>
          {t('{chain}, {count} members. Shadow year of {time}.', {
            chain: chain.name,
            count: members.length,
            time: time(year.createdAt),
          })}{' '}
          {methodOf(year, firmPeriods, words)}
        </p>
        <div className={classes['figures']}>
          <Headlines year={year} currency={currency} words={words} />
        </div>
        <div className={classes['charts']}>
          {gainCharts(year, words).map(({ title, series }) => (
            <div key={title}>
              <h3>
                {title} ({currency})
              </h3>
              <Picture
                label={title}
                series={series}
                categories={year.periods.map(period)}
                format={(value) => money(value, currency)}
                height={CHART_HEIGHT}
              />
            </div>
          ))}
        </div>
        <WholeTable label={t('Alone and together')} {...comparison(year, currency, words)} />
        <ul>
          {remarks.slice(0, MOST_REMARKS).map((remark, i) => (
            <li key={i}>{remark}</li>
          ))}
          {more > 0 && <li>{t('And {more} more.', { more })}</li>}
          <li>{t('This is a simulation on the figures that the members state, and no promise.')}</li>
        </ul>
      </article>
    </div>
  );
}
