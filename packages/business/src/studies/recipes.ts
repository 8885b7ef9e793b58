import { groupBy, obtain } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import { keyOf } from '@chainplan/tables';
import type { Rows } from './rows.js';
import { mean, type Supply } from './supplies.js';

export type Operation = Rows['operations'][number];

/** The ways in which a company makes its items, and what they cost. */
export class Recipes {
  private readonly operations: ReadonlyMap<string, Operation[]>;
  private readonly bills: ReadonlyMap<string, Rows['bom']>;
  private readonly supplies: ReadonlyMap<string, Supply[]>;
  private readonly atHand: ReadonlySet<string>;
  private readonly costs = new Map<string, number>();
  private readonly mains = new Map<string, Operation | undefined>();

  constructor({ operations, bom, byProducts, stocks }: Rows, supplies: readonly Supply[]) {
    this.operations = groupBy(operations, ({ item }) => item);
    this.bills = groupBy(bom, ({ item, recipe }) => keyOf(item, recipe));
    this.supplies = groupBy(supplies, ({ item }) => item);
    const stocked = stocks.flatMap(({ item, initial }) => (initial > 0 ? item : []));
    this.atHand = new Set([...stocked, ...byProducts.map(({ product }) => product)]);
  }

  operationsOf(item: string): Operation[] {
    return this.operations.get(item) ?? [];
  }

  billOf({ item, recipe }: Pick<Operation, 'item' | 'recipe'>): Rows['bom'] {
    return this.bills.get(keyOf(item, recipe)) ?? [];
  }

  /** The operation that needs are counted by: of the cheapest recipe that can be run, the one with the fewest defects. */
  mainOf(item: string): Operation | undefined {
    return obtain(this.mains, item, () => {
      const all = this.operationsOf(item);
      const usable = all.filter((operation) => this.canRun(operation));
      const costOf = (operation: Operation): number =>
        (mean(operation.unitCost) + this.materialsIn(operation)) / (1 - operation.defectRate || Number.MIN_VALUE);
      const [cheapest] = (usable.length > 0 ? usable : all).toSorted((a, b) => costOf(a) - costOf(b));
      return all.filter(({ recipe }) => recipe === cheapest?.recipe).sort((a, b) => a.defectRate - b.defectRate)[0];
    });
  }

  /** Whether a row of a bill, or a by-product, belongs to the recipe that needs are counted by. */
  isMain({ item, recipe }: Pick<Operation, 'item' | 'recipe'>): boolean {
    const main = this.mainOf(item);
    return !!main && main.recipe === recipe;
  }

  /** What goes into one unit that an operation starts, each component at its cheapest. */
  materialsIn(operation: Operation): number {
    return sumOf(this.billOf(operation), ({ component, quantity }) => quantity * this.cheapest(component));
  }

  /** The same for the leanest recipe of an item. A bought unit includes that; a stage of a study does not. */
  materialsOf(item: string): number {
    return leastOf(this.operationsOf(item).map((operation) => this.materialsIn(operation)));
  }

  private cheapest(item: string): number {
    return obtain(this.costs, item, () =>
      leastOf([
        ...(this.supplies.get(item) ?? []).map(({ price }) => mean(price)),
        ...this.operationsOf(item).map((operation) => mean(operation.unitCost) + this.materialsIn(operation)),
      ]),
    );
  }

  private canRun(operation: Operation): boolean {
    const canGet = (item: string): boolean =>
      [this.supplies, this.operations, this.atHand].some((way) => way.has(item));
    return operation.capacity.some(Boolean) && this.billOf(operation).every(({ component }) => canGet(component));
  }
}

function leastOf(costs: number[]): number {
  return costs.length > 0 ? Math.min(...costs) : 0;
}
