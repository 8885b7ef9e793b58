import { lookupBy } from '@chainplan/lists';
import type { Api } from '../api/client';
import type { Ask, CountedPage } from '../api/paged';
import { type LineFilter, type PlanLine, readLines } from '../lines/lines';
import type { View } from '../lines/view';
import type { Proposal } from './outcome';

export interface Compared {
  proposal: Proposal;
  baseline: View;
  proposed: View;
}

/** A line of a proposal, beside the same line of the baseline. */
export interface Pair {
  key: string;
  proposalId: string;
  now: PlanLine;
  before: PlanLine;
}

/** `largest` measures the change from the baseline. */
export async function readPairs(api: Api, proposal: Proposal, asked: LineFilter & Ask): Promise<CountedPage<Pair>> {
  const { id, baselineId } = proposal;
  const page = await readLines(api, id, { ...asked, against: asked.largest && baselineId });
  const keys = page.nodes.map(({ key }) => key);
  const baseline = keys.length > 0 ? (await readLines(api, baselineId, { keys, first: keys.length })).nodes : [];
  const before = lookupBy(baseline, ({ key }) => key);
  return {
    ...page,
    nodes: page.nodes.map((now) => ({ key: now.key, proposalId: id, now, before: before.of(now.key) })),
  };
}
