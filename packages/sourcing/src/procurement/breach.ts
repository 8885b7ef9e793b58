import { inEachLanguage, msg, type Text } from '@chainplan/tables';

/** What it means to miss each limit, by `#` units. The model's rows and the evaluator's checks share these names. */
const RULES = {
  demand: msg('# of the demand cannot be met on time'),
  safetyStock: msg('closing stock is # under the safety stock'),
  maxStock: msg('closing stock is # over the maximum'),
  maxDefectRate: msg('# defective units are beyond the defect limit'),
  minOnTimeRate: msg('# late units are beyond the on-time limit'),
  offerCapacity: msg("# more are ordered than the offer's capacity"),
  supplierCapacity: msg("the supplier's capacity is exceeded by #"),
  lotSize: msg('the order is # off a whole number of lots'),
  minimum: msg("the order is # under the supplier's minimum"),
  whole: msg('the order is # off a whole number of units'),
  leadTime: msg('# would arrive after the last period'),
  notNegative: msg('the quantity is # below zero'),
} satisfies Record<string, Text>;

export type Rule = keyof typeof RULES;

/** A rule, and where it applies. */
export interface Requirement {
  rule: Rule;
  item?: string;
  supplier?: string;
  period: string;
}

export interface Breach extends Requirement {
  amount: number;
  message: Text;
}

export function breachAt(requirement: Requirement, amount: number): Breach {
  const { rule, item, supplier, period } = requirement;
  const where = [
    ...(item === undefined ? [] : [msg('item {item}', { item })]),
    ...(supplier === undefined ? [] : [msg('supplier {supplier}', { supplier })]),
    msg('period {period}', { period }),
  ];
  const message = inEachLanguage((language) => {
    const shown = amount.toLocaleString(
      language,
      amount < 1 ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: 2 },
    );
    const sentence = `${where.map((part) => part[language]).join(', ')}: ${RULES[rule][language].replace('#', shown)}.`;
    return sentence.charAt(0).toUpperCase() + sentence.slice(1);
  });
  return { ...requirement, amount, message };
}
