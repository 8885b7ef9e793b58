import { append, at, groupBy, obtain, type Some } from '@chainplan/lists';
import { sumOf, total } from '@chainplan/planning';
import { msg, quote, type Text } from '@chainplan/tables';
import { figure, type Sighting } from './doubt.js';
import { leastOf, type Network, timeOf, type Way } from './network.js';
import type { Subject } from './subject.js';

/** A chain that is merely short of capacity is what plans are for. */
const FAR_ABOVE = 5;

/** The most units of an item over the horizon, at all sites, and a way that holds them to that. */
interface Supply {
  most: number;
  bottleneck?: Way;
}

export function overCapacity(network: Network): Sighting[] {
  const items = shortItems(network);
  const named = new Set(items.flatMap(({ bottleneck }) => bottleneck.loads ?? []).map(({ row }) => row));
  return [...items, ...overloadedResources(network, named)];
}

function sourcesOf(network: Network, item: string): Way[] {
  return network.pointsOf(item).flatMap(({ ways }) => ways.filter(({ kind, most }) => kind !== 'move' && most > 0));
}

function stockOf(network: Network, item: string): number {
  return sumOf(network.pointsOf(item), ({ given }) => given);
}

/** Each item is given every resource and component for itself, so no plan can have more. */
function shortItems(network: Network): (Sighting & { bottleneck: Way })[] {
  const supplies = new Map<string, Supply>();
  const supplyOf = (item: string): Supply =>
    obtain(supplies, item, () => {
      const each = sourcesOf(network, item).map((way): Supply => {
        const own = { most: way.most, bottleneck: way };
        const ofInputs = way.inputs.map(({ point, quantity }) => {
          const { most, bottleneck } = supplyOf(point.item);
          return { most: most / quantity, bottleneck };
        });
        return leastOf([own, ...ofInputs], ({ most }) => most) ?? own;
      });
      return {
        most: stockOf(network, item) + sumOf(each, ({ most }) => most),
        bottleneck: leastOf(each, ({ most }) => -most)?.bottleneck,
      };
    });

  const sourced = network.subject.sales.filter((sale) =>
    sale.outlets.some((outlet) => network.costAt(sale, outlet, 0) < Infinity),
  );
  return [...groupBy(sourced, ({ item }) => item)].flatMap(([item, sales]) => {
    const wanted = sumOf(sales, (sale) => total(sale.wanted));
    const { most, bottleneck } = supplyOf(item);
    if (!bottleneck || wanted <= most * FAR_ABOVE) return [];
    const lots = sales.flatMap((sale) =>
      sale.wanted.map((quantity, t) => ({
        quantity,
        price: Math.min(...sale.outlets.map(({ price }) => at(price, t))),
      })),
    );
    let left = most;
    const amount = sumOf(
      lots.toSorted((a, b) => b.price - a.price),
      ({ quantity, price }) => {
        const served = Math.min(left, quantity);
        left -= served;
        return (quantity - served) * price;
      },
    );
    const says = (): Text =>
      msg('{item}: {wanted} are wanted, and at most {most} can be had. The limit is on {scarce} at {site}.', {
        item: quote(item),
        wanted: figure(wanted),
        most: figure(most),
        scarce: quote(bottleneck.to.item),
        site: quote(bottleneck.to.site),
      });
    return { kind: 'overCapacity', place: bottleneck.place, amount, says, bottleneck } as const;
  });
}

/** Items may each fit on a resource that cannot take them together. Only those with no other source count. */
function overloadedResources(network: Network, named: Set<unknown>): Sighting[] {
  const loads = new Map<Subject['resources'][number], Some<number>>();
  for (const { item, need, cheapest } of network.needed) {
    if (!cheapest?.loads || sourcesOf(network, item).length > 1) continue;
    for (const { row, use } of cheapest.loads) append(loads, row, Math.max(0, need - stockOf(network, item)) * use);
  }
  return [...loads].flatMap(([row, times]) => {
    const [needed, most] = [total(times), sumOf(row.capacity.keys(), (period) => timeOf(row, period))];
    if (named.has(row) || needed <= most * FAR_ABOVE) return [];
    const says = (): Text =>
      msg('{resource} at {site}: demand would take {needed} of its time, and it has {most}.', {
        resource: quote(row.id),
        site: quote(row.site),
        needed: figure(needed),
        most: figure(most),
      });
    return { kind: 'overCapacity', place: { ...row.place, field: 'capacity' }, says };
  });
}
