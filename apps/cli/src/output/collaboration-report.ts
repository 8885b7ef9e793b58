import type { Collaboration, SharingRule } from '@chainplan/planning';
import type { ChainCase, Language } from '@chainplan/tables';
import { changesReport } from './changes-report.js';
import { heading, money, percent, printable, table } from './format.js';
import { orderReport } from './order-report.js';
import { doubtOnPromises, statusLine } from './plan-report.js';
import { transportComparison, transportReport } from './transport-report.js';

const RULES: Record<SharingRule, string> = {
  equal: 'in equal parts',
  proportional: 'by operating costs in the baseline',
  weights: 'by the weights in the companies table',
  shapley: 'by Shapley value: what each company adds, on average, to the groups it could join',
  nucleolus: 'by the nucleolus: the least satisfied group is as well off as it can be',
};

export function collaborationReport(chainCase: ChainCase, result: Collaboration, language: Language): string[] {
  const { baseline, joint, gain, companies, withheld } = result;
  const growth = baseline.objective > 0 ? ` (${percent(gain / baseline.objective)})` : '';
  const summary = [
    heading(chainCase),
    `Alone:    Profit ${money(baseline.objective)}: ${howOrdersEnded(baseline)}.`,
    `Together: ${withheld ? `The same plan.${doubtOnPromises(joint)}` : statusLine(joint)}`,
    `Gain:     ${money(gain)}${withheld ? '' : growth}${rangeOf(result)}`,
    ...(chainCase.minimumGain ? [`Minimum:  ${money(chainCase.minimumGain)}`] : []),
  ];
  const rows = companies.map(({ name, ...amounts }) => [
    name,
    ...[amounts.baseline, amounts.joint, amounts.compensation, amounts.final, amounts.share].map(money),
  ]);
  const totals = ['Chain', ...[baseline.objective, joint.objective, 0, joint.objective, gain].map(money)];
  return [
    summary.join('\n'),
    table(['Company', 'Baseline', 'Joint plan', 'Compensation', 'Final', 'Better off by'], [...rows, totals]),
    ...changesReport(result),
    ...(withheld
      ? transportReport(chainCase, joint.plan, language)
      : transportComparison(chainCase, baseline.plan, joint.plan, language)),
    ...orderReport(joint.customerOrders),
    [...result.warnings.map((warning) => warning[language]), ...(withheld ? [] : sharingNotes(result))].join('\n'),
  ];
}

function howOrdersEnded({ settled, rounds, doubt }: Collaboration['baseline']): string {
  if (settled) return `every order is confirmed in round ${rounds}`;
  const end = doubt === null ? `time ran out in round ${rounds}, and` : `after ${rounds} rounds,`;
  return `${end} the orders that can be met stand`;
}

function rangeOf({ gain, gainLow, gainHigh, baseline }: Collaboration): string {
  if (baseline.doubt === null) return '. The true gain is not known.';
  if (gainLow === gainHigh) return gain === gainLow ? '' : `. Planning together would gain ${money(gainLow)}.`;
  return `. Allowing for the gaps, it lies between ${money(gainLow)} and ${money(gainHigh)}.`;
}

function sharingNotes({ sharing, companies }: Collaboration): string[] {
  const { rule, method, error, groups, leavers, stable } = sharing;
  const names = companies.filter(({ id }) => leavers?.companies.includes(id)).map(({ name }) => printable(name));
  const notes = [
    'A positive compensation is received, and a negative one paid.',
    `The gain is shared ${RULES[rule]}.`,
    method === 'sampled' &&
      error > 0 &&
      `${groups} groups were sampled, so a share may be off by about ${money(error)}.`,
    leavers
      ? `A group would do better by leaving: ${names.join(', ')} could gain ${money(leavers.worth)} on their own, and get ${money(leavers.share)}.`
      : stable === null
        ? 'Whether some group would do better by leaving is not known.'
        : `No ${method === 'sampled' ? 'sampled ' : ''}group would do better by leaving.`,
  ];
  return notes.filter((note) => note !== false);
}
