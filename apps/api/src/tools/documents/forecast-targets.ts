import type { Terms } from '@chainplan/cycle';
import { type AnyRow, type CompanyData, companyTables, type DatedSeries, keyOf, rowKey } from '@chainplan/tables';

/** A series in a company's data that a forecast can set. Its row need not exist yet. */
export interface Target {
  table: 'outbound' | 'demands';
  field: 'forecast' | 'quantity';
  row: AnyRow;
  series?: DatedSeries;
  /** The partner's code, or the customer. */
  buyer: string;
  item: string;
  itemName: string;
  unit: string | null;
  from?: string;
  to?: string;
  mode?: string;
  scenario?: string;
  /** Every scenario has a row of its own, so no plan reads this one. */
  overridden?: boolean;
}

type Unnamed = Omit<Target, 'itemName' | 'unit'>;

export function targetsIn(terms: Terms, code: string, data: CompanyData): Record<'lanes' | 'demands', Target[]> {
  const items = new Map(data.items.map((row) => [row.id, row]));
  // A lane's item may be missing from data that is not yet complete.
  const named = (target: Unnamed): Target => {
    const { name = target.item, unit = null } = items.get(target.item) ?? {};
    return { ...target, itemName: name, unit };
  };
  return { lanes: laneTargets(terms, code, data).map(named), demands: demandTargets(terms, data).map(named) };
}

/** The forecast of each lane on which the member sells. */
function laneTargets({ tables }: Terms, code: string, data: CompanyData): Unnamed[] {
  const rows = new Map(data.outbound.map((row) => [rowKey(companyTables.outbound, row), row]));
  const ownItems = new Map(
    tables.itemCodes.filter(({ member }) => member === code).map((row) => [row.item, row.ownItem]),
  );
  return tables.lanes
    .filter(({ seller }) => seller === code)
    .map(({ from, buyer, to, item: traded, mode }) => {
      const item = ownItems.get(traded) ?? traded;
      const key = { site: from, item, partner: buyer, partnerSite: to, ...(mode !== undefined && { mode }) };
      const row = rows.get(rowKey(companyTables.outbound, key));
      return {
        table: 'outbound',
        field: 'forecast',
        row: row ?? key,
        series: row?.forecast,
        buyer,
        item,
        from,
        to,
        mode,
      };
    });
}

/** The demand of each market that the data knows, without a scenario and in each. */
function demandTargets({ tables }: Terms, data: CompanyData): Unnamed[] {
  const rows = new Map(data.demands.map((row) => [keyOf(row.customer, row.item, row.scenario), row]));
  const markets = new Map(
    [...data.demands, ...data.outlets, ...data.markets].map((row) => [keyOf(row.customer, row.item), row]),
  );
  const scenarios = tables.scenarios.map(({ id }) => id);
  return [...markets.values()].flatMap(({ customer, item }) => {
    const seriesIn = (scenario?: string): DatedSeries | undefined =>
      rows.get(keyOf(customer, item, scenario))?.quantity;
    const overridden = scenarios.length > 0 && scenarios.every((scenario) => seriesIn(scenario) !== undefined);
    return [undefined, ...scenarios].map((scenario) => ({
      table: 'demands',
      field: 'quantity',
      row: { customer, item, ...(scenario !== undefined && { scenario }) },
      // A scenario that gets a row of its own keeps the figures that served it so far.
      series: seriesIn(scenario) ?? seriesIn(),
      buyer: customer,
      item,
      scenario,
      overridden: overridden && scenario === undefined,
    }));
  });
}
