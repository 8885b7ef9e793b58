import { inEachLanguage, type Text, text } from '@chainplan/tables';

/** What it means to miss each limit, by `#` units. The model's rows and the evaluator's checks share these names. */
const RULES = {
  demand: text('# of the demand cannot be met on time', 'no se pueden atender a tiempo # de la demanda'),
  safetyStock: text(
    'closing stock is # under the safety stock (safetyStock)',
    'el inventario final queda # por debajo del de seguridad (safetyStock)',
  ),
  maxStock: text(
    'closing stock is # over the maximum (maxStock)',
    'el inventario final supera el máximo en # (maxStock)',
  ),
  maxDefectRate: text(
    '# defective units are beyond the defect limit (maxDefectRate)',
    '# unidades defectuosas superan el límite de defectos (maxDefectRate)',
  ),
  minOnTimeRate: text(
    '# late units are beyond the on-time limit (minOnTimeRate)',
    '# unidades tardías superan el límite de puntualidad (minOnTimeRate)',
  ),
  offerCapacity: text("# more are ordered than the offer's capacity", 'se piden # más que la capacidad de la oferta'),
  supplierCapacity: text("the supplier's capacity is exceeded by #", 'la capacidad del proveedor se excede en #'),
  lotSize: text(
    'the order is # off a whole number of lots (lotSize)',
    'el pedido difiere en # de un número entero de lotes (lotSize)',
  ),
  leadTime: text(
    '# would arrive after the last period (leadTime)',
    '# llegarían después del último periodo (leadTime)',
  ),
  notNegative: text('the quantity is # below zero', 'la cantidad está # por debajo de cero'),
} satisfies Record<string, Text>;

export type Rule = keyof typeof RULES;

export interface Place {
  rule: Rule;
  item?: string;
  supplier?: string;
  period: string;
}

export interface Breach extends Place {
  amount: number;
  message: Text;
}

export function breachAt(place: Place, amount: number): Breach {
  const { rule, item, supplier, period } = place;
  const where = [
    ...(item === undefined ? [] : [text(`item ${item}`, `artículo ${item}`)]),
    ...(supplier === undefined ? [] : [text(`supplier ${supplier}`, `proveedor ${supplier}`)]),
    text(`period ${period}`, `periodo ${period}`),
  ];
  const message = inEachLanguage((language) => {
    const shown = amount.toLocaleString(
      language,
      amount < 1 ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: 2 },
    );
    const sentence = `${where.map((part) => part[language]).join(', ')}: ${RULES[rule][language].replace('#', shown)}.`;
    return sentence[0]!.toUpperCase() + sentence.slice(1);
  });
  return { ...place, amount, message };
}
