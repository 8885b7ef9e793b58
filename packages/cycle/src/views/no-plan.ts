import { describeTerm, type NoPlan, type Term } from '@chainplan/planning';
import { msg, type Text } from '@chainplan/tables';
import type { Snapshot } from '../agreement/snapshot.js';
import { placeOf } from './places.js';
import { explainTo } from './view.js';

/** What one member may know of why there is no plan. */
export interface OwnReasons {
  /** Rules that cannot all hold. */
  reasons: Text[];
  /** Each is a list of changes that together make a plan possible. */
  fixes: Text[][];
}

const MOST_LINES = 40;
const PARTNERS_TOO = msg("Partners' limits are part of it too.");

/** `isOwn`: the reasons rest on this member's figures alone. Otherwise a fix loses its amounts, which would tell of partners'. */
export function reasonsFor(snapshot: Snapshot, code: string, noPlan: NoPlan, isOwn: boolean): OwnReasons {
  const { conflict = [], fixes = [], breaches } = noPlan;

  function tell(term: Term, part: 'asks' | 'gives'): Text | [] {
    const place = placeOf(snapshot, code, term.at);
    if (!place) return [];
    const { name, factor, partner } = place;
    if (term.rule === 'supply') {
      const when = term.scenario === null ? term.period : `${term.period} (${term.scenario})`;
      return msg('Supply on your lane from {partner} is limited in {when} ({name}).', { partner, when, name });
    }
    const inOwnUnits = term.rule === 'shelfLife' ? 1 : factor;
    const amount = term.amount !== null && (isOwn || part === 'asks') ? term.amount * inOwnUnits : null;
    return describeTerm(name, { ...term, amount }, part);
  }

  const asked = conflict.flatMap((term) => tell(term, 'asks'));
  const missed =
    isOwn && conflict.length === 0 ? breaches.flatMap((each) => explainTo(snapshot, code, each) ?? []) : [];
  return {
    reasons: [
      ...shorten([...asked, ...missed]),
      ...(asked.length > 0 && asked.length < conflict.length ? [PARTNERS_TOO] : []),
    ],
    fixes: fixes
      .filter((fix) => fix.every(({ at }) => placeOf(snapshot, code, at)))
      .map((fix) => shorten(fix.flatMap((term) => tell(term, 'gives')))),
  };
}

function shorten(lines: Text[]): Text[] {
  const more = lines.length - MOST_LINES;
  return more > 0 ? [...lines.slice(0, MOST_LINES), msg('And {more} more.', { more })] : lines;
}
