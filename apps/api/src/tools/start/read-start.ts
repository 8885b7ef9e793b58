import { type DataProposal, proposeData } from '@chainplan/business';
import {
  type Finding,
  grainOf,
  type ListsReading,
  openFiles,
  readErpLists,
  Report,
  type Sheet,
  usualFactor,
} from '@chainplan/sheets';
import { CALENDARS, CaseError, companyTables, noCompanyData, msg, type PeriodUnit, type Text } from '@chainplan/tables';
import { dataRules } from '../../core/data/datasets.js';
import { planEdit, type TableChange } from '../../core/tables/edit.js';
import type { Start } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { found, Refusal } from '../../platform/refusals/refusal.js';
import { SALES_RULES } from '../sales/sales.js';
import type { Settings } from './decisions.js';
import { ALREADY_SAVED } from './starts.js';

export interface StartReading extends ListsReading {
  start: Start;
  settings: Settings;
  proposal: DataProposal;
  lastSale?: string;
  problems: Finding[];
  notes: Finding[];
  /** Why the rows that are kept could not be saved together. */
  conflicts: Text[];
}

const HORIZONS = { MONTH: 6, WEEK: 13, DAY: 28 };

/** The last day of a day, a week, a month, a quarter or a year. */
function endOf(label: string): Date {
  const [year, part] = [Number(label.slice(0, 4)), Number(label.slice(5).replace('Q', ''))];
  const grain = grainOf(label);
  if (grain === 'day') return new Date(label);
  if (grain === 'week') return new Date(CALENDARS.WEEK.lastDay(label));
  return new Date(Date.UTC(year, grain === 'year' ? 12 : grain === 'quarter' ? 3 * part : part, 0));
}

function periodAfter(lastSale: string | undefined, unit: PeriodUnit): string {
  const { shift, periodAt } = CALENDARS[unit];
  return shift(periodAt(lastSale && /^2[0-8]/.test(lastSale) ? endOf(lastSale) : new Date()), 1);
}

export function changesOf({ tables }: DataProposal): TableChange<keyof typeof companyTables>[] {
  return [...tables].map(([table, upsert]) => ({ table, upsert, remove: [], replace: false }));
}

export function salesOf({ sales }: DataProposal): TableChange {
  return { table: 'sales', upsert: sales, remove: [], replace: false };
}

function conflictsIn(proposal: DataProposal, periodUnit: PeriodUnit): Text[] {
  if (!proposal.tables.has('items')) return [msg('There is no item to plan. Add a file that names some.')];
  try {
    planEdit<string>(noCompanyData(), changesOf(proposal), dataRules({ periodUnit }));
    planEdit<string>({ sales: [] }, [salesOf(proposal)], SALES_RULES);
    return [];
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return error.details.problems?.map(({ message }) => message) ?? [error.text];
  }
}

async function sheetsOf({ reader }: Actor, report: Report): Promise<Sheet[]> {
  const files = await reader.startFile.findMany({ orderBy: { name: 'asc' } });
  try {
    return await openFiles(files.map(({ name, base64 }) => ({ name, bytes: Buffer.from(base64, 'base64') })));
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    report.problems.push(...error.problems);
    return [];
  }
}

/** What the files and the planner's decisions come to. */
export async function readStart(actor: Actor): Promise<StartReading> {
  const start = found(await actor.reader.start.findFirst());
  if (start.cycleId) throw ALREADY_SAVED;
  const { choices, settings: given, ...replies } = start.decisions;
  const report = new Report();
  const reading = readErpLists(
    await sheetsOf(actor, report),
    { ...choices, askInDoubt: true },
    report,
    given.periodUnit,
  );
  const lastSale =
    reading.lists.sales.reduce((last, { period = '' }) => (period > last ? period : last), '') || undefined;
  const { periodUnit } = reading;
  const settings = {
    name: actor.company.name,
    currency: reading.currency?.code ?? '',
    startPeriod: periodAfter(lastSale, periodUnit),
    horizon: HORIZONS[periodUnit],
    ...given,
    periodUnit,
  };
  const proposal = proposeData(reading.lists, { ...replies, periodUnit }, usualFactor);
  const { problems, notes } = report;
  return {
    ...reading,
    start,
    settings,
    proposal,
    lastSale,
    problems,
    notes,
    conflicts: conflictsIn(proposal, periodUnit),
  };
}
