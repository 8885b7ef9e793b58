import { checkFit, describeLine, type Doubt, doubtsAboutData, plannedDays } from '@chainplan/cycle';
import { at } from '@chainplan/lists';
import {
  type CompanyData,
  type CompanyTableName,
  companyTables,
  inEachLanguage,
  keyFields,
  type Problem,
  quote,
  type Text,
} from '@chainplan/tables';
import type { Actor } from '../../platform/app/actor.js';
import { found } from '../../platform/refusals/refusal.js';
import { participantOf, WHOLE_CYCLE } from '../cycles/change.js';
import { termsOf } from '../cycles/terms.js';
import { companyStore } from '../tables/store.js';
import { findDataset } from './datasets.js';
import type { PlannedDaysType } from './planned-days.js';

export interface Finding {
  table: CompanyTableName;
  field?: string;
  message: Text;
}

export interface Review {
  problems: Finding[];
  warnings: Finding[];
  doubts: Doubt[];
  otherWarnings: Finding[];
  days?: PlannedDaysType;
  rowCounts: { table: CompanyTableName; count: number }[];
}

/** Compares a dataset with the definition of its chain's current cycle and, if it fits, looks for what is silly in it. */
export async function reviewData(actor: Actor, id: string): Promise<Review> {
  const { reader, company } = actor;
  const { chainId } = await findDataset(actor, id);
  const cycle = found(
    await reader.cycle.findFirst({ where: { chainId }, orderBy: { number: 'desc' }, include: WHOLE_CYCLE }),
  );
  const data = await companyStore.read(reader, id);
  const [terms, { code }] = [await termsOf(reader, cycle), participantOf(cycle, company.id)];
  const { problems, warnings } = checkFit(terms, code, data);
  const doubts = problems.length > 0 ? [] : doubtsAboutData(terms, code, data);
  const days = problems.length > 0 ? undefined : plannedDays(terms, code, data);
  const others = warnings.filter((warning) => !isToldBy(doubts, warning));
  return {
    problems: problems.map((problem) => asFinding(problem, data)),
    warnings: warnings.map((warning) => asFinding(warning, data)),
    doubts,
    otherWarnings: others.map((warning) => asFinding(warning, data)),
    days: days && { ...days, leadTimes: days.leadTimes.map((each) => ({ ...each, name: describeLine(each.line) })) },
    rowCounts: companyStore.names.map((table) => ({ table, count: data[table].length })),
  };
}

/** Demand without an outlet, or without figures, is a warning and a doubt alike. */
function isToldBy(doubts: Doubt[], { table, field }: Problem): boolean {
  if (table !== 'demands') return false;
  if (field === 'quantity') return doubts.some(({ kind }) => kind === 'endsEarly');
  return doubts.some(({ kind, places }) => kind === 'noSource' && places.some((place) => place.table === 'outlets'));
}

/** Stored rows have no numbers, so a row is named by its key. */
export function asFinding({ table: name, row, field, cause }: Problem, data: CompanyData): Finding {
  const table = name as CompanyTableName;
  const values: Record<string, unknown> = row ? at<Record<string, unknown>>(data[table], row - 1) : {};
  const key = keyFields(companyTables[table]).flatMap((each) =>
    values[each] === undefined ? [] : quote(values[each]),
  );
  return {
    table,
    field,
    message: inEachLanguage(
      (language) => `${[companyTables[table].label[language], ...key].join(', ')}: ${cause[language]}`,
    ),
  };
}
