import { forecastsOf, localSnapshot, marketsOf, outlineOf, type Snapshot, type Terms } from '@chainplan/cycle';
import { zip } from '@chainplan/lists';
import {
  buildChain,
  evaluatePlan,
  type Evaluation,
  isNoPlan,
  type NoPlan,
  planAlone,
  type PlanOptions,
  readPlan,
} from '@chainplan/planning';
import { checkJoinedCase, type CompanyData, keyOf } from '@chainplan/tables';
import { LOCAL_PLAN, type LocalPlan } from '../messages.js';
import { sharedQuantities } from '../shared-quantities.js';
import { refuseCustomerOrders } from '../unsupported.js';
import { asStated, rowsFor } from './stated.js';

/** On the member's machine: its plan alone, and the little of it that is sent. */
export async function planLocally(
  terms: Terms,
  code: string,
  data: CompanyData,
  options: PlanOptions,
): Promise<{ snapshot: Snapshot } & ({ noPlan: NoPlan } | { evaluation: Evaluation; sent: LocalPlan })> {
  refuseCustomerOrders(data);
  const snapshot = localSnapshot(terms, code, data);
  const evaluation = await planAlone(checkJoinedCase(snapshot.chainCase), code, snapshot.expectedOrders, options);
  if (isNoPlan(evaluation)) return { snapshot, noPlan: evaluation };
  const chain = buildChain(snapshot.chainCase);
  const plan = readPlan(chain, evaluation.plan);
  const shipments = sharedQuantities(chain, code).map((each) =>
    'lane' in each ? plan.shipments.get(each.lane, each.when.moments[0].index) : 0,
  );
  const forecasts = [...forecastsOf(terms, code, data).values()].map((forecast) =>
    forecast.map(({ quantities }) => quantities),
  );
  return { snapshot, evaluation, sent: { shipments, forecasts } };
}

/** On the server: what an agent has sent, as the member's outline and a plan of it. Nothing if it does not fit the terms. */
export function outlinePlan(
  terms: Terms,
  code: string,
  message: unknown,
): { data: CompanyData; snapshot: Snapshot; evaluation: Evaluation } | undefined {
  const { data: sent } = LOCAL_PLAN.safeParse(message);
  const markets = marketsOf(terms, code);
  const scenarios = terms.tables.scenarios.length > 0 ? terms.tables.scenarios.map(({ id }) => id) : [undefined];
  const isWhole = (forecast: number[][]): boolean =>
    forecast.length === scenarios.length && forecast.every(({ length }) => length === terms.periods.length);
  if (sent?.forecasts.length !== markets.length || !sent.forecasts.every(isWhole)) return undefined;

  const data = outlineOf(terms, code);
  data.demands = zip(markets, data.outlets, sent.forecasts).flatMap(([market, { item }, forecast]) => {
    const { factor = 1 } = terms.tables.itemCodes.find((row) => row.member === code && row.item === market.item) ?? {};
    return zip(scenarios, forecast).map(([scenario, quantities]) => ({
      customer: market.customer,
      item,
      scenario,
      quantity: Object.fromEntries(
        zip(terms.periods, quantities).map(([period, quantity]) => [period, quantity * factor]),
      ),
    }));
  });
  const snapshot = { ...localSnapshot(terms, code, data), outlined: [code] };
  const chain = buildChain(snapshot.chainCase);
  const shared = sharedQuantities(chain, code);
  if (sent.shipments.length !== shared.length) return undefined;

  const flows = zip(shared, sent.shipments).map(([each, quantity]) => ({ member: code, shared: each, quantity }));
  // What a seller expects to be ordered stays with it, so its buyers' orders are compared with what it plans to ship.
  const expected = new Map<string, number>();
  for (const { shared: each, quantity } of flows) {
    if (!('lane' in each)) continue;
    const key = keyOf(...Object.values(each.lane.ids), terms.periods[each.when.period]);
    expected.set(key, (expected.get(key) ?? 0) + quantity * each.when.probability);
  }
  for (const order of snapshot.expectedOrders)
    order.most = expected.get(keyOf(...Object.values(order.at), order.period)) ?? 0;
  const evaluation = asStated(snapshot, evaluatePlan(snapshot.chainCase, rowsFor(terms.periods, flows)), new Map());
  return { data, snapshot, evaluation };
}
