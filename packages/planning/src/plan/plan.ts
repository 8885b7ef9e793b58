import { type AnyRow, CaseError, keyOf, msg, type Problem, quote } from '@chainplan/tables';
import type { Chain, Moment, Subject } from '../chain/chain.js';
import { allocateDeliveries } from '../orders/allocate.js';
import { Decisions, type Grid } from './decisions.js';

export interface Stamp {
  /** The label of the period of start or departure. */
  period: string;
  scenario: string | null;
}

interface AtOperation {
  site: string;
  item: string;
  resource: string | null;
  recipe?: string | null;
}

/** A plan as files and other programs hold it. Rows of zero are left out. What is optional, the first release did not write. */
export interface Plan {
  production: (AtOperation & Stamp & { regular: number; overtime: number })[];
  setups: (AtOperation & { period: string })[];
  purchases: (Stamp & { site: string; item: string; supplier?: string | null; quantity: number })[];
  shipments: (Stamp & { from: string; to: string; item: string; mode?: string | null; quantity: number })[];
  deliveries: (Stamp & { site: string; customer: string; item: string; quantity: number })[];
  /** `period` is the one that the setup is carried into. */
  carryOvers?: (AtOperation & { period: string })[];
  shifts?: { site: string; resource: string; period: string; count: number }[];
  scrap?: (Stamp & { site: string; item: string; quantity: number })[];
  trips?: (Stamp & { route: string; count: number })[];
  /** The part of the deliveries that is for each customer order. Without the list, they go to the orders in turn. */
  orderDeliveries?: { order: string; customer: string; item: string; period: string; quantity: number }[];
}

/** The lists whose rows hold for all scenarios. */
const BY_PERIOD: readonly (keyof Plan)[] = ['setups', 'carryOvers', 'shifts', 'orderDeliveries'];

/** One row for each subject and moment at which any of the grids is not zero. */
export function rowsOf<Row, S extends Subject>(
  chain: Chain,
  subjects: readonly S[],
  grids: Record<string, Grid<S>>,
): Row[] {
  const columns = Object.entries(grids);
  return subjects.flatMap((subject) =>
    chain.moments
      .filter(({ index }) => columns.some(([, grid]) => grid.get(subject, index) !== 0))
      .map(({ index, period, scenario }) => {
        const values = Object.fromEntries(columns.map(([name, grid]) => [name, grid.get(subject, index)]));
        return { ...subject.ids, period: chain.periods[period], scenario: scenario.id, ...values } as Row;
      }),
  );
}

export function writePlan(chain: Chain, decisions: Decisions): Plan {
  const { regular, overtime, setups, carryOvers, shifts, scrap, purchases, shipments, deliveries } = decisions;
  const byPeriod = <Row, S extends Subject>(subjects: readonly S[], grid: Grid<S>, field?: string): Row[] =>
    subjects.flatMap((subject) =>
      chain.periods.flatMap((period, index) => {
        const value = grid.get(subject, index);
        return value > 0 ? [{ ...subject.ids, period, ...(field && { [field]: value }) } as Row] : [];
      }),
    );
  return {
    production: rowsOf(chain, chain.operations, { regular, overtime }),
    setups: byPeriod(chain.operations, setups),
    purchases: rowsOf(chain, chain.purchases, { quantity: purchases }),
    shipments: rowsOf(chain, chain.lanes, { quantity: shipments }),
    deliveries: rowsOf(chain, chain.outlets, { quantity: deliveries }),
    carryOvers: byPeriod(chain.operations, carryOvers),
    shifts: byPeriod(chain.resources, shifts, 'count'),
    scrap: rowsOf(chain, chain.stocks, { quantity: scrap }),
    trips: rowsOf(chain, chain.routes, { count: decisions.trips }),
    ...(chain.orders.length > 0 && { orderDeliveries: byPeriod(chain.orders, decisions.served, 'quantity') }),
  };
}

/** Finds the subject that a row names by its key fields. */
export function finder<S extends Subject>(subjects: readonly S[]): (row: object) => S | undefined {
  const fields = Object.keys(subjects[0]?.ids ?? {});
  const key = (row: object): string => keyOf(...fields.map((field) => (row as AnyRow)[field]));
  const byKey = new Map(subjects.map((subject) => [key(subject.ids), subject]));
  return (row) => byKey.get(key(row));
}

/** Rows with the same key add up. Throws a `CaseError` for rows that name something the chain lacks. */
export function readPlan(chain: Chain, plan: Partial<Plan>): Decisions {
  const decisions = new Decisions(chain);
  const problems: Problem[] = [];
  const moments = new Map(
    chain.moments.map((moment) => [keyOf(chain.periods[moment.period], moment.scenario.id), moment]),
  );

  function each<S extends Subject>(
    table: keyof Plan,
    subjects: readonly S[],
    take: (subject: S, moment: Moment, row: AnyRow) => string | undefined,
  ): void {
    const find = finder(subjects);
    ((plan[table] ?? []) as object[] as AnyRow[]).forEach((row, i) => {
      const subject = find(row);
      const moment = moments.get(
        keyOf(row['period'], BY_PERIOD.includes(table) ? chain.scenarios[0].id : row['scenario']),
      );
      const at = { table, row: i + 1 };
      if (!subject)
        problems.push({
          ...at,
          cause: msg('The case has no row with this key.'),
        });
      if (!moment)
        problems.push({
          ...at,
          field: 'period',
          cause: msg('The case has no such period and scenario.'),
        });
      const field = subject && moment && take(subject, moment, row);
      if (field)
        problems.push({
          ...at,
          field,
          cause: msg('{field} is not a number.', { field: quote(row[field]) }),
        });
    });
  }

  /** Returns the first field that holds no number. */
  const addTo =
    <S extends Subject>(grids: Record<string, Grid<S>>, column: 'index' | 'period' = 'index') =>
    (subject: S, { [column]: index }: Moment, row: AnyRow): string | undefined => {
      for (const [field, grid] of Object.entries(grids)) {
        const value = row[field] ?? 0;
        if (typeof value !== 'number' || !Number.isFinite(value)) return field;
        grid.set(subject, index, grid.get(subject, index) + value);
      }
      return undefined;
    };

  each('production', chain.operations, addTo({ regular: decisions.regular, overtime: decisions.overtime }));
  each('setups', chain.operations, (operation, { period }) => void decisions.setups.set(operation, period, 1));
  each('carryOvers', chain.operations, (operation, { period }) => void decisions.carryOvers.set(operation, period, 1));
  each('shifts', chain.resources, addTo({ count: decisions.shifts }, 'period'));
  each('scrap', chain.stocks, addTo({ quantity: decisions.scrap }));
  each('purchases', chain.purchases, addTo({ quantity: decisions.purchases }));
  each('shipments', chain.lanes, addTo({ quantity: decisions.shipments }));
  each('trips', chain.routes, addTo({ count: decisions.trips }));
  each('deliveries', chain.outlets, addTo({ quantity: decisions.deliveries }));
  each('orderDeliveries', chain.orders, addTo({ quantity: decisions.served }, 'period'));
  if (!plan.orderDeliveries) allocateDeliveries(chain, decisions);
  if (problems.length > 0) throw new CaseError(problems);
  return decisions;
}
