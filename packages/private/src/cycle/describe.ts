import { marketsOf, type Snapshot, type Terms } from '@chainplan/cycle';
import { append, type Some, zip } from '@chainplan/lists';
import { buildChain } from '@chainplan/planning';
import type { Account, Answer, LocalPlan, Request } from '../messages.js';
import { type SharedQuantity, sharedQuantities } from '../shared-quantities.js';
import type { MemberAgent } from './member-agent.js';

// These write down what is sent, for the member's own log. Every number of a message is in its lines, unrounded.

const ASKED = {
  order: 'Orders and confirmations',
  propose: 'A proposal',
  deliver: 'Deliveries for fixed quantities',
  value: 'The value of a plan',
};

export async function describeAnswer(
  agent: MemberAgent,
  request: Request,
  answer: Answer | Account,
): Promise<string[]> {
  const later = 'after' in request && request.after ? ', for the periods after the firm ones' : '';
  const title = 'account' in request ? 'The figures for the settlement' : ASKED[request.question.ask] + later;
  if ('cannot' in answer) return [title, 'It cannot be done.'];
  const doubt = 'doubt' in answer ? [`The solver leaves at most this much unproven: ${answer.doubt}`] : [];
  if ('change' in answer) return [title, `Profit against the baseline: ${answer.change}`, ...doubt];
  if ('carried' in answer)
    return [
      title,
      `Profit against the baseline, in the firm periods: ${answer.firmChange}`,
      `What they carry forward, against the baseline: ${answer.carried}`,
    ];
  const { shared, periods } = await agent.subjectOf(request);
  const lumpy = 'lumpy' in answer ? [`Has setups, lots or fixed costs: ${answer.lumpy ? 'yes' : 'no'}`] : [];
  const promises = 'promises' in answer && answer.promises ? bySubject(shared, periods, answer.promises) : [];
  return [
    title,
    ...bySubject(shared, periods, answer.quantities),
    ...promises.map((line) => `Can ship at most, on ${line}`),
    ...lumpy,
    ...doubt,
  ];
}

export function describeLocalPlan(terms: Terms, code: string, { chainCase }: Snapshot, sent: LocalPlan): string[] {
  const forecasts = zip(marketsOf(terms, code), sent.forecasts).flatMap(([{ customer, item }, forecast]) =>
    forecast.map((quantities, s) => {
      const scenario = terms.tables.scenarios[s]?.id;
      const cells = quantities.map((quantity, period) => `${terms.periods[period]} ${quantity}`);
      return `Forecast of ${customer}, ${item}${scenario ? ` (${scenario})` : ''}: ${cells.join('; ')}`;
    }),
  );
  const shared = sharedQuantities(buildChain(chainCase), code);
  return ['The local plan', ...bySubject(shared, terms.periods, sent.shipments), ...forecasts];
}

function bySubject(
  shared: readonly SharedQuantity[],
  periods: readonly string[],
  quantities: readonly (number | null)[],
): string[] {
  const lines = new Map<string, Some<string>>();
  shared.forEach((each, slot) => {
    if (quantities[slot] === null) return;
    const label = ('lane' in each ? each.lane : each.market).label.replace(', */', ', ');
    const scenario = each.when.scenario?.id;
    append(lines, label, `${periods[each.when.period]}${scenario ? ` (${scenario})` : ''} ${quantities[slot]}`);
  });
  return [...lines].map(([label, cells]) => `${label}: ${cells.join('; ')}`);
}
