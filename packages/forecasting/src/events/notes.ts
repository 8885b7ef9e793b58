import { msg, type Text } from '@chainplan/tables';
import type { EventKind, Span } from './events.js';
import type { Measured } from './measure.js';

const NAMES: Record<EventKind, Text> = {
  promotion: msg('Promotions'),
  holiday: msg('Holidays'),
  'stock-out': msg('Stock-outs'),
};
const FEW_CASES = 3;

function signed(size: number): string {
  const percent = Math.round(100 * size);
  return `${percent < 0 ? '−' : '+'}${Math.abs(percent)}%`;
}

/** What was measured of each kind, on how many cases, and what the forecast makes of it. */
export function describeEvents(past: readonly Span[], ahead: readonly Span[], measured: Measured): Text[] {
  return (Object.entries(NAMES) as [EventKind, Text][]).flatMap(([name, kind]) => {
    const notes: Text[] = [];
    const found = measured.effects[name];
    if (found) {
      notes.push(
        msg(
          '{kind}: sales were {effect} on their days, measured on {cases, plural, one {# case} other {# cases}}. The history is cleaned of them.',
          { kind, effect: signed(found.size), cases: found.cases },
        ),
      );
    } else if (past.some((span) => span.kind === name)) {
      notes.push(msg('{kind}: the history has too few ordinary sales to measure them against.', { kind }));
    }
    const coming = ahead.filter((span) => span.kind === name);
    if (name === 'stock-out') {
      if (coming.length > 0) notes.push(msg('A stock-out ahead does not lower the forecast, which is of demand.'));
      return notes;
    }
    const typed = coming.flatMap(({ effect }) => (effect === undefined ? [] : signed(effect)));
    const count = coming.length - typed.length;
    if (typed.length > 0) {
      const effects = [...new Set(typed)].join(', ');
      notes.push(
        msg('{kind} ahead with the effect that you expect, which is not measured: {effects}.', { kind, effects }),
      );
    }
    if (count > 0 && found) {
      notes.push(msg('{kind} ahead that get this {effect}: {count}.', { kind, effect: signed(found.size), count }));
      if (found.cases <= FEW_CASES) notes.push(msg('{kind}: so few cases widen the band.', { kind }));
    } else if (count > 0) {
      notes.push(
        msg(
          '{kind} ahead have no past case, so no effect is measured or added: {count}. You can give an expected effect.',
          { kind, count },
        ),
      );
    }
    return notes;
  });
}
