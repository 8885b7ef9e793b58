import { at, lookupBy } from '@chainplan/lists';
import { sumOf, tidy } from '@chainplan/planning';
import { chainTables, fillRow } from '@chainplan/tables';
import type { Snapshot } from '../agreement/snapshot.js';
import { type CaseLine, lineKey } from '../views/lines.js';
import type { PlanLine } from '../views/view.js';
import { closingMovements, Figures, firmPeriodsIn, type OwnActual, type Records } from './closing.js';
import { balancesAt, type Movement } from './movement.js';
import { OwnLines } from './own-lines.js';

/** A figure that is taken for one that the member has not recorded. */
export interface Assumed extends OwnActual {
  line: PlanLine;
  planned: number;
}

/** What a member has not recorded yet, as planned. Stock is left out: it follows from the rest. */
export function unrecorded(snapshot: Snapshot, code: string, plan: readonly PlanLine[], records: Records): Assumed[] {
  const [firm, figures] = [firmPeriodsIn(snapshot), new Figures(records.actuals)];
  const flows = plan
    .filter(({ kind }) => kind === 'PURCHASE' || kind === 'PRODUCTION' || kind === 'OVERTIME' || kind === 'SALE')
    .flatMap((line) =>
      firm.flatMap((period, t) => {
        const quantity = at(line.quantities, t);
        const isOpen = figures.of({ line }, period) === undefined && quantity > 0;
        return isOpen ? { lineKey: line.key, line, period, quantity, planned: quantity } : [];
      }),
    );
  const withFlows = { ...records, actuals: [...records.actuals, ...flows] };
  return [...flows, ...unmetDemand(snapshot, code, plan, withFlows)];
}

/**
 * Demand is taken as planned, so what was not sold counts as unmet. But where the plan met all demand, and goods
 * were left on the shelf, nobody asked for more than was sold. Earlier backorders are known, and stay until served.
 */
function unmetDemand(snapshot: Snapshot, code: string, plan: readonly PlanLine[], records: Records): Assumed[] {
  const [firm, figures, own] = [firmPeriodsIn(snapshot), new Figures(records.actuals), new OwnLines(snapshot, code)];
  const planned = lookupBy(plan, ({ key }) => key);
  const ledger = [...records.ledger, ...closingMovements(snapshot, code, records)];
  const onShelf = shelfOf(snapshot, own, ledger);
  const backorders = lookupBy(own.backorders, ({ line }) => line.key);
  const opening = balancesAt(records.ledger, at(firm, 0));
  return own.ofKind('UNMET').flatMap((market) => {
    const [line, sales, backorder] = [
      planned.of(market.line.key),
      own.salesOf(market),
      backorders.get(market.line.key),
    ];
    let open = backorder ? opening.of(backorder.slot) : 0;
    let openOverPlan = 0;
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
 * Figures for a member that has not answered, which its books can bear. Sales that it has not recorded give way to
 * the goods that it had, and a stock that would still end below zero is taken as empty.
 */
export function provisionalActuals(
  snapshot: Snapshot,
  code: string,
  plan: readonly PlanLine[],
  records: Records,
): OwnActual[] {
  const own = new OwnLines(snapshot, code);
  const sales = lookupBy(own.ofKind('SALE'), ({ line }) => line.key);
  const assumed: OwnActual[] = unrecorded(snapshot, code, plan, records).filter(({ line }) => line.kind !== 'UNMET');
  const all = (): Records => ({ ...records, actuals: [...records.actuals, ...assumed] });
  for (const period of firmPeriodsIn(snapshot)) {
    const balances = balancesAt([...records.ledger, ...closingMovements(snapshot, code, all())], period);
    for (const stock of own.stocks) {
      let lacking = -balances.of(stock.slot);
      if (lacking <= 0) continue;
      for (const actual of assumed.filter((each) => each.period === period)) {
        const sale = sales.get(actual.lineKey);
        const cut = sale && own.stockAt(sale.at) === stock ? Math.min(lacking, actual.quantity) : 0;
        [actual.quantity, lacking] = [tidy(actual.quantity - cut), tidy(lacking - cut)];
      }
      if (lacking > 0) assumed.push({ lineKey: stock.line.key, period, quantity: 0 });
    }
  }
  return [...assumed, ...unmetDemand(snapshot, code, plan, all())];
}
