import { type Expression, sum } from '@chainplan/solver';
import { msg } from '@chainplan/tables';
import { type DecisionPoint, during } from '../../chain/chain.js';
import { type Band, type Consignment } from '../../chain/transport.js';
import { negligible, sumOf } from '../../numbers.js';
import type { Decisions } from '../../plan/decisions.js';
import type { Formulation } from '../formulation.js';
import { rule } from '../rule.js';
import { weighsFreight } from '../scope.js';

/**
 * A shipper pays its band's rate for a period's load, or the minimum charge if that is more. Between members that
 * cancels, so only a company alone weighs it.
 */
export const freight = rule({
  rows(formulation): void {
    const { chain, model, scope, isMember } = formulation;
    for (const subject of chain.consignments) {
      for (const when of chain.decisionPoints) {
        if (weighsFreight(scope, subject)) model.spend(chargeFor(formulation, subject, when).times(when.probability));
        else if (scope.alone && !isMember(subject.shipper))
          model.earn(onOwnPurchases(formulation, subject, when).times(when.probability));
      }
    }
  },
  conditions: { freight: { missed: msg('a load of # pays no freight'), isLaw: true } },
  lines: {
    freightEarned: { label: msg('Freight from members'), kind: 'betweenMembers', place: 22, move: 'ship' },
    freightPaid: { label: msg('Freight to members'), kind: 'betweenMembers', place: 32, move: 'ship' },
    haulage: { label: msg('Outside hauliers'), kind: 'cost', place: 114, move: 'ship' },
  },
});

/** A runner that fetches what it buys is paid freight for that. It counts on the least rate, whatever else rides along. */
function onOwnPurchases(formulation: Formulation, { lanes, bands }: Consignment, when: DecisionPoint): Expression {
  const bought = lanes.filter(({ buyer }) => formulation.isMember(buyer));
  return formulation.loadOf({ lanes: bought }, when).times(Math.min(...bands.map(({ rate }) => during(rate, when))));
}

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
  const isGuess = limits.some((limit) => limit.isGuess);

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
    const ceiling =
      next !== undefined && (isGuess || next <= most) ? { most: next, isGuess: false } : { most, isGuess };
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
