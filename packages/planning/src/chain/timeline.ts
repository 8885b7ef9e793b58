import { hasSome, mapSome, type Some } from '@chainplan/lists';
import { type ChainCase, chainHeader } from '@chainplan/tables';
import { total } from '../numbers.js';
import type { Chain, DecisionPoint, Moment, Scenario, When } from './chain.js';

export type Timeline = Pick<Chain, 'periods' | 'scenarios' | 'moments' | 'decisionPoints'>;

export function buildTimeline({
  periods,
  scenarios: rows,
  firmPeriods = chainHeader.firmPeriods.default,
}: ChainCase): Timeline {
  const listed: Some<Pick<Scenario, 'id' | 'probability'>> = hasSome(rows) ? rows : [{ id: null, probability: 1 }];
  const scale = total(listed.map(({ probability }) => probability));
  const scenarios = mapSome(listed, ({ id, probability }, index): Scenario => ({
    index,
    id,
    probability: probability / scale,
    moments: [],
  }));
  const moments: Moment[] = [];
  const decisionPoints: DecisionPoint[] = [];
  for (const period of periods.keys()) {
    const firm = period < firmPeriods;
    for (const together of firm ? [scenarios] : scenarios.map((scenario): Some<Scenario> => [scenario])) {
      const when = { period, scenario: firm ? undefined : together[0] };
      const point = new LinkedPoint(decisionPoints.length, when, together, moments.length);
      decisionPoints.push(point);
      for (const moment of point.moments) for (const list of [moments, moment.scenario.moments]) list.push(moment);
    }
  }
  return { periods, scenarios, moments, decisionPoints };
}

/** A point and its moments refer to each other, so they are made together. */
class LinkedPoint implements DecisionPoint {
  readonly period: number;
  readonly scenario: Scenario | undefined;
  readonly probability: number;
  readonly moments: Some<Moment>;

  constructor(
    readonly index: number,
    { period, scenario }: When,
    together: Some<Scenario>,
    firstMoment: number,
  ) {
    this.period = period;
    this.scenario = scenario;
    this.probability = total(together.map(({ probability }) => probability));
    this.moments = mapSome(together, (each, i) => ({
      index: firstMoment + i,
      period,
      scenario: each,
      probability: each.probability,
      point: this,
    }));
  }
}
