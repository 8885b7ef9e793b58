import type { DataProposal } from '@chainplan/business';
import { groupBy } from '@chainplan/lists';
import { CALENDARS, companyTables, erpLists, type Fields, msg, nameKey, type Text } from '@chainplan/tables';
import { describeTable } from '../../core/tables/describe.js';
import type { Actor } from '../../platform/app/actor.js';
import { describeLayout, withMessage } from '../files/preview-import.js';
import { mappingsIn } from './decisions.js';
import { readStart, type StartReading } from './read-start.js';

/** Of each table, and of each list of remarks. */
const MOST_SHOWN = 100;

type Row = DataProposal['rows'][number];

function show(row: Row): object {
  const fields: Fields = companyTables[row.table].fields;
  const figures = Object.entries(row.figures).map(([field, figure]) => ({
    isAssumed: false,
    ...figure,
    label: fields[field]?.label,
  }));
  return { ...row, figures };
}

function warningsOf({ proposal, settings, lastSale, currency, unread }: StartReading): Text[] {
  const { periodUnit, startPeriod } = settings;
  const isPast = startPeriod < CALENDARS[periodUnit].periodAt(new Date());
  const hasStock = proposal.rows.some(({ figures }) => 'initial' in figures);
  const isOther = currency && currency.code !== settings.currency;
  return [
    ...(lastSale
      ? []
      : [
          msg(
            'No file holds sales, so there is nothing to forecast. Add your invoices, or enter the demand later under Data.',
          ),
        ]),
    ...(isPast
      ? [
          msg('The plan starts in the past, in {startPeriod}. Its opening stock is that of your files.', {
            startPeriod,
          }),
        ]
      : []),
    ...(isOther
      ? [
          msg('{sheet} has amounts in {code}, and no figure is converted.', {
            sheet: currency.sheet,
            code: currency.code,
          }),
        ]
      : []),
    ...(hasStock ? [] : [msg('No file gives a stock, so the plan starts with none.')]),
    ...unread,
    ...proposal.warnings,
  ];
}

/** With `search`, only the rows whose names hold it are listed. */
export async function previewStart(actor: Actor, search: string): Promise<object> {
  const reading = await readStart(actor);
  const { start, settings, proposal, lists, layouts, problems, notes, conflicts } = reading;
  const { decimal, dateOrder, year } = start.decisions.choices;
  const byTable = groupBy(proposal.rows, ({ table }) => table);
  const isSought = (row: Row): boolean => nameKey(row.name).includes(nameKey(search)) || row.name.includes(search);
  // What stops the start comes first, and then what has no figure at all.
  const urgency = ({ isRequired, assumed }: DataProposal['gaps'][number]): number =>
    isRequired ? 0 : assumed === undefined ? 1 : 2;
  return {
    revision: start.revision,
    lists: Object.entries(erpLists).map(([name, list]) => describeTable(name, list)),
    layouts: layouts.map((layout) => describeLayout(layout, mappingsIn(start.decisions))),
    decimal,
    dateOrder,
    year,
    problems: problems.map((problem) => withMessage(problem, erpLists)),
    notes: notes.map((note) => withMessage(note, erpLists)),
    settings,
    currencyFrom: reading.currency?.sheet,
    lastSale: reading.lastSale,
    salesLines: lists.sales.length,
    conflicts: conflicts.slice(0, MOST_SHOWN),
    warnings: warningsOf(reading).slice(0, MOST_SHOWN),
    matches: proposal.matches.slice(0, 10 * MOST_SHOWN),
    gaps: proposal.gaps
      .toSorted((a, b) => urgency(a) - urgency(b))
      .map((gap) => ({ isPercent: false, isRequired: false, ...gap })),
    tables: Object.entries(companyTables).flatMap(([table, { label }]) => {
      const rows = byTable.get(table as Row['table']);
      if (!rows) return [];
      const sought = rows.filter(isSought);
      const kept = proposal.tables.get(table as Row['table'])?.length ?? 0;
      return { table, label, kept, found: sought.length, rows: sought.slice(0, MOST_SHOWN).map(show) };
    }),
  };
}
