import { groupBy, lookupBy } from '@chainplan/lists';
import { type Cents, type Evaluation, sumOf, toCents, total } from '@chainplan/planning';
import { chainTables, fillRow } from '@chainplan/tables';
import type { Snapshot } from '../agreement/snapshot.js';
import { firmPeriodsIn } from '../books/closing.js';
import { Balances, type Movement } from '../books/movement.js';
import { OwnLines } from '../books/own-lines.js';
import { plannedPosition, type Position } from '../execution/position.js';
import { type CaseLine, lineKey, unitValueOf } from '../views/line.js';
import { Quantities } from '../views/quantities.js';
import { Recipes } from '../views/recipes.js';

/**
 * By member: what the firm periods have left it in stock, in transit and in process, beyond what the agreed plan
 * would have, at cost. Without it, goods that never came would count as a saving, and goods that were not sold as a
 * loss of their whole cost. `inProcess` is what the members have started and not finished.
 */
export function unplannedStock(
  snapshot: Snapshot,
  agreed: Evaluation,
  ledgers: ReadonlyMap<string, readonly Movement[]>,
  inProcess: Position['inTransit'],
): Map<string, Cents> {
  const { companies, stocks, periods } = snapshot.chainCase;
  const firm = firmPeriodsIn(snapshot);
  const { stocks: plannedStocks, inTransit } = plannedPosition(snapshot, agreed);
  const byStock = (goods: readonly { site: string; item: string; quantity: number }[]): ((key: string) => number) => {
    const groups = groupBy(goods, (row) => lineKey('STOCK', row));
    return (key) => sumOf(groups.get(key) ?? [], ({ quantity }) => quantity);
  };
  const [plannedAtEnd, started] = [byStock([...plannedStocks, ...inTransit]), byStock(inProcess)];
  const rows = lookupBy(stocks, (row) => lineKey('STOCK', row));
  const quantities = new Quantities(snapshot.chainCase, agreed);
  return new Map(
    companies.map(({ id: code }) => {
      const own = OwnLines.of(snapshot, code);
      const costs = new UnitCosts(snapshot, own, (line) => quantities.expected(line, code));
      // What the data expects to arrive is counted below, whether it was on an order or not.
      const moved = new Balances(
        ledgers
          .get(code)
          ?.filter(({ kind, period }) => firm.includes(period) && kind !== 'OPENING' && kind !== 'ARRIVAL'),
      );
      const value = sumOf(own.stocks, ({ line: { key }, at: row, slot, factor }) => {
        const { initial, receipts } = fillRow(chainTables.stocks, rows.of(key), periods.length);
        const change = (moved.of(slot) + moved.of({ ...slot, book: 'IN_TRANSIT' })) / factor + started(key);
        const plannedChange = plannedAtEnd(key) - initial - total(receipts.slice(0, firm.length));
        return (change - plannedChange) * costs.of(row);
      });
      return [code, toCents(value)];
    }),
  );
}

/**
 * What a unit of each stock costs its owner in the last firm period: by the sources that the plan uses, or else the
 * cheapest. A product bears the whole cost of its operation, so a by-product adds none.
 */
class UnitCosts {
  private readonly known = new Map<string, number>();
  private readonly sources: Map<string, CaseLine[]>;
  private readonly recipes: Recipes;
  private readonly period: number;

  constructor(
    snapshot: Snapshot,
    own: OwnLines,
    private readonly planned: (source: CaseLine) => number[],
  ) {
    this.sources = groupBy(own.ofKind('PURCHASE', 'INBOUND', 'PRODUCTION', 'TRANSFER'), ({ at: row }) =>
      lineKey('STOCK', { ...row, site: row['to'] ?? row['site'] }),
    );
    this.recipes = new Recipes(snapshot.chainCase);
    this.period = firmPeriodsIn(snapshot).length - 1;
  }

  /** `path` holds the stocks whose cost waits for this one, since transfers and recipes may run in a circle. */
  of(stock: object, path: ReadonlySet<string> = new Set()): number {
    const key = lineKey('STOCK', stock);
    const known = this.known.get(key);
    if (known !== undefined) return known;
    const [through, sources] = [new Set([...path, key]), this.sources.get(key) ?? []];
    const costs = sources
      .filter((source) => !this.drawnOn(source).some((input) => through.has(lineKey('STOCK', input))))
      .map((source) => ({ cost: this.bySource(source, through), weight: total(this.planned(source)) }));
    const weights = sumOf(costs, ({ weight }) => weight);
    const cost =
      weights > 0
        ? sumOf(costs, (each) => each.cost * each.weight) / weights
        : Math.min(...costs.map((each) => each.cost));
    const value = costs.length > 0 ? cost : 0;
    if (costs.length === sources.length) this.known.set(key, value);
    return value;
  }

  private drawnOn({ line, at: row }: CaseLine): object[] {
    if (line.kind === 'PRODUCTION') return this.recipes.components(row);
    return line.kind === 'TRANSFER' ? [{ ...row, site: row['from'] }] : [];
  }

  private bySource(source: CaseLine, path: ReadonlySet<string>): number {
    const [{ line, at: row }, orders] = [source, this.planned(source)];
    // The tier is that of the last firm order, or else of the next one.
    const ordered = orders.slice(0, this.period + 1).findLast(Boolean) ?? orders.find(Boolean) ?? 0;
    const price = unitValueOf(source, this.period, ordered);
    if (line.kind === 'TRANSFER') return price + this.of({ ...row, site: row['from'] }, path);
    if (line.kind !== 'PRODUCTION') return price;
    const inputs = sumOf(this.recipes.components(row), (component) => component.perUnit * this.of(component, path));
    const good = this.recipes.product(row).perUnit;
    return good > 0 ? (price + inputs) / good : 0;
  }
}
