import { inEachLanguage, type Text, text } from '@chainplan/tables';
import type { Subject } from '../chain/chain.js';
import { CAPACITIES, isCapacity } from './capacities.js';
import type { Details, ObstacleRule } from './obstacles.js';
import { writeNumber } from './terms.js';

export type CauseRule = ObstacleRule | 'notWorthServing' | 'noLimit';

/** One reason why demand is short. */
export interface Cause extends Details {
  rule: CauseRule;
  at: Subject['ids'];
  periods: string[];
  /** The sites from the outlet up to the cause. */
  path: string[];
  /** Where the cause is another company's than the outlet's: the lane over which it is felt, and when. */
  via?: { at: Subject['ids']; periods: string[] };
  /** For `notWorthServing`: what one more unit would cost at least, and bring in sales and shortage cost saved. */
  unit?: { cost: number; worth: number };
  /** Where no single cause is enough to lift: how many there are to lift together, this one included. */
  together?: number;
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
  setupTime: text('the setup takes too long', 'la preparación tarda demasiado'),
  laneUse: text("more would take the lane's fixed cost", 'más exigiría el costo fijo de la ruta'),
  laneMinimum: text("more would take the lane's whole minimum", 'más exigiría todo el mínimo de la ruta'),
  lotSize: text('more would take another whole lot', 'más exigiría otro lote entero'),
};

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
  return text(
    `${message.en}; one of ${together} causes to lift together`,
    `${message.es}; una de ${together} causas que hay que quitar juntas`,
  );
}

function wordsFor({ rule, unit, setup, leadTime, noSource, noOutlet, tooLittle }: Facts): Text {
  const [en, es] = [(n: number) => writeNumber(n, 'en'), (n: number) => writeNumber(n, 'es')];
  if (isCapacity(rule)) {
    const { name } = CAPACITIES[rule];
    return tooLittle
      ? text(`too little ${name.en} is left`, `no queda suficiente ${name.es}`)
      : text(`no ${name.en} is left`, `no queda ${name.es}`);
  }
  if (unit) {
    return text(
      `${CAUSES[rule].en}, as one more costs ${en(unit.cost)} and brings ${en(unit.worth)}`,
      `${CAUSES[rule].es}, pues una unidad más cuesta ${es(unit.cost)} y aporta ${es(unit.worth)}`,
    );
  }
  if (setup) {
    return text(
      `the setup takes ${en(setup.takes)} of regular time, and the resource has ${en(setup.left)} left`,
      `la preparación toma ${es(setup.takes)} de tiempo normal, y al recurso le quedan ${es(setup.left)}`,
    );
  }
  if (noOutlet) return text('no outlet serves it', 'ningún punto de venta lo atiende');
  if (leadTime) {
    return text(
      `the lead time of ${leadTime} ${leadTime === 1 ? 'period' : 'periods'} is too long`,
      `el plazo de ${leadTime} ${leadTime === 1 ? 'periodo' : 'periodos'} es demasiado largo`,
    );
  }
  if (noSource) {
    return text(
      'it has no source there: no purchase, operation or lane',
      'no tiene fuente allí: ni compra, ni operación, ni ruta',
    );
  }
  if (tooLittle && rule === 'agreedLimit')
    return text('an agreed bound leaves too little room', 'un límite acordado no deja margen suficiente');
  return CAUSES[rule];
}
