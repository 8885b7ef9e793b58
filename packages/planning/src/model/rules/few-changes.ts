import { hasSome } from '@chainplan/lists';
import { sum } from '@chainplan/solver';
import type { Tag } from '../../breach.js';
import { joinsCompanies } from '../../chain/chain.js';
import { differsOn } from '../../smallest/changed-lanes.js';
import { rule } from '../rule.js';

/** At most so many lanes between members differ from the baseline. Each has a gate, and ships as there while that is shut. */
export const fewChanges = rule({
  rows({ chain, model, scope: { baseline, mostChanges }, shipped, ceilings, laneRange, integer, onlyIf }): void {
    if (!baseline || mostChanges === undefined) return;
    const alone = baseline.decisions;
    const lanes = chain.lanes.filter(joinsCompanies);
    if (!hasSome(lanes)) return;
    const gates = lanes.map((lane) => {
      const gate = integer(1, (plan) => +differsOn(chain, lane, alone, plan));
      for (const when of chain.decisionPoints) {
        const [flow, before, range] = [shipped(lane, when), alone.shipped(lane, when), laneRange(lane, when)];
        const tag: Tag = { rule: 'agreedLimit', subject: lane, when };
        if (before > range.least) model.atLeast(flow.plus(gate.times(before - range.least)), before, tag);
        if (flow.isConstant) continue;
        const { most, isGuess } = ceilings.shipped(lane, when, { seller: true, buyer: true }, range.most);
        onlyIf(gate, flow.minus(before), { most: isGuess ? most : Math.max(0, most - before), isGuess }, tag);
      }
      return gate;
    });
    model.atMost(sum(gates), mostChanges, { rule: 'agreedLimit', subject: lanes[0], when: { period: 0 } });
  },
  conditions: {},
  lines: {},
});
