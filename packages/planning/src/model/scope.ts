import {
  type Chain,
  type Company,
  type DecisionPoint,
  during,
  joinsCompanies,
  type Lane,
  type Operation,
  type Purchase,
  type Scenario,
  type Site,
} from '../chain/chain.js';
import type { Commitment } from '../chain/commitments.js';
import { type Cargo, type Consignment, hasTrips, type Route } from '../chain/transport.js';
import type { Replay } from '../evaluator/replay.js';
import type { Decisions } from '../plan/decisions.js';

export interface Range {
  least: number;
  most: number;
}

export const ANY: Range = { least: 0, most: Infinity };

export function exactly(quantity: number): Range {
  return { least: quantity, most: quantity };
}

/** Whose sites a model plans, and what holds at its edge. The joint plan, a company alone and a group differ only in this. */
export interface Scope {
  members: ReadonlySet<Company>;
  /** What may be shipped, beside the lane's own terms. A lane to an outsider needs a finite `most`. */
  shipped?: (lane: Lane, when: DecisionPoint) => Range;
  /** What may be started or bought, beside the capacities. */
  supplied?: (source: Operation | Purchase, when: DecisionPoint) => Range;
  /** Whose trips are planned, if not just the members'. */
  runners?: ReadonlySet<Company>;
  /** How many trips such a route may run, beside its own limits. */
  trips?: (route: Route, when: DecisionPoint) => Range;
  /** The size that a load may have. */
  carried?: (load: Cargo, when: DecisionPoint) => Range;
  /** What one end of a commitment, planning alone, is able to keep of its least. */
  mostOwed?: (commitment: Commitment, scenario: Scenario) => number;
  /** Each member plans for its share of a market, and reckons a shortage cost for the orders it leaves unconfirmed. */
  alone?: boolean;
  /** The plan whose deliveries, loads and trips outsiders keep. */
  outsiders?: Decisions;
  /** The plan against which members are compensated. It limits the goods that they may keep. */
  baseline?: Replay;
  /** How many lanes between members may differ from that baseline. */
  mostChanges?: number;
  /** Bounds ask for a little more than that, so any member may keep as much as it could of the rest of a lot. */
  keepsRests?: boolean;
  /** Closing stock that has a value may stay as well, as what a monthly plan builds ahead does. */
  keepsValued?: boolean;
  /** Sellers also end with as much of their own opening stock as in the baseline. */
  keepsOwnStock?: boolean;
}

/** A company alone can count on orders for a lane's floor, whatever it has been told so far. */
export function rangeOn({ shipped, alone }: Scope, lane: Lane, when: DecisionPoint): Range {
  const [range, floor] = [shipped?.(lane, when) ?? ANY, alone ? during(lane.floor, when) : 0];
  return range.most < floor ? { ...range, most: floor } : range;
}

/** What ceilings have to allow for: with few changes, any lane may have to carry what it does in the baseline. */
export function withBaselineCarried(scope: Scope): Scope {
  const { baseline, mostChanges } = scope;
  if (!baseline || mostChanges === undefined) return scope;
  const shipped = (lane: Lane, when: DecisionPoint): Range => {
    const { least, most } = rangeOn(scope, lane, when);
    const before = joinsCompanies(lane) ? baseline.decisions.shipped(lane, when) : 0;
    return { least: Math.max(least, Math.min(before, most)), most };
  };
  return { ...scope, shipped };
}

/** Freight between members cancels, unless the shipper plans alone. */
export function weighsFreight({ members, alone }: Scope, { shipper, route }: Consignment): boolean {
  return members.has(shipper) && (!hasTrips(route) || (!!alone && !members.has(route.company)));
}

/** A whole chain, and what is planned in it. */
export interface Setting {
  chain: Chain;
  scope: Scope;
}

export function wholeChain(chain: Chain): Scope {
  return { members: new Set(chain.companies) };
}

/** The members' part of the chain, with the lanes and markets that touch it. */
export function partInScope(chain: Chain, { members, runners = members }: Scope): Chain {
  if (members.size === chain.companies.length) return chain;
  const owned = <T extends { site: Site }>(things: readonly T[]): T[] =>
    things.filter(({ site }) => members.has(site.company));
  const touches = ({ seller, buyer }: Pick<Lane, 'seller' | 'buyer'>): boolean =>
    members.has(seller) || members.has(buyer);
  const legs = chain.legs.filter(({ route, lanes }) => runners.has(route.company) || lanes.some(touches));
  return {
    ...chain,
    routes: chain.routes.filter((route) => runners.has(route.company) || legs.some((leg) => leg.route === route)),
    fleets: chain.fleets.filter(({ company }) => runners.has(company)),
    legs,
    consignments: chain.consignments.filter(({ owners }) => owners.some((owner) => members.has(owner))),
    commitments: chain.commitments.filter(touches),
    companies: chain.companies.filter((company) => members.has(company)),
    sites: chain.sites.filter(({ company }) => members.has(company)),
    stocks: owned(chain.stocks),
    resources: owned(chain.resources),
    operations: owned(chain.operations),
    purchases: owned(chain.purchases),
    outlets: owned(chain.outlets),
    orders: chain.orders.filter(({ company }) => members.has(company)),
    lanes: chain.lanes.filter(touches),
    markets: chain.markets.filter(({ owners }) => owners.some((owner) => members.has(owner))),
  };
}
