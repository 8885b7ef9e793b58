import { isSolved, solve, type SolveOptions, TimeBudget } from '@chainplan/solver';
import { buildChain } from '../chain/build-chain.js';
import {
  type Company,
  type CustomerOrder,
  joinsCompanies,
  type Lane,
  type Stock,
  type Subject,
  twinOf,
} from '../chain/chain.js';
import { lanesOf } from '../chain/transport.js';
import type { Replay } from '../evaluator/replay.js';
import { formulate } from '../model/formulate.js';
import { ANY, exactly, type Scope, wholeChain } from '../model/scope.js';
import { finder } from '../plan/plan.js';
import { type Hindrance, hindrancesOf } from './hindrances.js';
import { openIn } from './open.js';
import { holdService } from './service.js';

type Options = Pick<SolveOptions, 'solver' | 'signal' | 'timeLimit'>;

/**
 * What keeps an order from being on time: hindrances that are enough to lift, and of which none can be left out. After
 * them come, if time is left, the orders without which it would be on time too. It is empty if nothing is in the way, and undefined if
 * the search could not tell. For a `listener`, only its own part is planned, so no partner's figure bears on the answer.
 */
export async function whyLate(
  plan: Replay,
  order: CustomerOrder,
  listener: Company | undefined,
  options: Options,
): Promise<Hindrance[] | undefined> {
  const { chain, decisions } = plan;
  const budget = new TimeBudget(options.timeLimit);
  const ahead = chain.orders
    .filter((other) => other !== order && other.priority <= order.priority)
    .filter((other) => !listener || other.company === listener)
    .filter((other) => openIn(decisions, other, chain.periods.length - 1) < other.quantity)
    .sort((a, b) => b.priority - a.priority);
  let isSure = true;
  const suffices = async (lifted: readonly Hindrance[]): Promise<boolean> => {
    const held = ahead.filter((other) => !lifted.some(({ subject }) => subject === other));
    const timed = { ...options, timeLimit: budget.left };
    const answer =
      isSure && budget.left > 0 ? await canBeOnTime(plan, order, listener, held, lifted, timed) : undefined;
    isSure &&= answer !== undefined;
    return answer ?? false;
  };
  const among = async (all: Hindrance[]): Promise<Hindrance[]> => {
    const fewest = all.length > 0 && (await suffices(all)) ? await fewestOf(all, [], suffices) : [];
    return isSure ? fewest : [];
  };

  if (await suffices([])) return [];
  const causes = [
    ...(await among(hindrancesOf(chain, order, listener))),
    ...(await among(ahead.map((subject) => ({ kind: 'order', subject, way: [] })))),
  ];
  return causes.length > 0 ? causes : undefined;
}

/** Junker's QuickXplain: the fewest of `candidates` that suffice beside `given`, where all do and none do not. */
async function fewestOf<Each>(
  candidates: readonly Each[],
  given: readonly Each[],
  suffices: (some: readonly Each[]) => Promise<boolean>,
): Promise<Each[]> {
  if (candidates.length === 1) return [...candidates];
  const half = Math.ceil(candidates.length / 2);
  const neededOf = async (some: readonly Each[], beside: readonly Each[]): Promise<Each[]> =>
    beside.length > 0 && (await suffices([...given, ...beside])) ? [] : fewestOf(some, [...given, ...beside], suffices);
  const ofLater = await neededOf(candidates.slice(half), candidates.slice(0, half));
  return [...(await neededOf(candidates.slice(0, half), ofLater)), ...ofLater];
}

async function canBeOnTime(
  { chain: original, decisions }: Replay,
  order: CustomerOrder,
  listener: Company | undefined,
  held: readonly CustomerOrder[],
  lifted: readonly Hindrance[],
  options: Options,
): Promise<boolean | undefined> {
  const { source } = original;
  const ofKind = (kind: Hindrance['kind']): Subject[] =>
    lifted.flatMap((each) => (each.kind === kind ? each.subject : []));
  const bought = (ofKind('noSource') as Stock[]).map(({ site, item }) => ({ site: site.id, item: item.id }));
  const chain = buildChain({ ...source, purchases: [...source.purchases, ...bought] });
  for (const { subject, lift } of lifted)
    if (lift) Object.assign(finder<Subject>(chain[lift[0]])(subject.ids) ?? {}, lift[1]);

  const [more, less, roomy] = [ofKind('partner'), ofKind('soldToPartner'), ofKind('vehicles')];
  const isAmong = (lanes: readonly Subject[], twin: Lane): boolean => lanes.includes(twinOf(twin, original.lanes));
  for (const commitment of chain.commitments) {
    if (commitment.lanes.some((lane) => isAmong(ofKind('commitment'), lane))) commitment.most = Infinity;
    if (commitment.lanes.some((lane) => isAmong(less, lane))) commitment.least = 0;
  }
  // The room that is free in a partner's vehicles would tell of other shippers' loads.
  const hired = chain.routes.filter(({ company }) => listener && company.id !== listener.id).flatMap(lanesOf);
  for (const lane of hired) lane.size = 0;
  const shipped: Scope['shipped'] = (twin, when) => {
    const lane = twinOf(twin, original.lanes);
    const planned = decisions.shipped(lane, when);
    if (!joinsCompanies(lane)) return hired.includes(twin) && !roomy.includes(lane) ? { least: 0, most: planned } : ANY;
    if (more.includes(lane)) return ANY;
    return less.includes(lane) ? { least: 0, most: planned } : exactly(planned);
  };
  const scope = listener
    ? { members: new Set([twinOf(listener, chain.companies)]), outsiders: decisions, shipped }
    : wholeChain(chain);
  const formulation = formulate(chain, scope);
  const model = formulation.model.withSameRows();
  holdService(
    formulation,
    model,
    decisions,
    held.map((other) => twinOf(other, chain.orders)),
  );
  const subject = twinOf(order, chain.orders);
  model.atMost(formulation.open(subject, order.due), 0, { rule: 'orderService', subject, when: { period: order.due } });
  const result = await solve(model, { ...options, oneThread: true });
  return isSolved(result) || (result.status === 'infeasible' ? false : undefined);
}
