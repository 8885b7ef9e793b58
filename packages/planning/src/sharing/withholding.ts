import { inEachLanguage, type Text, text } from '@chainplan/tables';
import type { GainRange } from './gain-range.js';

/** Why the baseline is the proposal, and no money moves. */
export interface Withheld {
  cause: keyof typeof CAUSES;
  /** Says so, and what would help. It holds no figure, so every member may read it. */
  explanation: Text;
}

const CAUSES = {
  noGain: text(
    'No joint plan was found that earns more than planning alone.',
    'No se halló un plan conjunto que rinda más que planear a solas.',
  ),
  keptGoods: text(
    "Planning together would earn more only by leaving a buyer goods that it does not hold alone, or by giving a seller's stock away. Compensation would pay their price back. Smaller lots, or a price at which the buyer wants those goods, would help.",
    'Planear juntos solo rendiría más si un comprador se quedara con mercancía que no mantiene a solas, o si se regalara el inventario de un vendedor. La compensación devolvería su precio. Ayudarían lotes más pequeños, o un precio al que el comprador quiera esa mercancía.',
  ),
  unfinishedBaseline: text(
    'Time ran out before the orders settled, so what the companies would earn alone is not known. A longer time limit would help.',
    'El tiempo se agotó antes de que los pedidos se estabilizaran, así que no se sabe cuánto ganarían las empresas a solas. Ayudaría un límite de tiempo mayor.',
  ),
  timeLimit: text(
    'The search ended before it was certain of a gain. A longer time limit would help.',
    'La búsqueda terminó antes de tener certeza de una ganancia. Ayudaría un límite de tiempo mayor.',
  ),
  withinGap: text(
    'No gain is certain: any that there is lies within the gap that the solver leaves. Only a smaller gap could tell.',
    'Ninguna ganancia es segura: la que haya cabe en la brecha que deja el optimizador. Solo una brecha menor lo aclararía.',
  ),
  underMinimum: text(
    'The gain that is certain is not above the agreed minimum. A lower minimum would let it be shared.',
    'La ganancia segura no supera el mínimo acordado. Con un mínimo menor se podría repartir.',
  ),
} as const satisfies Record<string, Text>;

const NOTHING_MOVES = text(
  'The baseline is the proposal, and no money moves.',
  'La propuesta es la línea base, y no se mueve dinero.',
);

export function nothingMoves(because: Text): Text {
  return inEachLanguage((language) => `${NOTHING_MOVES[language]} ${because[language]}`);
}

export interface SearchEnd {
  /** Time ran out before the baseline's orders settled. */
  isUnfinished: boolean;
  /** Time ran out in any solve. */
  isCutShort: boolean;
  /** There would be a gain, but for the rules on goods that members keep. */
  onlyByKeeping?: boolean;
}

/** Null when the gain that is certain is above the minimum, so that it is shared. */
export function withholding({ gainLow, gainHigh }: GainRange, end: SearchEnd, minimum = 0): Withheld | null {
  if (gainLow > minimum) return null;
  const ofSearch = end.isCutShort ? 'timeLimit' : 'withinGap';
  const ofRange = gainHigh === 0 ? 'noGain' : gainLow > 0 || gainHigh <= minimum ? 'underMinimum' : ofSearch;
  const cause = end.isUnfinished ? 'unfinishedBaseline' : end.onlyByKeeping ? 'keptGoods' : ofRange;
  return { cause, explanation: nothingMoves(CAUSES[cause]) };
}
