import { type Count, countDifferences } from '@chainplan/cycle';
import { groupBy, lookupBy } from '@chainplan/lists';
import { type Entry, entriesOf, ledgersOf, post } from '../../core/books/ledger.js';
import { firstOpenPeriod } from '../../core/books/periods.js';
import type { Change, WholeCycle } from '../../core/cycles/change.js';
import { standingView } from '../../core/plans/standing.js';
import type { Transaction } from '../../platform/database/database.js';

/** Posts entries in a chain's latest cycle. A count since one of them happened already holds its goods. */
export async function postUnderCounts(change: Change, entries: readonly Entry[]): Promise<void> {
  await post(change.tx, change.cycle.chainId, entries);
  const late = entries.filter(({ book, happened, period }) => book === 'STOCK' && happened < period);
  for (const [companyId, own] of groupBy(late, (entry) => entry.companyId))
    await keepToCounts(
      change,
      companyId,
      own.map(({ happened }) => happened).reduce((a, b) => (a < b ? a : b)),
    );
}

/** Brings a company's stocks in line with its counts from a period on, after those or what they hold have changed. */
export async function keepToCounts({ tx, cycle }: Change, companyId: string, since: string): Promise<void> {
  const open = firstOpenPeriod(cycle, companyId);
  const ledger = (await ledgersOf(tx, cycle.chainId, [companyId], since)).of(companyId);
  const counts = await countsOf(tx, cycle, companyId, since, open);
  await post(tx, cycle.chainId, entriesOf(companyId, countDifferences(ledger, counts, { since, open })));
}

/** The stock of a member in private mode is not kept here, and neither are counts from before the ledger. */
async function countsOf(
  tx: Transaction,
  { chainId, chain }: WholeCycle,
  companyId: string,
  since: string,
  open: string,
): Promise<Count[]> {
  const actuals = await tx.actual.findMany({
    where: {
      ...{ companyId, period: { gte: since, lt: open } },
      cycle: {
        chainId,
        startPeriod: { gte: chain.ledgerFrom ?? '' },
        participants: { some: { companyId, isPrivate: false } },
      },
    },
  });
  const counts: Count[][] = [];
  for (const [id, own] of groupBy(actuals, ({ cycleId }) => cycleId)) {
    const { lines } = await standingView(tx, await tx.cycle.findUniqueOrThrow({ where: { id } }), companyId);
    const stocks = lookupBy(
      lines.filter(({ kind }) => kind === 'STOCK'),
      ({ key }) => key,
    );
    counts.push(
      own.flatMap(({ lineKey, period, quantity: level }) => {
        const line = stocks.get(lineKey);
        if (!line?.site) return [];
        const { site: place, item, itemName, unit } = line;
        return { book: 'STOCK' as const, place, item, itemName, unit, period, level };
      }),
    );
  }
  return counts.flat();
}
