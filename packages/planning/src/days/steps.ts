import {
  type AnyRow,
  type ChainCase,
  type ChainRow,
  chainTables,
  keyOf,
  ofRecipe,
  rowKey,
  rowsIn,
} from '@chainplan/tables';
import type { Link } from './network.js';
import type { CalendarTables } from './working-calendar.js';

export type StepTable = 'purchases' | 'operations' | 'lanes';

/** A purchase, an operation or a lane, as far as time goes. Its places are stocks. */
export interface Step extends Link {
  table: StepTable;
  key: string;
  /** Its lead time, if that was given in days. */
  days?: number;
  inWorkingDays?: boolean;
  /** The whole periods that it is planned with. */
  periods: number;
  /** The working calendars at its start and at its end. */
  starts?: string;
  ends?: string;
  /** For a lane that is settled between two members, apart from what either does before or after it. */
  handover?: Handover;
}

/** What a case said in days, from which its orders get their dates. It holds for any horizon. */
export interface Timing extends CalendarTables {
  steps: Step[];
}

export interface Handover {
  seller: string;
  buyer: string;
  /** The days of the seller's steps that the two have agreed to count with the lane. */
  daysBefore?: number;
}

/** For a row of a case or of a plan. */
export function stepKey(table: StepTable, row: object): string {
  return keyOf(table, rowKey(chainTables[table], row as AnyRow));
}

/** Sorted, so that the order of rows decides no rounding. The `periods` of steps in days are still to be found. */
export function stepsOf(chainCase: ChainCase): Step[] {
  const atSite = new Map(chainCase.sites.map(({ id, calendar }) => [id, calendar]));
  const ofResource = new Map(chainCase.resources.map(({ site, id, calendar }) => [keyOf(site, id), calendar]));
  const [components, products] = [ofRecipe(chainCase.bom), ofRecipe(rowsIn(chainCase, 'byProducts'))];
  const timed = (table: StepTable, row: ChainRow<StepTable>): Omit<Step, keyof Link> => ({
    table,
    key: stepKey(table, row),
    days: row.leadDays,
    periods: row.leadTime ?? 0,
  });
  const steps = [
    ...chainCase.purchases.map((row): Step => {
      const calendar = atSite.get(row.site);
      return {
        ...timed('purchases', row),
        from: [],
        to: [keyOf(row.site, row.item)],
        starts: calendar,
        ends: calendar,
      };
    }),
    ...chainCase.operations.map((row): Step => {
      const { site, item, resource, leadWorkDays } = row;
      const calendar = ofResource.get(keyOf(site, resource)) ?? atSite.get(site);
      return {
        ...timed('operations', row),
        ...(leadWorkDays !== undefined && { days: leadWorkDays, inWorkingDays: true }),
        from: components(row).map(({ component }) => keyOf(site, component)),
        to: [item, ...products(row).map(({ product }) => product)].map((made) => keyOf(site, made)),
        starts: calendar,
        ends: calendar,
      };
    }),
    ...chainCase.lanes.map((row): Step => ({
      ...timed('lanes', row),
      from: [keyOf(row.from, row.item)],
      to: [keyOf(row.to, row.item)],
      starts: atSite.get(row.from),
      ends: atSite.get(row.to),
    })),
  ];
  return steps.map((step) => ({ ...step, from: step.from.toSorted() })).sort((a, b) => (a.key < b.key ? -1 : 1));
}
