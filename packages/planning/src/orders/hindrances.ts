import { msg, type Text } from '@chainplan/tables';
import type { Chain, Company, CustomerOrder, Lane, Stock, Subject } from '../chain/chain.js';
import { hasTrips } from '../chain/transport.js';
import { kindOfLane, type Peg } from './pegging.js';

/** What may keep an order from being on time. Where either of two would do, the one that stands first is named. */
export const HINDRANCES = {
  partner: (place) => msg('It would take more, or sooner, than the plan has on {place}.', { place }),
  resource: (place) => msg('{place} has no time left for it.', { place }),
  capacity: (place) => msg('The capacity is used up: {place}.', { place }),
  vehicles: (place) => msg('The vehicles have no more room for it: {place}.', { place }),
  commitment: (place) => msg('A commitment allows no more: {place}.', { place }),
  leadTime: (place) => msg('The lead time is too long: {place}.', { place }),
  noSource: (place) => msg('Nothing makes, buys or brings more of it: {place}.', { place }),
  site: (place) => msg('{place} is closed then, or cannot store or handle more.', { place }),
  stockRule: (place) => msg('A safety stock, a storage limit or a shelf life is in the way: {place}.', { place }),
  lot: (place) => msg('A lot size or a minimum does not fit: {place}.', { place }),
  mustMeet: (place) => msg('Demand that must be met comes first: {place}.', { place }),
  soldToPartner: (place) => msg('The plan gives a partner what it would need: {place}.', { place }),
  order: (place) => msg('An order of the same or a higher priority takes what it would need: {place}.', { place }),
} as const satisfies Record<string, (place: string) => Text>;

export interface Hindrance {
  kind: keyof typeof HINDRANCES;
  subject: Subject;
  /** The table of the chain that it is in, and the figures with which it would hinder no more. */
  lift?: [table: 'operations' | 'purchases' | 'lanes' | 'resources' | 'sites' | 'stocks' | 'markets', figures: object];
  /** The links from the customer up to it. */
  way: Peg[];
}

/** All that might hold an order up. For a `listener`, nothing beyond its own sites and lanes. */
export function hindrancesOf(chain: Chain, order: CustomerOrder, listener?: Company): Hindrance[] {
  const found: Hindrance[] = [];
  const [none, unlimited] = [chain.periods.map(() => 0), chain.periods.map(() => Infinity)];
  const isLimited = (...series: (readonly number[])[]): boolean => series.flat().some((most) => most < Infinity);
  const add = (
    applies: boolean,
    kind: Hindrance['kind'],
    subject: Subject,
    way: Peg[],
    lift?: Hindrance['lift'],
  ): void => {
    if (applies && !found.some((other) => other.kind === kind && other.subject === subject))
      found.push({ kind, subject, way, lift });
  };
  const ways = new Map<Stock, Peg[]>(
    order.market.outlets
      .filter(({ site }) => site.company === order.company)
      .map((link) => [link.stock, [{ depth: 0, kind: 'delivery', link, item: order.item }]]),
  );
  for (const [stock, way] of ways) {
    const { site, item, arrivals, purchases } = stock;
    const makers = [...stock.makers, ...stock.yields.map(({ operation }) => operation)];
    const through = (
      kind: Peg['kind'],
      link: Stock['makers' | 'purchases' | 'arrivals'][number],
      table: 'operations' | 'purchases' | 'lanes',
    ): Peg[] => {
      const further = [...way, { depth: way.length, kind, link, item }];
      add(link.leadTime > 0, 'leadTime', link, further, [table, { leadTime: 0 }]);
      const hasShare = 'maxShare' in link && link.maxShare !== undefined;
      add(isLimited(link.capacity) || hasShare, 'capacity', link, further, [
        table,
        { capacity: unlimited, maxShare: undefined },
      ]);
      add(link.lotSize + link.minimum > 0, 'lot', link, further, [table, { lotSize: 0, minimum: 0 }]);
      return further;
    };
    const reach = (source: Stock, further: Peg[]): void => void (ways.has(source) || ways.set(source, further));

    for (const purchase of purchases) through('purchase', purchase, 'purchases');
    for (const operation of makers) {
      const further = through('production', operation, 'operations');
      for (const { resource } of operation.loads)
        add(true, 'resource', resource, further, ['resources', { capacity: unlimited, oneItemPerPeriod: false }]);
      for (const input of operation.inputs) reach(input.stock, further);
    }
    for (const lane of arrivals) {
      const kind = kindOfLane(lane, listener);
      const further = through(kind, lane, 'lanes');
      add(lacksRoom(chain, lane, listener), 'vehicles', lane, further, ['lanes', { size: 0 }]);
      const isCapped = chain.commitments.some(({ lanes, most }) => most < Infinity && lanes.includes(lane));
      add(isCapped, 'commitment', lane, further);
      if (kind === 'partner') add(true, 'partner', lane, further);
      else reach(lane.from, further);
    }
    const atStock: Peg[] = [...way, { depth: way.length, kind: 'stock', link: stock, item }];
    add(makers.length + purchases.length + arrivals.length === 0, 'noSource', stock, atStock);
    const isBound = [...stock.safetyStock, ...stock.floor, stock.maxAge].some(Boolean) || isLimited(stock.capacity);
    add(isBound, 'stockRule', stock, atStock, [
      'stocks',
      { safetyStock: none, floor: none, capacity: unlimited, maxAge: undefined },
    ]);
    add(
      isLimited(site.storageCapacity, site.inboundCapacity, site.outboundCapacity),
      'site',
      site,
      [],
      ['sites', { storageCapacity: unlimited, inboundCapacity: unlimited, outboundCapacity: unlimited }],
    );
  }
  for (const market of chain.markets.filter(({ owners }) => !listener || owners.includes(listener)))
    add(market.unmet === 'forbidden', 'mustMeet', market, [], ['markets', { unmet: 'lost' }]);
  for (const lane of chain.lanes) add(lane.seller === listener && lane.buyer !== listener, 'soldToPartner', lane, []);

  const kinds = Object.keys(HINDRANCES);
  const lead = ({ subject }: Hindrance): number => (subject as Partial<Lane>).leadTime ?? 0;
  return found.sort((a, b) => kinds.indexOf(a.kind) - kinds.indexOf(b.kind) || lead(b) - lead(a));
}

/** A listener knows the room in its own vehicles, and on another's only what the plan gives its own transfers. */
function lacksRoom({ routes }: Chain, lane: Lane, listener: Company | undefined): boolean {
  const route = routes.find(({ id }) => id === lane.route);
  return (
    route !== undefined && hasTrips(route) && (!listener || route.company === listener || lane.seller === listener)
  );
}
