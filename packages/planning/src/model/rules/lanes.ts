import type { Expression } from '@chainplan/solver';
import type { DecisionPoint, Lane } from '../../chain/chain.js';
import { negligible } from '../../numbers.js';
import type { Formulation } from '../formulation.js';

/** The buyer pays the seller, less for defective units, which it reworks. The seller pays for transport. */
export function laneCosts({ chain, model, shipped, isMember }: Formulation): void {
  for (const lane of chain.lanes) {
    for (const when of chain.decisionPoints) {
      const paid = lane.paid[when.period]!;
      const toSeller = isMember(lane.seller) ? paid - lane.transportCost[when.period]! : 0;
      const fromBuyer = isMember(lane.buyer) ? paid + lane.defectiveShare * lane.reworkCost : 0;
      model.earn(shipped(lane, when).times((toSeller - fromBuyer) * when.probability));
    }
  }
}

/** A shipment is a whole number of lots. */
export function lotSize(formulation: Formulation): void {
  const { chain, model, shipped, integer } = formulation;
  for (const lane of chain.lanes.filter(({ lotSize }) => lotSize > 0)) {
    for (const when of openPoints(formulation, lane)) {
      const lots = integer(Infinity, (plan) => Math.round(plan.shipped(lane, when) / lane.lotSize));
      model.equal(shipped(lane, when), lots.times(lane.lotSize), { rule: 'lotSize', subject: lane, when });
    }
  }
}

/** A shipment is nothing, or at least the lane's minimum. */
export function laneMinimum(formulation: Formulation): void {
  const { chain, model, shipped, integer } = formulation;
  for (const lane of chain.lanes.filter(({ minimum, lotSize }) => minimum > lotSize)) {
    for (const when of openPoints(formulation, lane)) {
      const used = integer(1, (plan) => +(plan.shipped(lane, when) > negligible(lane)));
      model.atLeast(shipped(lane, when), used.times(lane.minimum), { rule: 'laneMinimum', subject: lane, when });
      shipsOnlyIf(formulation, lane, when, used);
    }
  }
}

/** The seller pays a fixed cost in each period that any scenario uses the lane. */
export function laneUse(formulation: Formulation): void {
  const { chain, model, shipped, integer, isMember } = formulation;
  for (const lane of chain.lanes.filter(({ seller }) => isMember(seller))) {
    lane.fixedCost.forEach((cost, period) => {
      if (cost === 0) return;
      const points = chain.decisionPoints.filter((when) => when.period === period);
      if (points.some((when) => shipped(lane, when).constant > negligible(lane))) return model.spend(cost);
      const open = points.filter((when) => !shipped(lane, when).isConstant);
      if (open.length === 0) return;
      const used = integer(1, (plan) => +open.some((when) => plan.shipped(lane, when) > negligible(lane)));
      model.spend(used.times(cost));
      for (const when of open) shipsOnlyIf(formulation, lane, when, used);
    });
  }
}

function shipsOnlyIf(
  { onlyIf, ceilings, shipped, laneRange, isMember }: Formulation,
  lane: Lane,
  when: DecisionPoint,
  used: Expression,
): void {
  const knows = { seller: isMember(lane.seller), buyer: isMember(lane.buyer) };
  const ceiling = ceilings.shipped(lane, when, knows, laneRange(lane, when).most);
  onlyIf(used, shipped(lane, when), ceiling, { rule: 'laneUse', subject: lane, when });
}

/** Where the shipment is still to be decided. */
function openPoints({ chain, shipped }: Formulation, lane: Lane): DecisionPoint[] {
  return chain.decisionPoints.filter((when) => !shipped(lane, when).isConstant);
}
