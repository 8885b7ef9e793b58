import { at, groupBy, obtain } from '@chainplan/lists';
import { sumOf, total } from '@chainplan/planning';
import { keyOf } from '@chainplan/tables';
import type { Numbers, Outlet, Place, Sale, Subject } from './subject.js';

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
  /** Without its inputs. */
  cost: number;
  /** Over the horizon. With 0, the way is closed. */
  most: number;
  place: Place;
  resource?: { row: Subject['resources'][number]; use: number };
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
    const { bom, operations, resources } = this.subject;
    const bills = groupBy(bom, ({ item, site }) => keyOf(item, site));
    const resourceAt = new Map(resources.map((row) => [keyOf(row.site, row.id), row]));
    for (const operation of operations) {
      const { site, item, defectRate, capacityUse, place } = operation;
      const row = resourceAt.get(keyOf(site, operation.resource));
      const good = 1 - defectRate;
      const capacity = operation.capacity.map((most, t) =>
        row && capacityUse > 0
          ? Math.min(most, (at(row.capacity, t) + at(row.overtimeCapacity, t)) / capacityUse)
          : most,
      );
      const unitCost = operation.unitCost.map((cost, t) =>
        row?.overtimeCapacity[t] ? Math.min(cost, at(operation.overtimeUnitCost, t)) : cost,
      );
      const { cost, most } = whileOpen(unitCost, capacity, operation.leadTime);
      const bill = bills.get(keyOf(item, site)) ?? bills.get(keyOf(item, undefined)) ?? [];
      add({
        kind: 'make',
        to: this.point(site, item),
        inputs: bill
          .filter(({ quantity }) => quantity > 0)
          .map(({ component, quantity }) => ({ point: this.point(site, component), quantity: quantity / good })),
        cost: (cost + defectRate * operation.disposalCost) / good,
        most: good > 0 ? most * good : 0,
        place,
        resource: row && { row, use: capacityUse / good },
        isFree: cost === 0 && !operation.setupCost.some(Boolean),
      });
    }
  }

  private addPurchasesAndLanes(): void {
    for (const { site, item, unitCost, capacity, maxShare, place } of this.subject.purchases) {
      const open = whileOpen(unitCost, maxShare === 0 ? [] : capacity, 0);
      add({
        kind: 'buy',
        to: this.point(site, item),
        inputs: [],
        ...open,
        place,
        isFree: open.cost === 0,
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

function costBy({ cost, inputs }: Way): number {
  return cost + sumOf(inputs, ({ point, quantity }) => point.cost * quantity);
}

function makesFromSources({ kind, most, inputs }: Way): boolean {
  return kind === 'make' && most > 0 && inputs.every(({ point }) => hasSource(point));
}

/** Nothing starts that would arrive after the last period. */
function whileOpen(cost: Numbers, capacity: Numbers, leadTime: number): { cost: number; most: number } {
  const inTime = capacity.slice(0, Math.max(0, capacity.length - leadTime));
  return { cost: Math.min(...cost.filter((_, t) => inTime[t])), most: total(inTime) };
}
