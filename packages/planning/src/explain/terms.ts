import { inEachLanguage, type Language, type Text, text } from '@chainplan/tables';
import type { Breach } from '../breach.js';
import { CAPACITIES, type CapacityRule, isCapacity } from './capacities.js';

/** What each rule that is no capacity asks, with its figure as `#`, and how it gives way. */
const OTHER_TERMS = {
  demandInFull: {
    asks: text('# must be delivered in full', 'se deben entregar # completos'),
    gives: text('lower the demand that must be met', 'reducir la demanda obligatoria'),
  },
  safetyStock: {
    asks: text('a safety stock of # must be kept', 'se debe mantener un inventario de seguridad de #'),
    gives: text('lower the safety stock', 'reducir el inventario de seguridad'),
  },
  stockFloor: {
    asks: text('closing stock must be at least #', 'el inventario final debe ser al menos #'),
    gives: text('lower the stock floor', 'reducir el piso de inventario'),
  },
  agreedLeast: {
    asks: text('a bound asks for at least #', 'un límite pide al menos #'),
    gives: text('lower the bound', 'reducir el límite'),
  },
  agreedMost: {
    asks: text('a bound allows at most #', 'un límite permite como máximo #'),
    gives: text('raise the bound', 'aumentar el límite'),
  },
  supply: { asks: text('the seller can supply no more', 'el vendedor no puede suministrar más') },
  orders: { asks: text('the buyer takes no more', 'el comprador no acepta más') },
  partnerNeeds: { asks: text('the partner cannot do with less', 'el socio no puede operar con menos') },
  lotSize: { asks: text('shipments are whole lots of #', 'los envíos son lotes enteros de #') },
  laneMinimum: { asks: text('a shipment is nothing or at least #', 'un envío es nulo o de al menos #') },
  oneItemPerPeriod: { asks: text('only one item can be set up', 'solo se puede preparar un artículo') },
  subcontractShare: {
    asks: text('only a share of own output can be subcontracted', 'solo se puede subcontratar parte de lo fabricado'),
  },
} satisfies Record<string, { asks: Text; gives?: Text }>;

export type TermRule = CapacityRule | keyof typeof OTHER_TERMS;

/** One rule at one place and period. */
export interface Term extends Omit<Breach, 'rule' | 'amount'> {
  rule: TermRule;
  /** In a conflict its figure, and in a fix how far that has to move. Null where that would tell of a partner. */
  amount: number | null;
}

export function isTermRule(rule: string): rule is TermRule {
  return isCapacity(rule) || Object.hasOwn(OTHER_TERMS, rule);
}

function wordsFor(rule: TermRule): { asks: Text; gives?: Text } {
  if (!isCapacity(rule)) return OTHER_TERMS[rule];
  const { en, es } = CAPACITIES[rule].name;
  return {
    asks: text(`${en} is limited to #`, `el límite de ${es} es #`),
    gives: text(`raise ${en}`, `aumentar su ${es}`),
  };
}

export function writeNumber(number: number, language: Language): string {
  const digits = Math.abs(number) < 1 ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: 2 };
  return number.toLocaleString(language, { ...digits, useGrouping: true });
}

/** Says what a term `asks`, or how it `gives` way. */
export function describeTerm(
  place: string,
  { rule, period, scenario, amount }: Pick<Term, 'rule' | 'period' | 'scenario' | 'amount'>,
  part: 'asks' | 'gives',
): Text {
  const when = scenario === null ? period : `${period} (${scenario})`;
  const words = wordsFor(rule)[part]!;
  return inEachLanguage((language) => {
    if (amount === null) return `${place}, ${when}: ${words[language]}.`;
    if (part === 'asks') return `${place}, ${when}: ${words[language].replace('#', writeNumber(amount, language))}.`;
    // A fix that is rounded down would not be one.
    const enough = Math.max(1, Math.ceil(amount * 100 - 1e-4)) / 100;
    return `${place}, ${when}: ${words[language]} ${text('by', 'en')[language]} ${writeNumber(enough, language)}.`;
  });
}
