import { at, groupBy, remembered } from '@chainplan/lists';
import type { Chain, Company, Lane, Subject } from '../chain/chain.js';
import { lanesOf } from '../chain/transport.js';
import type { Replay } from '../evaluator/replay.js';
import type { Decisions, Grid } from '../plan/decisions.js';
import { profitByPeriod } from './together.js';

const ridesIn = remembered(({ routes, consignments }: Chain) =>
  groupBy(
    [...routes.map((route) => ({ route, lanes: lanesOf(route) })), ...consignments].flatMap(({ route, lanes }) =>
      lanes.map((lane) => ({ lane, runner: route.company })),
    ),
    ({ lane }) => lane,
  ),
);

/** Those for whom a lane's shipments matter: its ends, and whoever carries them. */
export function partiesTo(chain: Chain, lane: Lane): Company[] {
  return [lane.seller, lane.buyer, ...(ridesIn(chain).get(lane) ?? []).map(({ runner }) => runner)];
}

const HALF_A_CENT = 0.005;

/** The companies for which a plan changes anything: a decision of their own, a lane, a load, or their money. */
export function touchedBy(plan: Replay, baseline: Replay): Company[] {
  const { chain } = baseline;
  const [moments, periods] = [chain.moments, chain.periods];
  const changed = <S extends Subject>(
    subjects: readonly S[],
    columns: readonly unknown[],
    gridIn: (decisions: Decisions) => Grid<S>,
  ): S[] => {
    const [before, after] = [gridIn(baseline.decisions), gridIn(plan.decisions)];
    return subjects.filter((subject) => columns.some((_, i) => before.get(subject, i) !== after.get(subject, i)));
  };
  const atSites = [
    ...changed(chain.operations, moments, ({ regular }) => regular),
    ...changed(chain.operations, moments, ({ overtime }) => overtime),
    ...changed(chain.operations, periods, ({ setups }) => setups),
    ...changed(chain.operations, periods, ({ carryOvers }) => carryOvers),
    ...changed(chain.resources, periods, ({ shifts }) => shifts),
    ...changed(chain.stocks, moments, ({ scrap }) => scrap),
    ...changed(chain.purchases, moments, ({ purchases }) => purchases),
    ...changed(chain.outlets, moments, ({ deliveries }) => deliveries),
  ];
  const touched = new Set([
    ...atSites.map(({ site }) => site.company),
    ...changed(chain.lanes, moments, ({ shipments }) => shipments).flatMap((lane) => partiesTo(chain, lane)),
    ...changed(chain.routes, moments, ({ trips }) => trips).map(({ company }) => company),
    ...changed(chain.orders, periods, ({ served }) => served).map(({ company }) => company),
  ]);
  const earnsOtherwise = (company: Company): boolean => {
    const before = profitByPeriod(baseline, company);
    return profitByPeriod(plan, company).some((profit, i) => Math.abs(profit - at(before, i)) > HALF_A_CENT);
  };
  return chain.companies.filter((company) => touched.has(company) || earnsOtherwise(company));
}
