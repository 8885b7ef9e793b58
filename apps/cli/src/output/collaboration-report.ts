import type { Collaboration, SharingRule } from '@chainplan/planning';
import type { ChainCase } from '@chainplan/tables';
import { heading, money, percent, printable, table } from './format.js';
import { statusLine } from './plan-report.js';

const RULES: Record<SharingRule, string> = {
  equal: 'in equal parts',
  proportional: 'by operating costs in the baseline',
  weights: 'by the weights in the companies table',
  shapley: 'by Shapley value: what each company adds, on average, to the groups it could join',
  nucleolus: 'by the nucleolus: the least satisfied group is as well off as it can be',
};

export function collaborationReport(chainCase: ChainCase, result: Collaboration): string[] {
  const { baseline, joint, gain, companies } = result;
  const growth = baseline.objective > 0 ? ` (${percent(gain / baseline.objective)})` : '';
  const rounds = baseline.settled
    ? `every order is confirmed in round ${baseline.rounds}`
    : `after ${baseline.rounds} rounds, the orders that can be met stand`;
  const summary = [
    heading(chainCase),
    `Alone:    Profit ${money(baseline.objective)}: ${rounds}.`,
    `Together: ${statusLine(joint)}`,
    `Gain:     ${money(gain)}${growth}`,
  ];
  const rows = companies.map(({ name, ...amounts }) => [
    name,
    ...[amounts.baseline, amounts.joint, amounts.compensation, amounts.final, amounts.share].map(money),
  ]);
  const totals = ['Chain', ...[baseline.objective, joint.objective, 0, joint.objective, gain].map(money)];
  return [
    summary.join('\n'),
    table(['Company', 'Baseline', 'Joint plan', 'Compensation', 'Final', 'Better off by'], [...rows, totals]),
    sharingNotes(result).join('\n'),
  ];
}

function sharingNotes({ rule, sharing, companies, baseline }: Collaboration): string[] {
  const { method, error, groups, unprovenGroups, leavers, stable } = sharing;
  const names = companies.filter(({ id }) => leavers?.companies.includes(id)).map(({ name }) => printable(name));
  const notes = [
    'A positive compensation is received, and a negative one paid.',
    method === 'none' && (rule === 'shapley' || rule === 'nucleolus')
      ? 'Time ran out before enough groups were valued, so the gain is shared in equal parts.'
      : `The gain is shared ${RULES[rule]}.`,
    method === 'sampled' &&
      error > 0 &&
      `${groups} groups were sampled, so a share may be off by about ${money(error)}.`,
    !baseline.proven && 'The time limit cut the baseline short, so the gain may be overstated.',
    unprovenGroups > 0 && `${unprovenGroups} groups were not solved to the end, so their worth may be understated.`,
    leavers
      ? `A group would do better by leaving: ${names.join(', ')} could gain ${money(leavers.worth)} on their own, and get ${money(leavers.share)}.`
      : stable === null
        ? 'Whether some group would do better by leaving is not known.'
        : `No ${method === 'sampled' ? 'sampled ' : ''}group would do better by leaving.`,
  ];
  return notes.filter((note) => note !== false);
}
