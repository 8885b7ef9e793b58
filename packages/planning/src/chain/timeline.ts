import { type ChainCase, chainHeader } from '@chainplan/tables';
import { total } from '../numbers.js';
import type { Chain, DecisionPoint, Moment, Scenario } from './chain.js';

export type Timeline = Pick<Chain, 'periods' | 'scenarios' | 'moments' | 'decisionPoints'>;

export function buildTimeline({
  periods,
  scenarios: rows,
  firmPeriods = chainHeader.firmPeriods.default,
}: ChainCase): Timeline {
  const listed = rows.length > 0 ? rows : [{ id: null, probability: 1 }];
  const scale = total(listed.map(({ probability }) => probability));
  const scenarios = listed.map(({ id, probability }, index): Scenario => ({
    index,
    id,
    probability: probability / scale,
    moments: [],
  }));
  const moments: Moment[] = [];
  const decisionPoints: DecisionPoint[] = [];
  for (const period of periods.keys()) {
    const firm = period < firmPeriods;
    for (const together of firm ? [scenarios] : scenarios.map((scenario) => [scenario])) {
      const point: DecisionPoint = {
        index: decisionPoints.length,
        period,
        scenario: firm ? undefined : together[0],
        probability: total(together.map(({ probability }) => probability)),
        moments: [],
      };
      decisionPoints.push(point);
      for (const scenario of together) {
        const moment = { index: moments.length, period, scenario, probability: scenario.probability, point };
        for (const list of [moments, point.moments, scenario.moments]) list.push(moment);
      }
    }
  }
  return { periods, scenarios, moments, decisionPoints };
}
