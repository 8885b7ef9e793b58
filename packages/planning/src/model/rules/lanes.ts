import type { Expression } from '@chainplan/solver';
import { msg } from '@chainplan/tables';
import { type DecisionPoint, during, type Lane } from '../../chain/chain.js';
import { negligible } from '../../numbers.js';
import type { Formulation } from '../formulation.js';
import { rule } from '../rule.js';

/** The buyer pays the seller, less for defective units, which it reworks. The seller pays for transport. */
export const laneCosts = rule({
  rows({ chain, model, shipped, isMember }): void {
    for (const lane of chain.lanes) {
      for (const when of chain.decisionPoints) {
        const paid = during(lane.paid, when);
        const toSeller = isMember(lane.seller) ? paid - during(lane.transportCost, when) : 0;
        const fromBuyer = isMember(lane.buyer) ? paid + lane.defectiveShare * lane.reworkCost : 0;
        model.earn(shipped(lane, when).times((toSeller - fromBuyer) * when.probability));
      }
    }
  },
  conditions: {
    laneCapacity: {
      missed: msg("# more are shipped than the lane's capacity"),
      capacity: { table: 'lanes', field: 'capacity', name: msg('lane capacity') },
    },
  },
  lines: {
    memberSales: {
      label: msg('Sales to members'),
      kind: 'betweenMembers',
      place: 20,
      move: 'ship',
    },
    memberPurchases: {
      label: msg('Purchases from members'),
      kind: 'betweenMembers',
      place: 30,
      move: 'ship',
    },
    transport: { label: msg('Transport'), kind: 'cost', place: 100, move: 'ship' },
    rework: { label: msg('Rework'), kind: 'cost', place: 120, move: 'ship' },
  },
});

/** At least the lane's floor leaves. With its capacity, that keeps a shipment within the band that a chain has agreed. */
export const laneFloor = rule({
  rows({ chain, model, shipped }): void {
    for (const lane of chain.lanes) {
      for (const when of chain.decisionPoints.filter((when) => during(lane.floor, when) > 0))
        model.atLeast(shipped(lane, when), during(lane.floor, when), { rule: 'laneFloor', subject: lane, when });
    }
  },
  conditions: {
    laneFloor: {
      missed: msg("the shipment is # under the lane's floor"),
      asks: msg('at least # must leave, by the agreed band'),
      gives: msg('widen the agreed band, so that less may leave'),
    },
  },
  lines: {},
});

/** A shipment is a whole number of lots. */
export const lotSize = rule({
  rows(formulation): void {
    const { chain, shipped, inLots } = formulation;
    for (const lane of chain.lanes.filter(({ lotSize }) => lotSize > 0)) {
      for (const when of openPoints(formulation, lane)) {
        inLots(shipped(lane, when), (plan) => plan.shipped(lane, when), { rule: 'lotSize', subject: lane, when });
      }
    }
  },
  conditions: {
    lotSize: {
      missed: msg('the shipment is # off a whole number of lots'),
      asks: msg('shipments are whole lots of #'),
    },
  },
  lines: {},
});

/** A shipment is nothing, or at least the lane's minimum. */
export const laneMinimum = rule({
  rows(formulation): void {
    const { chain, model, shipped, integer } = formulation;
    for (const lane of chain.lanes.filter(({ minimum, lotSize }) => minimum > lotSize)) {
      for (const when of openPoints(formulation, lane)) {
        const used = integer(1, (plan) => +(plan.shipped(lane, when) > negligible(lane)));
        model.atLeast(shipped(lane, when), used.times(lane.minimum), { rule: 'laneMinimum', subject: lane, when });
        shipsOnlyIf(formulation, lane, when, used);
      }
    }
  },
  conditions: {
    laneMinimum: {
      missed: msg("the shipment is # under the lane's minimum"),
      asks: msg('a shipment is nothing or at least #'),
    },
  },
  lines: {},
});

/** The seller pays a fixed cost in each period that any scenario uses the lane. */
export const laneUse = rule({
  rows(formulation): void {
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
  },
  conditions: {
    laneUse: {
      missed: msg('# are shipped on a lane that is not in use'),
      isLaw: true,
    },
  },
  lines: {
    laneUse: { label: msg('Fixed lane costs'), kind: 'cost', place: 110, move: 'ship' },
  },
});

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
