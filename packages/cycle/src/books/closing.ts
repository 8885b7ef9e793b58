import { at, groupBy, lookupBy } from '@chainplan/lists';
import { chainTables, fillRow, keyOf } from '@chainplan/tables';
import type { Snapshot } from '../agreement/snapshot.js';
import { type Line, lineKey } from '../views/line.js';
import { type Portion, Recipes } from '../views/recipes.js';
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
  'BY_PRODUCT',
  'USE',
  'SCRAP',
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
  const own = OwnLines.of(snapshot, code);
  const figures = new Figures(records.actuals);
  const flows = [...arrivals(snapshot, own, records.onOrders), ...flowsOf(snapshot, own, figures)];
  return [...flows, ...levelsOf(firmPeriodsIn(snapshot), own, figures, [...records.ledger, ...flows])];
}

export class Figures {
  private readonly byKey: Map<string, number>;

  constructor(actuals: readonly OwnActual[]) {
    this.byKey = new Map(actuals.map(({ lineKey, period, quantity }) => [keyOf(lineKey, period), quantity]));
  }

  of({ line }: { line: Pick<Line, 'key'> }, period: string): number | undefined {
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

/** A purchase that takes time enters the books by its order. Work in process is in no book. */
function flowsOf(snapshot: Snapshot, own: OwnLines, figures: Figures): Movement[] {
  const [firm, recipes] = [firmPeriodsIn(snapshot), new Recipes(snapshot.chainCase)];
  return own.ofKind('PURCHASE', 'PRODUCTION', 'SALE', 'SCRAP').flatMap((each) =>
    firm.flatMap((period, t) => {
      const [{ kind }, quantity = 0] = [each.line, figures.of(each, period)];
      if (quantity === 0) return [];
      const { slot } = own.stockAt(each.at);
      if (kind === 'PURCHASE') return each.leadTime > 0 ? [] : entry(kind, slot, period, quantity);
      if (kind === 'SALE' || kind === 'SCRAP') return entry(kind, slot, period, -quantity);
      const entries = (what: MovementKind, portions: Portion[], when: string, started: number): Movement[] =>
        portions.map((portion) => {
          const stock = own.stockAt(portion);
          return entry(what, stock.slot, when, (started / each.factor) * portion.perUnit * stock.factor);
        });
      const [used, done] = [entries('USE', recipes.components(each.at), period, -quantity), firm[t + each.leadTime]];
      if (!done) return used;
      const made = entry('PRODUCTION', slot, done, quantity * recipes.product(each.at).perUnit);
      return [...used, made, ...entries('BY_PRODUCT', recipes.byProducts(each.at), done, quantity)];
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
