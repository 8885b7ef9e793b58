import { at, type Lookup, lookupBy, zip } from '@chainplan/lists';
import { buildChain, carryOn, type Chain, type LoadLimit, type Plan, tidy } from '@chainplan/planning';
import { type ChainCase, keyOf, rowsIn } from '@chainplan/tables';
import { ownerOf } from '../agreement/ids.js';
import type { Snapshot } from '../agreement/snapshot.js';
import { type Line, lineKey } from './line.js';
import { Quantities } from './quantities.js';
import { transportLinesOf } from './transport-lines.js';
import { transportOf, type TransportView } from './transport.js';
import type { PlanView } from './view.js';

/** All that a carrier learns of a load. */
export interface LoadRequest {
  at: LoadLimit['at'];
  /** By period. */
  sizes: number[];
}

/** A request as its carrier sees it. Every list is by period. */
export interface AnsweredLoad {
  line: Line;
  at: LoadLimit['at'];
  asked: number[];
  /** The most that the carrier will take. Null is all that fits. */
  limits: (number | null)[];
  confirmed: number[];
}

/** A carrier's answers, with the trips that carry them. */
export interface CarrierPlan {
  loads: AnsweredLoad[];
  transport: TransportView;
}

/** The room that a member's plan needs in a carrier's vehicles. The member may be that carrier. */
export function roomAskedOf(carrier: string, { chainCase }: Snapshot, view: PlanView, code: string): LoadRequest[] {
  const routes = rowsIn(chainCase, 'routes').filter(({ company, haulier }) => company === carrier && !haulier);
  const own = new Set(routes.map(({ id }) => id));
  const loads = chainCase.lanes.flatMap(({ route, leg = null, from, to }) =>
    route !== undefined && own.has(route) && ownerOf(from) === code ? { route, leg, from, to } : [],
  );
  const planned = lookupBy(view.lines, ({ key }) => key);
  return [...new Map(loads.map((load) => [lineKey('LOAD', load), load]))].map(([key, load]) => ({
    at: load,
    sizes: planned.of(key).quantities,
  }));
}

/** As their carriers name them, by their lines' keys. */
export function namedLoads({ chainCase, measures }: Snapshot, loads: readonly LoadLimit['at'][]): Lookup<string, Line> {
  const carried = { chainCase: withLoads(chainCase, loads), measures };
  const carriers = [...new Set(loads.map(({ route }) => ownerOf(route)))];
  const lines = carriers.flatMap((code) =>
    transportLinesOf(carried, code).flatMap(({ line, at: { route } }) => (ownerOf(route ?? '') === code ? line : [])),
  );
  return lookupBy(lines, ({ key }) => key);
}

const A_SIZE = 'size';

/** A member's case, with a lane for each load in place of its own. They ship an item that is just a size. */
function withLoads(chainCase: ChainCase, loads: readonly LoadLimit['at'][]): ChainCase {
  const ends = new Set([...chainCase.sites.map(({ id }) => id), ...loads.flatMap(({ from, to }) => [from, to])]);
  return {
    ...chainCase,
    items: [...chainCase.items, { id: A_SIZE }],
    sites: [...ends].map((id) => ({ id, company: ownerOf(id) })),
    lanes: loads.map((load) => ({ ...laneOf(load), route: load.route, leg: load.leg ?? undefined, size: 1 })),
  };
}

function laneOf({ route, leg, from, to }: LoadLimit['at']): Record<'from' | 'to' | 'item' | 'mode', string> {
  return { from, to, item: A_SIZE, mode: keyOf(route, leg) };
}

/**
 * Combines the requests into the fewest trips, by the baseline's rule: each within the carrier's `limits`, and cut in
 * proportion where the vehicles do not suffice. `snapshot` is the carrier's own.
 */
export function answerRequests(
  snapshot: Snapshot,
  code: string,
  requests: readonly LoadRequest[],
  limits: readonly LoadLimit[],
): CarrierPlan | undefined {
  const chainCase = withLoads(
    snapshot.chainCase,
    requests.map((request) => request.at),
  );
  const chain = buildChain(chainCase);
  const given = new Map(limits.map((limit) => [keyOf(lineKey('LOAD', limit.at), limit.period), limit.most]));
  const loads = requests.map(({ at: load, sizes }) => ({
    at: load,
    asked: sizes,
    limits: chain.periods.map((period) => given.get(keyOf(lineKey('LOAD', load), period)) ?? null),
  }));
  const plan = planCarrying(
    chain,
    loads.map(({ at: load, asked, limits }) => ({
      at: load,
      sizes: zip(asked, limits).map(([size, most]) => Math.min(size, most ?? size)),
    })),
  );
  const quantities = new Quantities(chainCase, { plan, stocks: [], unmet: [] });
  const lines = transportLinesOf({ ...snapshot, chainCase }, code);
  const byKey = lookupBy(lines, ({ line }) => line.key);
  const transport = transportOf(chain, code, lines, quantities);
  const answered = loads.map((load) => {
    const caseLine = byKey.of(lineKey('LOAD', load.at));
    return { ...load, line: caseLine.line, confirmed: quantities.expected(caseLine, code) };
  });
  return transport && { loads: answered, transport };
}

/** The chain has a lane for each load, in their order. */
function planCarrying(chain: Chain, loads: readonly LoadRequest[]): Plan {
  const used = chain.routes.filter(({ legs }) => legs.length > 0);
  const runs = chain.periods.flatMap((period, i) => {
    const hauls = carryOn(chain, used, { period: i }, ({ index }) => ({ size: at(at(loads, index).sizes, i) }));
    return zip(used, hauls).map(([route, carried]) => ({ route, carried, when: { period, scenario: null } }));
  });
  return {
    production: [],
    setups: [],
    purchases: [],
    deliveries: [],
    trips: runs.map(({ route, carried, when }) => ({ route: route.id, ...when, count: carried.trips })),
    shipments: runs.flatMap(({ route, carried, when }) =>
      zip(
        route.legs.flatMap(({ lanes }) => lanes),
        carried.legs.flat(),
      ).map(([{ index }, size]) => ({ ...laneOf(at(loads, index).at), ...when, quantity: tidy(size) })),
    ),
  };
}
