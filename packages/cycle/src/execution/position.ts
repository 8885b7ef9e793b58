import { at } from '@chainplan/lists';
import { type Evaluation, tidy } from '@chainplan/planning';
import type { Snapshot } from '../agreement/snapshot.js';
import { backorderedLines, lineKey, linesOf } from '../views/lines.js';
import { Quantities } from '../views/quantities.js';

/** Where the firm periods leave the chain, in the case's ids and units. */
export interface Position {
  stocks: { site: string; item: string; quantity: number }[];
  /** Dispatched or started, and not yet there. `after` counts periods from the first open one. */
  inTransit: { site: string; item: string; after: number; quantity: number }[];
  backlogs: { customer: string; item: string; quantity: number }[];
  /** The operations that are set up in the last of them. */
  running?: { site: string; item: string; resource: string | null }[];
}

/** Where a plan expects the firm periods to end. */
export function plannedPosition(snapshot: Snapshot, evaluation: Evaluation): Position {
  const { companies, operations, periods, firmPeriods = 1 } = snapshot.chainCase;
  const quantities = new Quantities(snapshot.chainCase, evaluation);
  const yields = new Map(operations.map((row) => [lineKey('PRODUCTION', row), 1 - (row.defectRate ?? 0)]));
  const backordered = backorderedLines(snapshot);
  const position: Position = { stocks: [], inTransit: [], backlogs: [], running: runningIn(snapshot, evaluation) };
  for (const { id } of companies) {
    for (const each of linesOf(snapshot, id)) {
      const {
        line: { kind, key },
        leadTime,
      } = each;
      const { site, to, item, customer } = each.at as Record<'site' | 'to' | 'item' | 'customer', string>;
      const firm = quantities.expected(each, id).slice(0, firmPeriods).map(tidy);
      const last = at(firm, Math.min(firmPeriods, periods.length) - 1);
      if (kind === 'STOCK') position.stocks.push({ site, item, quantity: last });
      if (kind === 'UNMET' && backordered.has(key)) position.backlogs.push({ customer, item, quantity: last });
      if (kind !== 'INBOUND' && kind !== 'TRANSFER' && kind !== 'PRODUCTION') continue;
      firm.forEach((quantity, period) => {
        const after = period + leadTime - firmPeriods;
        if (after >= 0)
          position.inTransit.push({ site: to ?? site, item, after, quantity: quantity * (yields.get(key) ?? 1) });
      });
    }
  }
  return position;
}

/** Only where it saves a changeover does a setup matter to the periods that follow. */
export function runningIn({ chainCase }: Snapshot, { plan }: Pick<Evaluation, 'plan'>): Position['running'] {
  const { operations, periods, firmPeriods = 1 } = chainCase;
  const changesOver = new Set(
    operations.flatMap((row) => ([row.changeoverCost].flat().some(Boolean) ? lineKey('PRODUCTION', row) : [])),
  );
  return plan.setups.flatMap(({ period, site, item, resource }) =>
    period === periods[firmPeriods - 1] && changesOver.has(lineKey('PRODUCTION', { site, item, resource }))
      ? { site, item, resource }
      : [],
  );
}
