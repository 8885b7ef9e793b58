import { lookupBy } from '@chainplan/lists';
import type { Api } from '../api/client';
import type { Ask, CountedPage } from '../api/paged';
import { type LineFilter, type PlanLine, readLines } from '../lines/lines';
import type { Words } from '../language/words';
import type { View } from '../lines/view';
import type { Proposal } from './outcome';

export interface Compared {
  proposal: Proposal;
  baseline: View;
  proposed: View;
}

/** The plan that is set against the baseline: the proposal, unless signed deals stand in its place. */
export function comparedIdOf({ id, withDeals }: Proposal): string {
  return withDeals?.id ?? id;
}

export function comparedNameOf({ lapsed, withDeals }: Proposal, { t }: Words): string {
  if (withDeals) return t('With the deals');
  return lapsed ? t('Not agreed##a proposal') : t('Proposal');
}

/** A line of a proposal, beside the same line of the baseline. */
export interface Pair {
  key: string;
  planId: string;
  now: PlanLine;
  before: PlanLine;
}

/** `largest` measures the change from the baseline. */
export async function readPairs(api: Api, proposal: Proposal, asked: LineFilter & Ask): Promise<CountedPage<Pair>> {
  const [id, { baselineId }] = [comparedIdOf(proposal), proposal];
  const page = await readLines(api, id, { ...asked, against: asked.largest && baselineId });
  const keys = page.nodes.map(({ key }) => key);
  const baseline = keys.length > 0 ? (await readLines(api, baselineId, { keys, first: keys.length })).nodes : [];
  const before = lookupBy(baseline, ({ key }) => key);
  return {
    ...page,
    nodes: page.nodes.map((now) => ({ key: now.key, planId: id, now, before: before.of(now.key) })),
  };
}
