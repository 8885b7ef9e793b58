import { DEFAULT_GAP, type Progress } from '@chainplan/solver';
import { proofOf } from '../proof.js';
import { type Awarded, findAwards, type NotAwarded, type StudyOptions } from './award.js';
import { Draft } from './draft.js';
import { Formulation } from './formulate.js';
import type { Tender } from './tender.js';

/** With more choices than this, a solver left to itself finds good awards late, or never. */
const MANY_CHOICES = 700;

/**
 * The awards of least cost. On a large tender, one thread works on the whole, and so on the bound. Another drafts
 * awards and improves them part by part; if time is left after that, it searches the whole from them.
 */
export async function cheapestAwards(tender: Tender, options: StudyOptions): Promise<Awarded | NotAwarded> {
  const whole = new Formulation(tender);
  if (whole.choices.size <= MANY_CHOICES) return findAwards(whole, options);

  const { gap = DEFAULT_GAP } = options;
  const enough = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, enough.signal]) : enough.signal;
  const draft = new Draft(tender, { ...options, signal });
  let cost: number | null = null;
  let bound: number | null = null;
  const note = (search: Pick<Progress, 'bound'> & Partial<Progress>): void => {
    if (search.bound !== null) bound = Math.max(bound ?? 0, search.bound);
    const costs = [cost, search.objective, draft.replay?.cost].filter((each) => typeof each === 'number');
    if (costs.length > 0) cost = Math.min(...costs);
  };
  const onProgress = (search: Progress): void => {
    note(search);
    options.onProgress?.({ objective: cost, bound, gap: cost === null ? null : proofOf(cost, bound, gap).gap });
    if (draft.replay && proofOf(draft.replay.cost, bound, gap).status === 'optimal') enough.abort();
  };
  const search = async (): Promise<Awarded | NotAwarded> => {
    const start = draft.startFor(whole);
    const found = await findAwards(whole, { ...options, signal, start, timeLimit: draft.budget.left, onProgress });
    note('proof' in found ? found.proof : found);
    enough.abort();
    return found;
  };
  const fromDraft = async (): Promise<Awarded | NotAwarded | undefined> => {
    await draft.improve(await draft.settle());
    return draft.replay && !signal.aborted && draft.budget.left > 0 ? search() : undefined;
  };
  const results = await Promise.all([search(), fromDraft()]);
  const replays = [draft.replay, ...results.map((found) => (found && 'replay' in found ? found.replay : undefined))];
  const [replay] = replays.filter((each) => each !== undefined).sort((a, b) => a.cost - b.cost);
  return replay ? { replay, proof: proofOf(replay.cost, bound, gap) } : results[0];
}
