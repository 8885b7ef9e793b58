import { at, groupBy, type Lookup, lookupBy } from '@chainplan/lists';
import { sumOf, tidy } from '@chainplan/planning';
import { chainTables, fillRow } from '@chainplan/tables';
import type { Snapshot } from '../agreement/snapshot.js';
import { type CaseLine, lineKey, type LineKind } from '../views/line.js';
import { Recipes } from '../views/recipes.js';
import type { PlanLine } from '../views/view.js';
import { closingMovements, Figures, firmPeriodsIn, type OwnActual, type Records } from './closing.js';
import { Balances, balancesAt, type Movement, type Slot } from './movement.js';
import { plannedBacklogs } from './opening.js';
import { OwnLines } from './own-lines.js';

/** A figure that is taken for one that the member has not recorded. */
export interface Assumed extends OwnActual {
  line: PlanLine;
  planned: number;
}

const AS_PLANNED: readonly LineKind[] = ['PURCHASE', 'PRODUCTION', 'OVERTIME', 'SHIFTS', 'SALE', 'SCRAP'];

/** What a member has not recorded yet, as planned. Stock is left out: it follows from the rest. */
export function unrecorded(snapshot: Snapshot, code: string, plan: readonly PlanLine[], records: Records): Assumed[] {
  const [firm, figures] = [firmPeriodsIn(snapshot), new Figures(records.actuals)];
  const planned = plan
    .filter(({ kind }) => AS_PLANNED.includes(kind))
    .flatMap((line) =>
      firm.flatMap((period, t) => {
        const quantity = at(line.quantities, t);
        const isOpen = figures.of({ line }, period) === undefined && quantity > 0;
        return isOpen ? { lineKey: line.key, line, period, quantity, planned: quantity } : [];
      }),
    );
  const flows = withScrapInStock(snapshot, code, records, planned);
  const withFlows = { ...records, actuals: [...records.actuals, ...flows] };
  return [...flows, ...unmetDemand(snapshot, code, plan, withFlows)];
}

/** Goods that were sold or used after all are not there to be scrapped. */
function withScrapInStock(snapshot: Snapshot, code: string, records: Records, planned: Assumed[]): Assumed[] {
  const scrap = groupBy(
    planned.filter(({ line }) => line.kind === 'SCRAP'),
    ({ period }) => period,
  );
  if (scrap.size === 0) return planned;
  const [own, flows] = [OwnLines.of(snapshot, code), planned.filter(({ line }) => line.kind !== 'SCRAP')];
  for (const period of firmPeriodsIn(snapshot).filter((each) => scrap.has(each))) {
    const closing = closingMovements(snapshot, code, { ...records, actuals: [...records.actuals, ...flows] });
    // A count at the end of the period comes after its scrap.
    const before = closing.filter((each) => each.kind !== 'COUNT' || each.period < period);
    const balances = balancesAt([...records.ledger, ...before], period);
    for (const each of scrap.get(period) ?? []) {
      const left = balances.of(own.stockAt(own.line(each.lineKey).at).slot);
      flows.push({ ...each, quantity: Math.max(0, Math.min(each.quantity, left)) });
    }
  }
  return flows;
}

/**
 * Demand is taken as planned, so what was not sold counts as unmet. But where the plan met all demand, and goods
 * were left on the shelf, nobody asked for more than was sold. Earlier backorders are known, and stay until served.
 */
function unmetDemand(snapshot: Snapshot, code: string, plan: readonly PlanLine[], records: Records): Assumed[] {
  const [firm, figures, own] = [firmPeriodsIn(snapshot), new Figures(records.actuals), OwnLines.of(snapshot, code)];
  const planned = lookupBy(plan, ({ key }) => key);
  const ledger = [...records.ledger, ...closingMovements(snapshot, code, records)];
  const onShelf = shelfOf(snapshot, own, ledger);
  const backorders = lookupBy(own.backorders, ({ line }) => line.key);
  const opening = balancesAt(records.ledger, at(firm, 0));
  // A correction since the plan may have changed them. The books of a member in private mode hold none.
  const asPlanned = new Balances(snapshot.outlined?.includes(code) ? [] : plannedBacklogs(snapshot, own));
  return own.ofKind('UNMET').flatMap((market) => {
    const [line, sales, backorder] = [
      planned.of(market.line.key),
      own.salesOf(market),
      backorders.get(market.line.key),
    ];
    let open = backorder ? opening.of(backorder.slot) : 0;
    let openOverPlan = backorder ? open - asPlanned.of(backorder.slot) : 0;
    return firm.flatMap((period, t) => {
      const unmet = at(line.quantities, t);
      const sold = sumOf(sales, (sale) => figures.of(sale, period) ?? 0);
      const unsold = sumOf(sales, (sale) => at(planned.of(sale.line.key).quantities, t)) - sold;
      const couldServe = unmet === 0 && sales.some((sale) => onShelf(sale, t));
      const given = figures.of(market, period);
      const quantity = given ?? tidy(Math.max(0, couldServe ? open - sold : unmet + openOverPlan + unsold));
      if (backorder) [open, openOverPlan] = [quantity, quantity - unmet];
      return given === undefined && quantity > 0 ? { lineKey: line.key, line, period, quantity, planned: unmet } : [];
    });
  });
}

/** Screens show two places, so a stock that a typed figure empties may keep this much. */
const SOLD_OUT = 0.01;

/** Whether a sale's stock ends a period with more than its safety stock. */
function shelfOf(
  snapshot: Snapshot,
  own: OwnLines,
  ledger: readonly Movement[],
): (sale: CaseLine, t: number) => boolean {
  if (snapshot.outlined?.includes(own.code)) return () => false;
  const { stocks, periods } = snapshot.chainCase;
  const rows = lookupBy(stocks, (row) => lineKey('STOCK', row));
  const closing = firmPeriodsIn(snapshot).map((period) => balancesAt(ledger, period));
  return (sale, t) => {
    const { line, slot, factor } = own.stockAt(sale.at);
    const { safetyStock } = fillRow(chainTables.stocks, rows.of(line.key), periods.length);
    return at(closing, t).of(slot) > at(safetyStock, t) * factor + SOLD_OUT;
  };
}

/**
 * Figures for a member that has not answered, which its books can bear. Scrap and sales that it has not recorded give way to
 * the goods that it had, then production to its components. A stock that would still end below zero is taken as empty.
 */
export function provisionalActuals(
  snapshot: Snapshot,
  code: string,
  plan: readonly PlanLine[],
  records: Records,
): OwnActual[] {
  const own = OwnLines.of(snapshot, code);
  const takers = takersOf(snapshot, own);
  const assumed: OwnActual[] = unrecorded(snapshot, code, plan, records).filter(({ line }) => line.kind !== 'UNMET');
  const all = (): Records => ({ ...records, actuals: [...records.actuals, ...assumed] });
  for (const period of firmPeriodsIn(snapshot)) {
    const open = lookupBy(
      assumed.filter((each) => each.period === period),
      ({ lineKey: key }) => key,
    );
    const closing = (): Balances => balancesAt([...records.ledger, ...closingMovements(snapshot, code, all())], period);
    // What is not made may be lacking in turn, one level of the bill further up.
    let balances = closing();
    for (let level = 0; level < own.stocks.length && giveWay(takers, open, balances); level++) balances = closing();
    for (const { line, slot } of own.stocks)
      if (balances.of(slot) < 0) assumed.push({ lineKey: line.key, period, quantity: 0 });
  }
  return [...assumed, ...unmetDemand(snapshot, code, plan, all())];
}

/** Scrap, a sale or an operation, with what one of its units takes from each stock. */
interface Taker {
  key: string;
  takes: { slot: Slot; perUnit: number }[];
}

function takersOf({ chainCase }: Snapshot, own: OwnLines): Taker[] {
  const recipes = new Recipes(chainCase);
  return [
    ...[...own.ofKind('SCRAP'), ...own.ofKind('SALE')].map(({ line, at: row }) => ({
      key: line.key,
      takes: [{ slot: own.stockAt(row).slot, perUnit: 1 }],
    })),
    ...own.ofKind('PRODUCTION').map((operation) => ({
      key: operation.line.key,
      takes: recipes.components(operation.at).map((component) => {
        const { slot, factor } = own.stockAt(component);
        return { slot, perUnit: (component.perUnit * factor) / operation.factor };
      }),
    })),
  ];
}

/** Lowers the figures that take from a stock below zero, and gives the balances the goods back. Says whether any fell. */
function giveWay(takers: readonly Taker[], figures: Lookup<string, OwnActual>, balances: Balances): boolean {
  let hasCut = false;
  for (const { key, takes } of takers) {
    const figure = figures.get(key);
    const excess = Math.max(0, ...takes.map(({ slot, perUnit }) => (perUnit > 0 ? -balances.of(slot) / perUnit : 0)));
    if (!figure || figure.quantity === 0 || excess === 0) continue;
    const cut = Math.min(excess, figure.quantity);
    for (const { slot, perUnit } of takes) balances.add({ ...slot, quantity: cut * perUnit });
    [figure.quantity, hasCut] = [tidy(figure.quantity - cut), true];
  }
  return hasCut;
}
