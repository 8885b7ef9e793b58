import { lookupBy, zip } from '@chainplan/lists';
import {
  isNoPlan,
  type NoPlan,
  type Plan,
  type PlanOptions,
  type ReservationAdvice,
  suggestReservation,
  tidy,
} from '@chainplan/planning';
import { checkJoinedCase, type DefinitionData } from '@chainplan/tables';
import { withoutBands } from '../agreement/bands.js';
import { localPart } from '../agreement/ids.js';
import type { Snapshot } from '../agreement/snapshot.js';
import type { CaseLine } from '../views/line.js';
import { linesOf } from '../views/lines.js';
import type { PlanView } from '../views/view.js';

/** About the item and the partner of one of a member's lanes, in its own units. */
export interface ReservationQuestion {
  lineKey: string;
  firstPeriod: string;
  lastPeriod: string;
  shortfallPrice: number;
  without?: number | null;
}

export interface OwnAdvice extends ReservationAdvice, ReservationQuestion {
  /** The row for the definition, in the chain's units. Null if nothing is worth reserving. */
  commitment: DefinitionData['commitments'][number] | null;
}

/** `own` is the member's local snapshot, and `view` its part of a plan. So the answer rests on nothing that it cannot see. */
export async function adviceFor(
  own: Snapshot,
  code: string,
  view: PlanView,
  question: ReservationQuestion,
  options: PlanOptions,
): Promise<OwnAdvice | NoPlan> {
  const lines = lookupBy(linesOf(own, code), ({ line }) => line.key);
  const { line, at, factor } = lines.of(question.lineKey);
  const [partner, item, { firstPeriod: first, lastPeriod: last }] = [line.partner ?? '', at['item'] ?? '', question];
  const [end, seller, buyer] =
    line.kind === 'OUTBOUND' ? (['seller', code, partner] as const) : (['buyer', partner, code] as const);
  const terms = { seller, buyer, item, first, last, shortfallPrice: tidy(question.shortfallPrice * factor) };
  const sales = view.lines.flatMap((each) => (each.kind === 'OUTBOUND' ? rowsOf(lines.of(each.key), each, view) : []));
  const asker = { end, sales, without: (question.without ?? 0) / factor };
  const advice = await suggestReservation(checkJoinedCase(withoutBands(own)), terms, options, asker);
  if (isNoPlan(advice)) return advice;
  const { reserve, wanted, unreserved, levels } = advice;
  const inOwn = <Row extends { quantity: number }>(row: Row): Row => ({
    ...row,
    quantity: tidy(row.quantity * factor),
  });
  const row = { ...terms, id: `${localPart(item)} ${first}`, item: localPart(item), least: reserve, most: reserve };
  return {
    ...question,
    ...advice,
    reserve: tidy(reserve * factor),
    wanted: wanted.map(inOwn),
    unreserved: inOwn(unreserved),
    levels: levels.map((level) => ({ ...inOwn(level), taken: tidy(level.taken * factor) })),
    commitment: reserve > 0 ? row : null,
  };
}

function rowsOf({ at, factor }: CaseLine, line: PlanView['lines'][number], { periods }: PlanView): Plan['shipments'] {
  const lane = at as Record<'from' | 'to' | 'item', string>;
  const scenarios = line.scenarios.length > 0 ? line.scenarios : [{ scenario: null, quantities: line.quantities }];
  return scenarios.flatMap(({ scenario, quantities }) =>
    zip(periods, quantities).map(([period, quantity]) => ({ ...lane, period, scenario, quantity: quantity / factor })),
  );
}
