import { at, groupBy, lookupBy } from '@chainplan/lists';
import { chainTables, fillRow, keyOf } from '@chainplan/tables';
import type { Snapshot } from '../agreement/snapshot.js';
import { type CaseLine, lineKey } from '../views/lines.js';
import { Balances, type Movement, type MovementKind, type Slot } from './movement.js';
import type { Opening } from './opening.js';
import { OwnLines, type SlotLine } from './own-lines.js';

/** A figure that a member records itself, for a line and a period, in its own units. */
export interface OwnActual {
  lineKey: string;
  period: string;
  quantity: number;
}

/** What a member has to close its firm periods with. */
export interface Records {
  actuals: readonly OwnActual[];
  /** The part of its data's goods in transit that is on orders, and so waits for a receipt. */
  onOrders: Opening['underWay'];
  /** What its books hold already. */
  ledger: readonly Movement[];
}

/** The kinds of movement that closing the firm periods posts. */
export const CLOSING_KINDS: readonly MovementKind[] = [
  'ARRIVAL',
  'PURCHASE',
  'PRODUCTION',
  'USE',
  'SALE',
  'UNMET',
  'COUNT',
];

export function firmPeriodsIn({ chainCase: { periods, firmPeriods = 1 } }: Snapshot): string[] {
  return periods.slice(0, firmPeriods);
}

/** The entries that a member's actuals make in its ledger. What is not recorded counts as zero. */
export function closingMovements(snapshot: Snapshot, code: string, records: Records): Movement[] {
  if (snapshot.outlined?.includes(code)) return [];
  const own = new OwnLines(snapshot, code);
  const figures = new Figures(records.actuals);
  const flows = [...arrivals(snapshot, own, records.onOrders), ...flowsOf(snapshot, own, figures)];
  return [...flows, ...levelsOf(firmPeriodsIn(snapshot), own, figures, [...records.ledger, ...flows])];
}

export class Figures {
  private readonly byKey: Map<string, number>;

  constructor(actuals: readonly OwnActual[]) {
    this.byKey = new Map(actuals.map(({ lineKey, period, quantity }) => [keyOf(lineKey, period), quantity]));
  }

  of({ line }: Pick<CaseLine, 'line'>, period: string): number | undefined {
    return this.byKey.get(keyOf(line.key, period));
  }
}

function entry(kind: MovementKind, slot: Slot, period: string, quantity: number): Movement {
  return { ...slot, kind, period, happened: period, quantity };
}

/** Goods that the member's data expects from outside the chain, and work that an earlier cycle left in process. */
function arrivals(snapshot: Snapshot, own: OwnLines, onOrders: Records['onOrders']): Movement[] {
  const { stocks, periods } = snapshot.chainCase;
  const rows = lookupBy(stocks, (row) => lineKey('STOCK', row));
  const ordered = new Map(onOrders.map(({ site, item, period, quantity }) => [keyOf(site, item, period), quantity]));
  return own.stocks.flatMap(({ line, slot, factor }) => {
    const { receipts } = fillRow(chainTables.stocks, rows.of(line.key), periods.length);
    return firmPeriodsIn(snapshot).flatMap((period, t) => {
      const expected = at(receipts, t) * factor;
      const rest = expected - (ordered.get(keyOf(slot.place, slot.item, period)) ?? 0);
      return rest > 1e-9 * expected ? entry('ARRIVAL', slot, period, rest) : [];
    });
  });
}

function flowsOf(snapshot: Snapshot, own: OwnLines, figures: Figures): Movement[] {
  const firm = firmPeriodsIn(snapshot);
  const operations = lookupBy(snapshot.chainCase.operations, (row) => lineKey('PRODUCTION', row));
  const bills = groupBy(snapshot.chainCase.bom, (row) => lineKey('STOCK', row));
  return own.ofKind('PURCHASE', 'PRODUCTION', 'SALE').flatMap((each) =>
    firm.flatMap((period, t) => {
      const quantity = figures.of(each, period) ?? 0;
      if (quantity === 0) return [];
      const { slot } = own.stockAt(each.at);
      if (each.line.kind === 'PURCHASE') return entry('PURCHASE', slot, period, quantity);
      if (each.line.kind === 'SALE') return entry('SALE', slot, period, -quantity);
      const { defectRate = 0 } = operations.of(each.line.key);
      const done = firm[t + each.leadTime];
      const used = (bills.get(lineKey('STOCK', each.at)) ?? []).map(({ site, component, quantity: perUnit }) => {
        const input = own.stockAt({ site, item: component });
        return entry('USE', input.slot, period, (-quantity / each.factor) * perUnit * input.factor);
      });
      return done ? [...used, entry('PRODUCTION', slot, done, quantity * (1 - defectRate))] : used;
    }),
  );
}

/** A count and an open backorder are levels, so each is posted as its difference from the books. */
function levelsOf(firm: readonly string[], own: OwnLines, figures: Figures, ledger: readonly Movement[]): Movement[] {
  const balances = new Balances();
  const byPeriod = groupBy(ledger, ({ period }) => period);
  const toLevel = (kind: MovementKind, { slot }: SlotLine, period: string, level: number): Movement => {
    const movement = entry(kind, slot, period, level - balances.of(slot));
    balances.add(movement);
    return movement;
  };
  return firm.flatMap((period) => {
    for (const movement of byPeriod.get(period) ?? []) balances.add(movement);
    const counts = own.stocks.flatMap((stock) => {
      const counted = figures.of(stock, period);
      // A count that finds no difference is kept too, so that the ledger shows it.
      return counted === undefined ? [] : toLevel('COUNT', stock, period, counted);
    });
    const backorders = own.backorders.map((each) => toLevel('UNMET', each, period, figures.of(each, period) ?? 0));
    return [...counts, ...backorders.filter(({ quantity }) => quantity !== 0)];
  });
}
