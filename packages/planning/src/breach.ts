import { inEachLanguage, type Text, text } from '@chainplan/tables';
import type { Chain, Subject, When } from './chain/chain.js';

/** What it means to miss each rule, by `#` units. The model's rows and the evaluator's checks share these names. */
const RULES = {
  notNegative: text('the quantity is # below zero', 'la cantidad está # por debajo de cero'),
  stockBalance: text('# more leave than exist', 'salen # más de lo que hay'),
  operationCapacity: text(
    "# more are started than the operation's capacity",
    'se inician # más que la capacidad de la operación',
  ),
  regularTime: text('regular time is exceeded by #', 'el tiempo normal se excede en #'),
  overtime: text('overtime is exceeded by #', 'el tiempo extra se excede en #'),
  setupNeeded: text('# are made without a setup', 'se fabrican # sin preparación'),
  changeover: text('a changeover is not counted', 'no se cuenta un cambio'),
  oneItemPerPeriod: text('more than one item is set up', 'se prepara más de un artículo'),
  purchaseCapacity: text('# more are bought than can be had', 'se compran # más de lo disponible'),
  subcontractShare: text(
    '# more are subcontracted than the limit allows',
    'se subcontratan # más de lo que permite el límite',
  ),
  laneCapacity: text("# more are shipped than the lane's capacity", 'se envían # más que la capacidad de la ruta'),
  lotSize: text('the shipment is # off a whole number of lots', 'el envío difiere en # de un número entero de lotes'),
  laneMinimum: text("the shipment is # under the lane's minimum", 'el envío está # por debajo del mínimo de la ruta'),
  laneUse: text('# are shipped on a lane that is not in use', 'se envían # por una ruta que no está en uso'),
  horizon: text('# would arrive after the last period', '# llegarían después del último periodo'),
  storageCapacity: text('the storage capacity is exceeded by #', 'la capacidad de almacenamiento se excede en #'),
  inboundCapacity: text('the inbound capacity is exceeded by #', 'la capacidad de entrada se excede en #'),
  outboundCapacity: text('the outbound capacity is exceeded by #', 'la capacidad de salida se excede en #'),
  stockCapacity: text('closing stock is # over its capacity', 'el inventario final supera su capacidad en #'),
  stockFloor: text('closing stock is # under its floor', 'el inventario final queda # por debajo de su piso'),
  safetyStock: text(
    'closing stock is # under a safety stock that is a hard floor',
    'el inventario final queda # por debajo de un inventario de seguridad obligatorio',
  ),
  demand: text('# more are delivered than are wanted', 'se entregan # más de lo pedido'),
  demandInFull: text('# of a demand that must be met are not delivered', 'no se entregan # de una demanda obligatoria'),
  firmPeriod: text(
    'a firm decision differs by # between scenarios',
    'una decisión en firme difiere en # entre escenarios',
  ),
  agreedLimit: text('an agreed limit is missed by #', 'un límite acordado se incumple en #'),
} satisfies Record<string, Text>;

export type Rule = keyof typeof RULES;

/** Says what a row of the model, or a check of the evaluator, stands for. */
export interface Tag {
  rule: Rule;
  subject: Subject;
  when: When;
}

/** A rule that a plan breaks, or that every plan would have to break. */
export interface Breach {
  rule: Rule;
  /** The key of the row concerned. */
  at: Subject['ids'];
  period: string;
  scenario: string | null;
  /** By how much, in the rule's own unit. */
  amount: number;
  /** The companies whose figures this tells of. */
  companies: string[];
  message: Text;
}

export function breachOf(chain: Chain, { rule, subject, when }: Tag, amount: number): Breach {
  const facts = { rule, period: chain.periods[when.period]!, scenario: when.scenario?.id ?? null, amount };
  return {
    ...facts,
    at: subject.ids,
    companies: subject.owners.map(({ id }) => id),
    message: describeBreach(subject.label, facts),
  };
}

export function describeBreach(
  place: string,
  { rule, period, scenario, amount }: Pick<Breach, 'rule' | 'period' | 'scenario' | 'amount'>,
): Text {
  const when = scenario === null ? period : `${period} (${scenario})`;
  return inEachLanguage((language) => {
    const shown = amount.toLocaleString(
      language,
      amount < 1 ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: 2 },
    );
    return `${place}, ${when}: ${RULES[rule][language].replace('#', shown)}.`;
  });
}
