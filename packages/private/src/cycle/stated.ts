import type { Snapshot } from '@chainplan/cycle';
import { during, type Evaluation, type Plan, sumOf } from '@chainplan/planning';
import type { SharedQuantity } from '../shared-quantities.js';

export interface Flow {
  member: string;
  shared: SharedQuantity;
  quantity: number;
}

/** Shared quantities as a plan's rows. */
export function rowsFor(periods: readonly string[], flows: readonly Flow[]): Pick<Plan, 'shipments' | 'deliveries'> {
  const rows: Pick<Plan, 'shipments' | 'deliveries'> = { shipments: [], deliveries: [] };
  for (const { member, shared, quantity } of flows.filter((flow) => flow.quantity > 0)) {
    const period = during(periods, shared.when);
    if ('lane' in shared) {
      const { from, to, item, mode } = shared.lane;
      for (const { scenario } of shared.when.moments)
        rows.shipments.push({
          from: from.site.id,
          to: to.site.id,
          item: item.id,
          mode,
          period,
          scenario: scenario.id,
          quantity,
        });
    } else {
      const { customer, item, outlets } = shared.market;
      const site = outlets.find((outlet) => outlet.site.company.id === member)?.site.id;
      if (site === undefined) throw new RangeError('A member delivers in a market that it does not serve.');
      rows.deliveries.push({ site, customer, item: item.id, period, scenario: shared.when.scenario.id, quantity });
    }
  }
  return rows;
}

/**
 * The evaluator cannot tell what a member in outline earns or holds. So its profit counts from its baseline, which
 * is 0: it is the change that its agent states, booked at the end of the firm periods and at the end of the horizon.
 */
export function asStated(
  { chainCase: { periods, firmPeriods = 1, sites }, outlined = [] }: Snapshot,
  { plan, stocks, unmet, companies: evaluated }: Evaluation,
  changes: ReadonlyMap<string, { change: number; firmChange: number }>,
): Evaluation {
  const companies = evaluated.map((company) => {
    if (!outlined.includes(company.id)) return company;
    const { change = 0, firmChange = 0 } = changes.get(company.id) ?? {};
    const statedChange = periods.map(
      (_, period) =>
        (period === firmPeriods - 1 ? firmChange : 0) + (period === periods.length - 1 ? change - firmChange : 0),
    );
    return { ...company, profit: change, statement: changes.has(company.id) ? { statedChange } : {} };
  });
  const unknown = new Set(sites.flatMap(({ id, company }) => (outlined.includes(company) ? id : [])));
  return {
    objective: sumOf(companies, ({ profit }) => profit),
    companies,
    plan,
    stocks: stocks.filter(({ site }) => !unknown.has(site)),
    unmet,
  };
}
