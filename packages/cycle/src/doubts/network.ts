import { at, groupBy, obtain } from '@chainplan/lists';
import { sumOf, total } from '@chainplan/planning';
import { keyOf, leastStep, ofRecipe } from '@chainplan/tables';
import type { Numbers, Outlet, Place, Sale, Subject } from './subject.js';

type Resource = Subject['resources'][number];
type Stepped = Subject['operations' | 'purchases'][number];

/** An item at a site. */
export interface Point {
  site: string;
  item: string;
  stock?: Subject['stocks'][number];
  /** On hand at the start, or on its way. */
  given: number;
  ways: Way[];
  /** The least that one more unit costs here, in any period and without fixed costs. Infinite without a source. */
  cost: number;
  cheapest?: Way;
  /** That cost includes a partner's price, which cancels in a joint plan. */
  paysPartner?: boolean;
  /** The units that pass here over the horizon if all demand takes its cheapest way. */
  need: number;
}

/** A way in which units come to a point. Its figures are for each good unit. */
export interface Way {
  kind: 'make' | 'buy' | 'move';
  to: Point;
  inputs: { point: Point; quantity: number }[];
  /** Without its inputs, and less the most that its by-products could bring. */
  cost: number;
  /** Over the horizon. With 0, the way is closed. */
  most: number;
  place: Place;
  /** On its own resource, and on further ones. */
  loads?: { row: Resource; use: number }[];
  /** The least that comes at once, and the field of the row that says so. */
  step?: { least: number; field: string; row: Stepped };
  /** Subcontracting, which needs the site's own production beside it. */
  isShare?: boolean;
  /** Its own row gives it no cost. */
  isFree: boolean;
}

/** How goods can flow, and what they cost at the least. */
export class Network {
  /** Each point that has a source comes after those that its cheapest way takes from. */
  private readonly sourced: Point[] = [];
  private readonly byItem = new Map<string, Map<string, Point>>();
  /** By item whose costs are known: a point that makes or buys it, if any can. */
  private readonly origins = new Map<string, Point | undefined>();

  constructor(readonly subject: Subject) {
    for (const stock of subject.stocks)
      Object.assign(this.point(stock.site, stock.item), { stock, given: stock.initial + total(stock.receipts) });
    this.addOperations();
    this.addPurchasesAndLanes();
    for (const item of this.byItem.keys()) this.findCosts(item);
    this.passNeedsUp();
  }

  point(site: string, item: string): Point {
    const sites = obtain(this.byItem, item, () => new Map());
    return obtain(sites, site, () => ({ site, item, given: 0, ways: [], cost: Infinity, need: 0 }));
  }

  pointsOf(item: string): Point[] {
    return [...(this.byItem.get(item)?.values() ?? [])];
  }

  sourceOf(item: string): Point | undefined {
    return this.origins.get(item);
  }

  get ways(): Way[] {
    return [...this.byItem.keys()].flatMap((item) => this.pointsOf(item)).flatMap(({ ways }) => ways);
  }

  get needed(): Point[] {
    return this.sourced.filter(({ need }) => need > 0);
  }

  /** The least that a unit costs by the time it is with the customer. */
  costAt({ item }: Sale, { site, cost }: Outlet, period: number): number {
    const point = this.point(site, item);
    return point.cost + handlingAt(point) + at(cost, period);
  }

  /** The points from which open lanes lead to the sale's outlets, and those outlets' own, nearest first. */
  behind({ item, outlets }: Sale): Point[] {
    return upstreamOf(outlets.map(({ site }) => this.point(site, item)));
  }

  private addOperations(): void {
    const { bom, byProducts, operations, resources, loads } = this.subject;
    const [billOf, byProductsOf] = [ofRecipe(bom), ofRecipe(byProducts)];
    const resourceAt = new Map(resources.map((row) => [keyOf(row.site, row.id), row]));
    const further = groupBy(loads, ({ site, item, resource, recipe }) => keyOf(site, item, resource, recipe));
    const worth = byProducts.length > 0 ? bestPrices(this.subject) : new Map<string, number>();
    for (const operation of operations) {
      const { site, item, resource, recipe, defectRate, place } = operation;
      const good = 1 - defectRate;
      const uses = [{ ...operation, uses: resource }, ...(further.get(keyOf(site, item, resource, recipe)) ?? [])];
      const used = uses.flatMap(({ uses: id, capacityUse }) => {
        const row = resourceAt.get(keyOf(site, id));
        return row && capacityUse > 0 ? { row, use: capacityUse } : [];
      });
      const capacity = operation.capacity.map((most, t) =>
        Math.min(most, ...used.map(({ row, use }) => timeOf(row, t) / use)),
      );
      const unitCost = operation.unitCost.map((cost, t) =>
        resourceAt.get(keyOf(site, resource))?.overtimeCapacity[t]
          ? Math.min(cost, at(operation.overtimeUnitCost, t))
          : cost,
      );
      const { cost, most } = whileOpen(unitCost, capacity, operation.leadTime);
      const credit = sumOf(byProductsOf(operation), ({ product, quantity }) => quantity * (worth.get(product) ?? 0));
      add({
        kind: 'make',
        to: this.point(site, item),
        inputs: billOf(operation).map(({ component, quantity }) => ({
          point: this.point(site, component),
          quantity: quantity / good,
        })),
        cost: (cost + defectRate * operation.disposalCost - credit) / good,
        most: good > 0 ? most * good : 0,
        place,
        loads: used.map(({ row, use }) => ({ row, use: use / good })),
        step: stepOf(operation, good),
        isFree: cost === 0 && !operation.setupCost.some(Boolean),
      });
      // A by-product comes with what is made anyway, so it costs nothing more.
      for (const { product, quantity } of byProductsOf(operation)) {
        const to = this.point(site, product);
        add({ kind: 'make', to, inputs: [], cost: 0, most: most * quantity, place, isFree: false });
      }
    }
  }

  private addPurchasesAndLanes(): void {
    const tiersOf = groupBy(this.subject.purchaseTiers, purchaseKey);
    for (const purchase of this.subject.purchases) {
      const { site, item, capacity, leadTime, maxShare, place } = purchase;
      const tiers = tiersOf.get(purchaseKey(purchase)) ?? [];
      const unitCost = purchase.unitCost.map((cost, t) =>
        Math.min(cost, ...tiers.filter(({ from }) => from <= at(capacity, t)).map((tier) => tier.unitCost)),
      );
      const open = whileOpen(unitCost, maxShare === 0 ? [] : capacity, leadTime);
      add({
        kind: 'buy',
        to: this.point(site, item),
        inputs: [],
        ...open,
        place,
        step: stepOf(purchase, 1),
        isFree: open.cost === 0 && !purchase.orderCost.some(Boolean),
        isShare: maxShare !== undefined,
      });
    }
    for (const { item, capacity, leadTime, place, ...lane } of this.subject.arrivals) {
      const to = this.point(lane.to, item);
      const inputs = lane.from === undefined ? [] : [{ point: this.point(lane.from, item), quantity: 1 }];
      const { cost, most } = whileOpen(lane.cost, capacity, leadTime);
      const handling = handlingAt(to) + sumOf(inputs, ({ point }) => handlingAt(point));
      add({
        kind: inputs.length > 0 ? 'move' : 'buy',
        to,
        inputs,
        cost: cost + handling,
        most,
        place,
        isFree: cost === 0,
      });
    }
  }

  /** Bills of material have no cycles, so components come first. Lanes may have, so savings spread until none is left. */
  private findCosts(item: string): void {
    if (this.origins.has(item)) return;
    this.origins.set(item, undefined);
    const points = this.pointsOf(item);
    const open = points.flatMap(({ ways }) => ways).filter(({ most }) => most > 0);
    for (const { inputs } of open) for (const { point } of inputs) this.findCosts(point.item);
    const onward = groupBy(
      open.filter(({ kind }) => kind === 'move'),
      ({ inputs }) => at(inputs, 0).point,
    );
    const waiting = new Set(open.filter(({ kind }) => kind !== 'move'));
    for (const way of waiting) {
      waiting.delete(way);
      const cost = way.isShare && !way.to.ways.some(makesFromSources) ? Infinity : costBy(way);
      if (cost >= way.to.cost) continue;
      const paysPartner = way.place.table === 'inbound' || way.inputs.some(({ point }) => point.paysPartner);
      Object.assign(way.to, { cost, cheapest: way, paysPartner });
      for (const next of onward.get(way.to) ?? []) waiting.add(next);
    }
    const inOrder = new Set(points.filter(({ cheapest }) => cheapest && cheapest.kind !== 'move'));
    this.origins.set(item, [...inOrder][0]);
    for (const point of inOrder) {
      this.sourced.push(point);
      for (const way of onward.get(point) ?? []) if (way.to.cheapest === way) inOrder.add(way.to);
    }
  }

  private passNeedsUp(): void {
    for (const sale of this.subject.sales) {
      const outlet = leastOf(sale.outlets, (each) => this.costAt(sale, each, 0) - at(each.price, 0));
      if (outlet) this.point(outlet.site, sale.item).need += total(sale.wanted);
    }
    for (const { cheapest, need } of this.sourced.toReversed())
      for (const { point, quantity } of cheapest?.inputs ?? []) point.need += need * quantity;
  }
}

export function hasSource({ cost }: Point): boolean {
  return cost < Infinity;
}

export function upstreamOf(points: Point[]): Point[] {
  const found = new Set(points);
  for (const { ways } of found)
    for (const { kind, most, inputs } of ways) if (kind === 'move' && most > 0) found.add(at(inputs, 0).point);
  return [...found];
}

export function leastOf<Element>(list: readonly Element[], measure: (each: Element) => number): Element | undefined {
  return list.reduce<Element | undefined>(
    (best, each) => (best && measure(best) <= measure(each) ? best : each),
    undefined,
  );
}

function add(way: Way): void {
  way.to.ways.push(way);
}

function handlingAt({ stock }: Point): number {
  return stock?.handlingCost ?? 0;
}

export function costBy({ cost, inputs }: Way): number {
  return Math.max(0, cost + sumOf(inputs, ({ point, quantity }) => point.cost * quantity));
}

/** With all overtime and extra shifts. */
export function timeOf({ capacity, overtimeCapacity, shifts, shiftSize }: Resource, period: number): number {
  return at(capacity, period) + at(overtimeCapacity, period) + at(shifts, period) * shiftSize;
}

export function purchaseKey({ site, item, supplier }: Subject['purchases' | 'purchaseTiers'][number]): string {
  return keyOf(site, item, supplier);
}

/** By item: the most that a unit is sold for, bought for, or worth at the end. */
function bestPrices({ sales, purchases, arrivals, stocks }: Subject): Map<string, number> {
  const best = new Map<string, number>();
  const offer = (item: string, prices: Numbers): unknown => best.set(item, Math.max(best.get(item) ?? 0, ...prices));
  for (const { item, outlets } of sales) for (const { price } of outlets) offer(item, price);
  for (const { item, unitCost } of purchases) offer(item, unitCost);
  for (const { item, cost } of arrivals) offer(item, cost);
  for (const { item, closingValue } of stocks) offer(item, [closingValue]);
  return best;
}

function stepOf(row: Stepped, good: number): Way['step'] {
  const { least, field } = leastStep(row);
  return least > 0 ? { least: least * good, field, row } : undefined;
}

function makesFromSources({ kind, most, inputs }: Way): boolean {
  return kind === 'make' && most > 0 && inputs.every(({ point }) => hasSource(point));
}

/** Nothing starts that would arrive after the last period. */
function whileOpen(cost: Numbers, capacity: Numbers, leadTime: number): { cost: number; most: number } {
  const inTime = capacity.slice(0, Math.max(0, capacity.length - leadTime));
  return { cost: Math.min(...cost.filter((_, t) => inTime[t])), most: total(inTime) };
}
