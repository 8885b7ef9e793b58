import { type AnyRow, featuresIn, type Tables } from '@chainplan/tables';
import type { Sheet } from '../cells.js';
import type { Choices, SheetLayout } from '../choices.js';
import { describeLayouts } from '../layout/describe.js';
import type { Report } from '../report.js';
import { Spelling } from '../spelling/spelling.js';
import { type Codes, LISTS } from './codes.js';
import { type Examples, withoutExamples } from './example-rows.js';
import { keepingDays } from './lead-days.js';
import { mapSheets } from './map-sheets.js';
import type { ReadRow } from './read-row.js';
import { RowReader } from './read-rows.js';
import { calendarTimeline, type PlanGrain } from './timeline.js';

export interface DatedReading {
  rows: Record<string, ReadRow[]>;
  layouts: SheetLayout[];
  /** A row for each item and site that the rows name, and that neither the files nor the data list. */
  implied: Record<string, ReadRow[]>;
}

interface Surroundings {
  stored?: Record<string, readonly AnyRow[]>;
  examples?: Examples;
  /** The features that the company has asked for. */
  needs?: readonly string[];
}

/** Reads tables whose series are by date, as a member keeps them. */
export function readDatedTables(
  sheets: readonly Sheet[],
  tables: Tables,
  grain: PlanGrain,
  choices: Choices,
  report: Report,
  { stored = {}, examples, needs }: Surroundings = {},
): DatedReading {
  const spelling = new Spelling(choices, report);
  const features = featuresIn(tables, stored, needs);
  // A program that knows nothing of days gets whole periods, as it always has.
  const keepsDays = !!choices.askInDoubt || features.includes('days');
  const mapped = mapSheets(sheets, { tables, stored, features, prefersOwn: !choices.askInDoubt, choices, report }).map(
    (each) => (keepsDays ? keepingDays(each, tables) : each),
  );
  const reader = new RowReader(mapped, tables, spelling, report, stored);
  const read = reader.read(calendarTimeline(grain, spelling));
  const rows = examples ? withoutExamples(read, sheets, { tables, stored, examples }, report) : read;
  const layouts = describeLayouts(mapped).map((layout) => {
    const alike = mapped.filter((each) => each.layout === layout.layout);
    const outcomes = alike.flatMap((each) => reader.outcomes.get(each) ?? []);
    const conversions = outcomes.flatMap((each) => each.conversions ?? []);
    const distinct = new Map(conversions.map((each) => [JSON.stringify(each), each]));
    return { ...layout, ...outcomes[0], matrix: alike[0]?.matrix, conversions: [...distinct.values()] };
  });
  return { rows, layouts, implied: impliedRows(rows, tables, reader.codes) };
}

function impliedRows(read: Record<string, ReadRow[]>, tables: Tables, codes: Codes): Record<string, ReadRow[]> {
  const lists = LISTS.map((list): [string, ReadRow[]] => {
    const known = new Set<unknown>([undefined, ...codes.of(list)]);
    const implied = Object.entries(read).flatMap(([table, rows]) =>
      Object.entries(tables[table]?.fields ?? {})
        .filter(([, field]) => field.type === 'id' && field.refers === list)
        .flatMap(([name]) =>
          rows
            .filter(({ values }) => known.size < known.add(values[name]).size)
            .map(({ values, from, row }) => {
              const unit = list === 'items' ? codes.firstUnits.get(values[name] as string) : undefined;
              return { values: { id: values[name], ...(unit && { unit }) }, from, row };
            }),
        ),
    );
    return [list, implied];
  });
  return Object.fromEntries(lists.filter(([, rows]) => rows.length > 0));
}
