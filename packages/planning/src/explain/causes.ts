import { inEachLanguage, msg, type Text } from '@chainplan/tables';
import type { Subject } from '../chain/chain.js';
import { CAPACITIES, isCapacity } from './capacities.js';
import type { Details, ObstacleRule } from './obstacles.js';
import { writeNumber } from './terms.js';

export type CauseRule = ObstacleRule | 'notWorthServing' | 'noLimit' | 'tooDear' | 'byProduct';

/** Such a cause only adds to the others: it says why a way that one might expect does not help. */
export function isAside(rule: CauseRule): boolean {
  return rule === 'tooDear' || rule === 'byProduct';
}

/** One reason why demand is short. */
export interface Cause extends Details {
  rule: CauseRule;
  at: Subject['ids'];
  periods: string[];
  /** The sites from the outlet up to the cause. */
  path: string[];
  /** Where the cause is another company's than the outlet's: the lane over which it is felt, and when. A carrier's may be felt on a transfer. */
  via?: { at: Subject['ids']; periods: string[] };
  /** For `notWorthServing` and `tooDear`: what one more unit would cost at least, and bring in sales and shortage cost saved. */
  unit?: { cost: number; worth: number };
  /** Where no single cause is enough to lift: how many there are to lift together, this one included. */
  together?: number;
  message: Text;
}

const CAUSES: Record<Exclude<CauseRule, keyof typeof CAPACITIES | keyof typeof STEPS | 'shelfLife'>, Text> = {
  notWorthServing: msg('not worth serving'),
  outOfReach: msg('no more can get there by then, for want of a source or of lead time'),
  noLimit: msg('no limit is in the way; it pays better to deliver later, or the plan is not the best possible'),
  supply: msg('the seller confirms no more'),
  agreedLimit: msg('an agreed bound is reached'),
  oneItemPerPeriod: msg('another item is set up'),
  subcontractShare: msg('no more may be subcontracted'),
  stockFloor: msg('the stock that is left must be kept'),
  firmPeriod: msg('it is ordered before demand is known'),
  setupNeeded: msg('more would take another setup'),
  setupTime: msg('the setup takes too long'),
  laneUse: msg("more would take the lane's fixed cost"),
  laneMinimum: msg("more would take the lane's whole minimum"),
  lotSize: msg('more would take another whole lot'),
  ordering: msg('more would take the cost of another order'),
  anotherShift: msg('more would take another extra shift'),
  anotherTrip: msg('the vehicles are full, and another trip does not pay'),
  minimumCharge: msg('more would take the minimum charge for freight'),
  freightBand: msg('more would fall into a dearer band of the tariff'),
  vehicleRoom: msg('the carrier has no more room'),
  commitmentMost: msg('the most of the commitment is reached'),
  tooDear: msg('this alternative does not pay'),
  byProduct: msg('what is missing is a by-product of this, and to make more for its sake does not pay'),
};

const STEPS = {
  batchLot: (step: Text) => msg('more would take another whole batch of {step}', { step }),
  batchMinimum: (step: Text) => msg('more would take the minimum batch of {step}', { step }),
  orderLot: (step: Text) => msg('more would take another whole lot of {step}', { step }),
  orderMinimum: (step: Text) => msg('more would take the minimum order of {step}', { step }),
  priceTier: (step: Text) => msg('the lower price takes an order of {step}', { step }),
};

function isStep(rule: CauseRule): rule is keyof typeof STEPS {
  return Object.hasOwn(STEPS, rule);
}

type Facts = Pick<Cause, 'rule' | 'unit' | 'together' | keyof Details>;

/** Without its periods, which each reader writes in its own way. */
export function describeCause(place: string, facts: Facts): Text {
  const words = wordsFor(facts);
  return oneOfSeveral(
    inEachLanguage((language) => `${place}: ${words[language]}`),
    facts.together,
  );
}

/** Says of a cause that it is one of so many to lift `together`. */
export function oneOfSeveral(message: Text, together = 1): Text {
  if (together < 2) return message;
  return msg('{message}; one of {together} causes to lift together', { message, together });
}

function wordsFor(facts: Facts): Text {
  const { rule, unit, setup, leadTime, noSource, noOutlet, tooLittle, step = 0, allShifts, maxAge } = facts;
  const shown = (number: number): Text => inEachLanguage((language) => writeNumber(number, language));
  if (rule === 'routeTrips') return msg('the route allows no further trip');
  if (rule === 'fleetTime') return msg('the fleet has no time for another trip');
  if (isCapacity(rule)) {
    const { name } = CAPACITIES[rule];
    const full = tooLittle ? msg('too little {name} is left', { name }) : msg('no {name} is left', { name });
    if (!allShifts) return full;
    return msg('{full}, with {allShifts, plural, one {the one extra shift} other {all # extra shifts}} booked', {
      full,
      allShifts,
    });
  }
  if (isStep(rule)) return STEPS[rule](shown(step));
  if (rule === 'shelfLife')
    return msg('earlier goods would not last: the shelf life is {maxAge, plural, one {# period} other {# periods}}', {
      maxAge,
    });
  if (unit) {
    return msg('{rule}, as one more costs {cost} and brings {worth}', {
      rule: CAUSES[rule],
      cost: shown(unit.cost),
      worth: shown(unit.worth),
    });
  }
  if (setup) {
    return msg('the setup takes {takes} of regular time, and the resource has {left} left', {
      takes: shown(setup.takes),
      left: shown(setup.left),
    });
  }
  if (noOutlet) return msg('no outlet serves it');
  if (leadTime) {
    return msg('the lead time of {leadTime, plural, one {# period} other {# periods}} is too long', { leadTime });
  }
  if (noSource) {
    return msg('it has no source there: no purchase, operation or lane');
  }
  if (tooLittle && rule === 'agreedLimit') return msg('an agreed bound leaves too little room');
  if (tooLittle && rule === 'commitmentMost') return msg('the most of the commitment leaves too little room');
  return CAUSES[rule];
}
