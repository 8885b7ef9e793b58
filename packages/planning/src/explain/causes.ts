import { inEachLanguage, type Text, text } from '@chainplan/tables';
import type { Subject } from '../chain/chain.js';
import { CAPACITIES, isCapacity } from './capacities.js';
import { writeNumber } from './terms.js';
import type { ObstacleRule } from './ways.js';

export type CauseRule = ObstacleRule | 'notWorthServing' | 'outOfReach' | 'noLimit';

/** One reason why demand is short. */
export interface Cause {
  rule: CauseRule;
  at: Subject['ids'];
  periods: string[];
  /** The sites from the outlet up to the cause. */
  path: string[];
  /** Where the cause is another company's than the outlet's: the lane over which it is felt, and when. */
  via?: { at: Subject['ids']; periods: string[] };
  /** For `notWorthServing`: what one more unit would cost at least, and bring in sales and shortage cost saved. */
  unit?: { cost: number; worth: number };
  message: Text;
}

const CAUSES: Record<Exclude<CauseRule, keyof typeof CAPACITIES>, Text> = {
  notWorthServing: text('not worth serving', 'no compensa atenderla'),
  outOfReach: text(
    'no more can get there by then, for want of a source or of lead time',
    'no puede llegar más para entonces, por falta de una fuente o de plazo',
  ),
  noLimit: text(
    'no limit is in the way; it pays better to deliver later, or the plan is not the best possible',
    'ningún límite lo impide; conviene más entregar después, o el plan no es el mejor posible',
  ),
  supply: text('the seller confirms no more', 'el vendedor no confirma más'),
  agreedLimit: text('an agreed bound is reached', 'se alcanza un límite acordado'),
  oneItemPerPeriod: text('another item is set up', 'hay otro artículo preparado'),
  subcontractShare: text('no more may be subcontracted', 'no se puede subcontratar más'),
  stockFloor: text('the stock that is left must be kept', 'el inventario que queda se debe mantener'),
  firmPeriod: text('it is ordered before demand is known', 'se pide antes de conocer la demanda'),
  setupNeeded: text('more would take another setup', 'más exigiría otra preparación'),
  laneUse: text("more would take the lane's fixed cost", 'más exigiría el costo fijo de la ruta'),
  laneMinimum: text("more would take the lane's whole minimum", 'más exigiría todo el mínimo de la ruta'),
  lotSize: text('more would take another whole lot', 'más exigiría otro lote entero'),
};

/** Without its periods, which each reader writes in its own way. */
export function describeCause(place: string, { rule, unit }: Pick<Cause, 'rule' | 'unit'>): Text {
  const words = isCapacity(rule)
    ? text(`no ${CAPACITIES[rule].name.en} is left`, `no queda ${CAPACITIES[rule].name.es}`)
    : CAUSES[rule];
  return inEachLanguage((language) => {
    const [cost, worth] = unit ? [unit.cost, unit.worth].map((amount) => writeNumber(amount, language)) : [];
    const figures = text(
      `, as one more costs ${cost} and brings ${worth}`,
      `, pues una unidad más cuesta ${cost} y aporta ${worth}`,
    );
    return `${place}: ${words[language]}${unit ? figures[language] : ''}`;
  });
}
