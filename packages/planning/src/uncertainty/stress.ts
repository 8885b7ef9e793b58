import { zip } from '@chainplan/lists';
import { TimeBudget } from '@chainplan/solver';
import { CaseError, inEachLanguage, msg, type Problem, quote, type Text } from '@chainplan/tables';
import { type Chain, type Company, demandAt, during, type Lane, type Market, type Moment } from '../chain/chain.js';
import { waiveFloors } from '../chain/commitments.js';
import { profitOfAll } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { changeCapacity } from '../explain/capacities.js';
import { variantOf } from '../explain/variant.js';
import { isNoPlan, NONE_IN_TIME, type NoPlan, type PlanOptions } from '../find-plan.js';
import type { Formulation } from '../model/formulation.js';
import type { Setting } from '../model/scope.js';
import { sumOf, tidy } from '../numbers.js';
import { fromCents, toCents } from '../sharing/money.js';
import { firmQuantities, planKeeping } from './keep-firm.js';

/** What goes wrong, and in which periods. */
export interface Shock {
  periods: readonly string[];
  /** The change in all demand: 0.2 for a fifth more. */
  demand?: number;
  /** Makes, buys, receives and sends nothing. Its stock stays. */
  site?: string;
  /** Nothing leaves on it. Without an item or a mode, that is every such lane between the two sites. */
  lane?: { from: string; to: string; item?: string; mode?: string | null };
  /** No trip runs on it, so nothing leaves on its lanes. */
  route?: string;
}

export interface Service {
  profit: number;
  /** The part of customers' demand that is delivered on time, by sales value. Null without any demand. */
  fillRate: number | null;
}

export interface Stressed extends Service {
  companies: (Service & { id: string })[];
}

interface Cut {
  decision: keyof typeof DECISIONS;
  at: Lane['ids'];
  period: string;
  quantity: number;
  message: Text;
}

const DECISIONS = {
  purchases: msg('purchase'),
  production: msg('production'),
  shipments: msg('shipment'),
};

export interface Stress {
  /** The later periods planned again without the shock, so that the two differ by nothing else. */
  before: Stressed;
  after: Stressed;
  /** The firm quantities that cannot be carried out, and by how much. */
  cuts: Cut[];
  proven: boolean;
}

/** A smaller cut rounds to nothing. */
const NOTICED = 0.005;
const NO_ROOM = msg('Under the stress there is no plan: goods that are there or on their way have no room.');

/** Refuses a shock that names what the chain lacks, since that would pass for one that does no harm. */
export function checkShock({ periods, sites, lanes, routes }: Chain, shock: Shock): void {
  const lacks = (what: Text, name: string): Problem => ({
    cause: msg('The stress test names {what} {name}, which the case lacks.', { what, name: quote(name) }),
  });
  const problems = shock.periods.flatMap((label) => (periods.includes(label) ? [] : lacks(msg('the period'), label)));
  const { site, lane, route } = shock;
  if (route !== undefined && !routes.some(({ id }) => id === route)) problems.push(lacks(msg('the route'), route));
  if (site !== undefined && !sites.some(({ id }) => id === site)) problems.push(lacks(msg('the site'), site));
  if (lane && !lanes.some((each) => isNamed(each, lane)))
    problems.push(lacks(msg('the lane'), [lane.from, lane.to, lane.item, lane.mode].filter(Boolean).join(', ')));
  if (problems.length > 0) throw new CaseError(problems);
}

function isNamed({ from, to, item, mode }: Lane, named: Shock['lane']): boolean {
  if (from.site.id !== named?.from || to.site.id !== named.to) return false;
  return item.id === (named.item ?? item.id) && (named.mode === undefined || named.mode === (mode ?? null));
}

/** Keeps a plan's firm quantities as far as the shock allows, and plans the later periods again in knowledge of it. */
export async function stressPlan(
  setting: Setting,
  plan: Replay,
  shock: Shock,
  options: PlanOptions,
): Promise<Stress | NoPlan> {
  const budget = new TimeBudget(options.timeLimit);
  const further = (formulation: Formulation): void => keepShifts(formulation, plan);
  const commitments = { quantity: firmQuantities(plan), further, mayExceed: false };
  const before = await planKeeping(setting, commitments, { ...options, timeLimit: budget.left / 3 }, { start: plan });
  if (isNoPlan(before)) return NONE_IN_TIME;

  const [shocked, { chain: lenient }] = [variantOf(setting), variantOf(setting)];
  for (const chain of [shocked.chain, lenient]) applyShock(chain, shock);
  dropPromises(lenient);
  const after = await planKeeping(
    shocked,
    { ...commitments, lenient },
    { ...options, timeLimit: budget.left },
    { like: before.replay },
  );
  if (isNoPlan(after)) return after.status === 'infeasible' ? { ...after, message: NO_ROOM } : NONE_IN_TIME;
  return {
    before: serviceIn(before.replay),
    after: serviceIn(after.replay),
    cuts: cutsBetween(plan, after.replay),
    proven: before.proof.status === 'optimal' && after.proof.status === 'optimal',
  };
}

/** The shifts of the firm periods are booked, and are paid whatever comes. */
function keepShifts({ chain, model, shifts }: Formulation, { decisions }: Replay): void {
  for (const when of chain.decisionPoints.filter(({ scenario }) => !scenario)) {
    for (const subject of chain.resources) {
      const booked = decisions.shifts.get(subject, when.period);
      if (booked > 0) model.atLeast(shifts(subject, when.period), booked, { rule: 'agreedLimit', subject, when });
    }
  }
}

function applyShock(chain: Chain, { periods, demand = 0, site, lane: cut, route }: Shock): void {
  const hit = new Set(periods.map((label) => chain.periods.indexOf(label)));
  const isHit = (period: number): boolean => hit.has(period);
  const stop = (capacity: number, period: number): number => (isHit(period) ? 0 : capacity);
  for (const market of chain.markets) {
    market.demand = zip(chain.moments, market.demand).map(([{ period }, wanted]) => {
      // What is open from before the horizon is no forecast.
      const forecast = wanted - (period === 0 ? market.backlog : 0);
      return wanted + (isHit(period) ? demand * forecast : 0);
    });
  }
  for (const lane of chain.lanes) {
    const isCut = lane.from.site.id === site || isNamed(lane, cut) || (route !== undefined && lane.route === route);
    changeCapacity(chain, 'laneCapacity', lane, (capacity, period) =>
      (isCut && isHit(period)) || (lane.to.site.id === site && isHit(period + lane.leadTime)) ? 0 : capacity,
    );
  }
  const out = chain.sites.find(({ id }) => id === site);
  if (!out) return;
  changeCapacity(chain, 'outboundCapacity', out, stop);
  for (const { makers, purchases } of out.stocks) {
    for (const operation of makers) changeCapacity(chain, 'operationCapacity', operation, stop);
    for (const purchase of purchases)
      changeCapacity(chain, 'purchaseCapacity', purchase, (capacity, period) =>
        stop(capacity, period + purchase.leadTime),
      );
  }
}

/** Demand that must be met is lost instead, hard stock levels may be drawn on, and less than any floor may leave. */
function dropPromises({ markets, stocks, lanes, commitments }: Chain): void {
  waiveFloors(commitments);
  for (const lane of lanes) Object.assign(lane, { floor: lane.floor.map(() => 0) });
  for (const market of markets) if (market.unmet === 'forbidden') Object.assign(market, { unmet: 'lost' });
  for (const stock of stocks)
    Object.assign(stock, { floor: stock.floor.map(() => 0), safetyStockCost: stock.safetyStockCost ?? 0 });
}

function serviceIn(replay: Replay): Stressed {
  const { chain, unmet } = replay;
  const service = (companies: readonly Company[]): Service => {
    const outlets = chain.outlets.filter(({ site }) => companies.includes(site.company));
    const valueOf = (quantity: (market: Market, when: Moment) => number): number =>
      sumOf(outlets, ({ market, share, price }) =>
        sumOf(chain.moments, (when) => when.probability * share * during(price, when) * quantity(market, when)),
      );
    const wanted = valueOf(demandAt);
    const late = valueOf((market, when) => Math.min(demandAt(market, when), unmet.get(market, when.index)));
    return {
      profit: fromCents(toCents(profitOfAll(replay, companies))),
      fillRate: wanted > 0 ? Math.round(1e4 * (1 - late / wanted)) / 1e4 : null,
    };
  };
  return {
    ...service(chain.companies),
    companies: chain.companies.map((company) => ({ id: company.id, ...service([company]) })),
  };
}

function cutsBetween(plan: Replay, stressed: Replay): Cut[] {
  const { chain } = plan;
  const [planned, possible] = [firmQuantities(plan), firmQuantities(stressed)];
  const subjects = { purchases: chain.purchases, production: chain.operations, shipments: chain.lanes };
  return (['purchases', 'production', 'shipments'] as const).flatMap((decision) =>
    subjects[decision].flatMap((subject) =>
      chain.decisionPoints.flatMap(({ period, scenario }) => {
        const quantity = scenario ? 0 : tidy(planned(subject, period) - possible(subject, period));
        if (quantity <= NOTICED) return [];
        const message = inEachLanguage((language) => `${subject.label}: ${DECISIONS[decision][language]}`);
        return { decision, at: subject.ids, period: during(chain.periods, { period }), quantity, message };
      }),
    ),
  );
}
