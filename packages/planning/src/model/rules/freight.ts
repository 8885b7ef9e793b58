import { type Expression, sum } from '@chainplan/solver';
import { msg } from '@chainplan/tables';
import { type DecisionPoint, during } from '../../chain/chain.js';
import { type Band, type Consignment, hasTrips } from '../../chain/transport.js';
import { negligible, sumOf } from '../../numbers.js';
import type { Decisions } from '../../plan/decisions.js';
import type { Formulation } from '../formulation.js';
import { rule } from '../rule.js';

/**
 * A shipper pays its band's rate for a period's load, or the minimum charge if that is more. Between members that
 * cancels, so only a company alone weighs it.
 */
export const freight = rule({
  rows(formulation): void {
    const { chain, model, scope, isMember } = formulation;
    for (const subject of chain.consignments) {
      if (!isMember(subject.shipper) || (hasTrips(subject.route) && !scope.alone)) continue;
      for (const when of chain.decisionPoints)
        model.spend(chargeFor(formulation, subject, when).times(when.probability));
    }
  },
  conditions: { freight: { missed: msg('a load of # pays no freight'), isLaw: true } },
  lines: {
    freightEarned: { label: msg('Freight from members'), kind: 'betweenMembers', place: 22, move: 'ship' },
    freightPaid: { label: msg('Freight to members'), kind: 'betweenMembers', place: 32, move: 'ship' },
    haulage: { label: msg('Outside hauliers'), kind: 'cost', place: 114, move: 'ship' },
  },
});

function chargeFor(formulation: Formulation, subject: Consignment, when: DecisionPoint): Expression {
  const { model, ceilings, shipped, laneRange, loadOf, integer, onlyIf, isMember, scaleOf } = formulation;
  const { bands, lanes } = subject;
  const load = loadOf(subject, when);
  const [first] = bands;
  if (first && bands.length === 1 && during(first.minimumCharge, when) === 0)
    return load.times(during(first.rate, when));

  const tag = { rule: 'freight', subject, when } as const;
  const sized = lanes.filter(({ size }) => size > 0);
  const scale = Math.max(...sized.map((lane) => lane.size * scaleOf(lane)), Number.MIN_VALUE);
  const limits = sized.map((lane) => {
    const flow = shipped(lane, when);
    if (flow.isConstant) return { lane, most: flow.constant, isGuess: false };
    const knows = { seller: true, buyer: isMember(lane.buyer) };
    return { lane, ...ceilings.shipped(lane, when, knows, laneRange(lane, when).most) };
  });
  const most = sumOf(limits, ({ lane, most }) => most * lane.size);
  if (most === 0) return load;

  const bandIn = (plan: Decisions): Band | undefined => {
    const size = sumOf(sized, (lane) => plan.shipped(lane, when) * lane.size);
    const isUsed = sized.some((lane) => plan.shipped(lane, when) > negligible(lane));
    return isUsed ? bands.findLast(({ from }) => from * (1 - 1e-7) <= size) : undefined;
  };
  const parts = bands.map((band, i) => {
    const chosen = integer(1, (plan) => +(bandIn(plan) === band));
    const size = model.variable({ scale });
    const charge = model.variable({ scale: Math.max(1, during(band.minimumCharge, when)) });
    const next = bands[i + 1]?.from;
    const ceiling = { most: next ?? most, isGuess: next === undefined && limits.some(({ isGuess }) => isGuess) };
    onlyIf(chosen, size, ceiling, tag);
    model.atLeast(size, chosen.times(band.from), tag);
    model.atLeast(charge, size.times(during(band.rate, when)), tag);
    model.atLeast(charge, chosen.times(during(band.minimumCharge, when)), tag);
    return { chosen, size, charge };
  });
  const used = sum(parts.map(({ chosen }) => chosen));
  model.atMost(used, 1, tag);
  model.equal(sum(parts.map(({ size }) => size)), load, tag);
  return sum(parts.map(({ charge }) => charge));
}
