import { append, groupBy, obtain, type Some } from '@chainplan/lists';
import { sumOf, total } from '@chainplan/planning';
import { keyOf, msg, quote, type Text } from '@chainplan/tables';
import { figure, type Sighting } from './doubt.js';
import { costBy, type Network, type Point, purchaseKey, type Way } from './network.js';
import type { Sale } from './subject.js';

interface Source {
  site: string;
  item: string;
  supplier?: string;
  recipe?: string;
}

function nameOf({ site, item, supplier, recipe }: Source): Text {
  const place = msg('{item} at {site}', { item: quote(item), site: quote(site) });
  if (supplier !== undefined) return msg('{place}, from {supplier}', { place, supplier: quote(supplier) });
  return recipe === undefined ? place : msg('{place}, by the recipe {recipe}', { place, recipe: quote(recipe) });
}

/** Tiers that no order gets: dearer than a smaller order's price, or beyond what can be bought. */
export function idleTiers({ subject: { purchases, purchaseTiers } }: Network): Sighting[] {
  const tiersOf = groupBy(purchaseTiers, purchaseKey);
  return purchases.flatMap((purchase) =>
    (tiersOf.get(purchaseKey(purchase)) ?? []).flatMap((tier, _, all): Sighting | [] => {
      const smaller = all.filter(({ from }) => from < tier.from).map(({ unitCost }) => unitCost);
      const [price, most] = [Math.min(Math.max(...purchase.unitCost), ...smaller), Math.max(...purchase.capacity)];
      const [source, from] = [nameOf(purchase), figure(tier.from)];
      if (tier.unitCost > price) {
        const says = (): Text =>
          msg('{source}: a unit costs {dear} from {from} on, and {price} in a smaller order.', {
            source,
            from,
            dear: figure(tier.unitCost),
            price: figure(price),
          });
        return { kind: 'idleTier', place: { ...tier.place, field: 'unitCost' }, says };
      }
      if (most === 0 || tier.from <= most) return [];
      const says = (): Text =>
        msg('{source}: the tier starts at {from}, and at most {most} can be bought.', {
          source,
          from,
          most: figure(most),
        });
      return { kind: 'idleTier', place: { ...tier.place, field: 'from' }, says };
    }),
  );
}

export function lateSources({ subject: { purchases, operations, periods } }: Network): Sighting[] {
  return [...purchases, ...operations]
    .filter(({ leadTime }) => leadTime >= periods.length)
    .map((row) => {
      const says = (): Text =>
        msg(
          '{source}: the lead time is {leadTime, plural, one {# period} other {# periods}}, and the horizon has {count}.',
          {
            source: nameOf(row),
            leadTime: row.leadTime,
            count: periods.length,
          },
        );
      return { kind: 'lateSource', place: { ...row.place, field: 'leadTime' }, says };
    });
}

/** The least batch or order is more than all demand could take before it expires. */
export function spoilingBatches(network: Network): Sighting[] {
  const { stocks, periods } = network.subject;
  const perishable = stocks.filter(({ maxAge = Infinity }) => maxAge < periods.length - 1);
  if (perishable.length === 0) return [];
  const outflow = new Outflow(network);
  return perishable.flatMap(({ site, item, maxAge }) => {
    const point = network.point(site, item);
    return point.ways.flatMap((way): Sighting | [] => {
      const { step, most, place } = way;
      if (!step || most === 0) return [];
      const usable = outflow.of(point, 1);
      if (usable === 0 || step.least <= usable * (1 + 1e-9)) return [];
      const says = (): Text =>
        msg(
          '{source}: at least {least} come at once, and demand takes at most {usable} within the shelf life of {maxAge, plural, one {# period} other {# periods}}.',
          { source: nameOf(step.row), least: figure(step.least), usable: figure(usable), maxAge },
        );
      const amount = (step.least - usable) * costBy(way);
      return { kind: 'spoils', place: { ...place, field: step.field }, amount, says };
    });
  });
}

/** The most that demand could take of the goods that reach a point, with every later site keeping them as long as it may. */
class Outflow {
  private readonly sales = new Map<Point, Some<Sale>>();
  private readonly uses = new Map<Point, Some<{ way: Way; quantity: number }>>();
  private readonly known = new Map<string, number>();

  constructor(private readonly network: Network) {
    for (const sale of network.subject.sales)
      for (const { site } of sale.outlets) append(this.sales, network.point(site, sale.item), sale);
    for (const way of network.ways.filter(({ most }) => most > 0))
      for (const { point, quantity } of way.inputs) append(this.uses, point, { way, quantity });
  }

  /** Of goods that arrive over so many periods in a row. */
  of(point: Point, arriving: number): number {
    const span = Math.min(arriving + (point.stock?.maxAge ?? Infinity), this.network.subject.periods.length);
    const key = keyOf(point.site, point.item, span);
    return obtain(this.known, key, () => {
      // Goods that can go round in a circle never grow old.
      this.known.set(key, Infinity);
      return (
        sumOf(this.sales.get(point) ?? [], (sale) => busiest(sale, span)) +
        sumOf(this.uses.get(point) ?? [], ({ way, quantity }) => quantity * this.of(way.to, span))
      );
    });
  }
}

/** Backorders wait for the goods. */
function busiest({ wanted, unmet }: Sale, span: number): number {
  if (unmet === 'backorder') return total(wanted);
  return Math.max(...wanted.map((_, start) => total(wanted.slice(start, start + span))));
}
