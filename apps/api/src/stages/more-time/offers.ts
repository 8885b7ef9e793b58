import { at } from '@chainplan/lists';
import { msg, type Text } from '@chainplan/tables';
import { whyOutdated } from '../../core/plans/outdated.js';
import { latestPlan, uncounteredProposal } from '../../core/plans/plans.js';
import { ACTIVE } from '../../core/runs/run.js';
import { limitOf } from '../../core/solves/run-time.js';
import type { SolveState } from '../../core/solves/cancel.js';
import type { Cycle, Plan } from '../../generated/client.js';
import type { Transaction } from '../../platform/database/database.js';
import type { Settings } from '../../platform/settings/settings.js';
import { isNoticeGiven, UNDER_NOTICE } from '../deals/conclusion.js';
import type { LocalInput } from '../local-plan/local-plan.js';
import type { CounterInput } from '../negotiation/new-version.js';

/** What more time can be asked for: a plan, or a solve that has failed. */
export type Subject = { plan: Plan; failed?: undefined } | { plan?: undefined; failed: SolveState };

/** The solve to go on with, and the limit of its next run. */
export interface Offer {
  solve: SolveState;
  seconds: number;
}

/** Why there is none, with the run that has been given the time if one is under way. */
export interface NoOffer {
  why: Text;
  running?: SolveState;
}

interface Asking {
  db: Transaction;
  settings: Settings;
  cycle: Cycle;
  companyId: string;
}

/** Each run has this many times the limit of the last, up to the operator's. */
const GROWTH = 2;
/** A new version voids acceptances, so no member can ask for one without end. */
const MOST_IN_NEGOTIATION = 3;

const NO_USE = { why: msg('More time would not change this.') };
const MOVED_ON = { why: msg('The cycle has moved on since this was solved.') };

/** The one place that knows where more time can help, for the button and for the step behind it. */
export async function offerFor(asking: Asking, { plan, failed }: Subject): Promise<Offer | NoOffer> {
  const found = failed ? await ofFailure(asking, failed) : await ofPlan(asking, plan);
  if ('why' in found) return found;
  const { db, cycle, settings } = asking;
  // Runs that gave nothing better count too.
  const tries = plan
    ? await db.solve.findMany({ where: { cycleId: cycle.id, planId: plan.id, status: 'FAILED' } })
    : [];
  const last = Math.max(...[found, ...tries].map((each) => limitOf(each, cycle, settings)));
  const seconds = Math.min(GROWTH * last, settings.solveSeconds);
  return cycle.stage === 'NEGOTIATION' ? inNegotiation(asking, { solve: found, seconds }) : { solve: found, seconds };
}

async function ofPlan(asking: Asking, plan: Plan): Promise<SolveState | NoOffer> {
  const { db, cycle } = asking;
  const { id, kind, cycleId, ownerId } = plan;
  if (kind !== 'LOCAL' && kind !== 'PROPOSAL') return NO_USE;
  if (kind === 'PROPOSAL' ? cycle.stage !== 'NEGOTIATION' : !(await plansAlone(asking))) return MOVED_ON;
  // A counter rests on the joint solve's baseline and shares, so those come first.
  const joint = plan.counteredBy ? await uncounteredProposal(db, cycleId) : plan;
  const made = await db.solve.findMany({ where: { id: { in: [joint.solveId, plan.solveId] }, isCutShort: true } });
  const solve = made.find((each) => each.id === joint.solveId) ?? made[0];
  if (!solve) return NO_USE;
  const running = await db.solve.findFirst({ where: { cycleId, planId: id, seconds: { not: null }, status: ACTIVE } });
  if (running) return underWay(running);
  const latest = await latestPlan(db, { cycleId, kind, ownerId, datasetId: plan.datasetId });
  if (latest?.id !== id) return { why: msg('A later plan has replaced this one.') };
  const why = kind === 'LOCAL' && (await whyStale(asking, plan));
  return why ? { why } : solve;
}

async function ofFailure(asking: Asking, failed: SolveState): Promise<SolveState | NoOffer> {
  const { db, cycle } = asking;
  const { id, cycleId, kind, companyId } = failed;
  // Where it was to better a plan, that plan has the offer.
  if (failed.status !== 'FAILED' || !failed.isCutShort || failed.planId) return NO_USE;
  if (failed.createdAt < cycle.stageSince) return MOVED_ON;
  const own = kind === 'JOINT' ? {} : { companyId };
  const latest = await db.solve.findFirstOrThrow({ where: { cycleId, kind, ...own }, orderBy: { id: 'desc' } });
  const isGoingOn = latest.seconds !== null && !latest.planId && ACTIVE.in.includes(latest.status);
  if (latest.id !== id) return isGoingOn ? underWay(latest) : MOVED_ON;
  if (kind === 'JOINT') return failed;
  if (kind === 'LOCAL') {
    const why = await whyStale(asking, { ...(await partOfInput<LocalInput, 'source'>(db, id, 'source')), number: 0 });
    return why ? { why: msg('The data or the definition has changed since. Solve again.') } : failed;
  }
  if (kind !== 'COUNTER' && kind !== 'TRIAL') return NO_USE;
  const proposal = await latestPlan(db, { cycleId, kind: 'PROPOSAL' });
  return proposal?.id === (await partOfInput<CounterInput, 'proposalId'>(db, id, 'proposalId')) ? failed : MOVED_ON;
}

async function inNegotiation({ db, cycle, companyId }: Asking, offer: Offer): Promise<Offer | NoOffer> {
  // Members need at least as long again, to answer what it finds.
  if (cycle.deadline && Date.now() + 2 * offer.seconds * 1000 > cycle.deadline.getTime())
    return { why: msg('The deadline is too near for another search.') };
  if (offer.solve.kind === 'TRIAL') return offer;
  if (offer.solve.kind === 'JOINT' && isNoticeGiven(await db.participant.findMany({ where: { cycleId: cycle.id } })))
    return { why: UNDER_NOTICE };
  if (await db.solve.count({ where: { cycleId: cycle.id, kind: 'COUNTER', status: ACTIVE } }))
    return { why: msg('Another counter is being solved. Wait for its result.') };
  const asked = await db.solve.count({
    where: {
      ...{ cycleId: cycle.id, companyId, kind: { in: ['JOINT', 'COUNTER'] }, seconds: { not: null } },
      ...{ createdAt: { gt: cycle.stageSince }, status: { not: 'CANCELLED' } },
    },
  });
  if (asked < MOST_IN_NEGOTIATION) return offer;
  const most = MOST_IN_NEGOTIATION;
  return {
    why: msg('Your company has asked for more time {most} times, which is the most in a negotiation.', { most }),
  };
}

function underWay(running: SolveState): NoOffer {
  return { why: msg('It has been given more time, and is being solved.'), running };
}

async function plansAlone({ db, cycle: { id, stage } }: Asking): Promise<boolean> {
  return stage === 'DEFINITION'
    ? (await db.participant.count({ where: { cycleId: id } })) === 1
    : stage === 'LOCAL_PLAN';
}

async function whyStale({ db, cycle }: Asking, plan: Parameters<typeof whyOutdated>[0]): Promise<Text | null> {
  return whyOutdated(plan, cycle, await db.dataset.findFirst({ where: { id: plan.datasetId ?? '' } }));
}

/** The whole of an input may be many megabytes. */
async function partOfInput<Input, Key extends keyof Input & string>(
  db: Transaction,
  solveId: string,
  key: Key,
): Promise<Input[Key]> {
  const rows = await db.$queryRaw<{ part: Input[Key] }[]>`
    SELECT input -> ${key}::text AS part FROM "SolveInput" WHERE "solveId" = ${solveId}`;
  return at(rows, 0).part;
}
