import { groupBy } from '@chainplan/lists';
import type { Calendar } from '../calendar.js';
import type { Problem } from '../problem.js';
import { nearest, withSuggestion } from '../suggest.js';
import { inEachLanguage, msg, quote, type Text } from '../text.js';
import type { PartialTables } from './chain-case.js';
import { type AnySeries, exceeds, figure, leastStep } from './step-checks.js';

type Commitments = readonly PartialTables['commitments'][number][];
type Items = readonly { id?: string; family?: string }[];

/** A lane with the companies at its ends. Its series are as a case writes them, or by date. */
export interface TradeLane {
  seller?: string;
  buyer?: string;
  item?: string;
  lotSize?: number;
  minimum?: number;
  capacity?: AnySeries;
}

const inRow =
  (i: number) =>
  (field: string, cause: Text): Problem => ({ table: 'commitments', row: i + 1, field, cause });

/** A span has to lie among a case's periods. In a definition it may lie anywhere in the calendar. */
export function spanProblems(commitments: Commitments, periods: readonly unknown[] | Calendar): Problem[] {
  const placeOf = (label: string): number =>
    'between' in periods ? periods.between(periods.example, periods.periodOf(label)) : periods.indexOf(label);
  return commitments.flatMap((row, i) => {
    const unknown = (['first', 'last'] as const).filter(
      (field) => row[field] !== undefined && !('between' in periods) && !periods.includes(row[field]),
    );
    if (unknown.length > 0)
      return unknown.map((field) =>
        inRow(i)(field, msg('{period} is not one of the periods.', { period: quote(row[field]) })),
      );
    const { first, last } = row;
    if (first === undefined || last === undefined || placeOf(first) <= placeOf(last)) return [];
    return inRow(i)('last', msg('It is before the first period, {first}.', { first: quote(first) }));
  });
}

/** What contradicts itself or the items. */
export function commitmentProblems({ commitments, items }: { commitments: Commitments; items: Items }): Problem[] {
  const familyOf = new Map(items.map(({ id, family }) => [id, family]));
  const families = new Set(items.flatMap(({ family }) => family ?? []));
  return commitments.flatMap(({ seller, buyer, item, family, least = 0, most = Infinity }, i) => {
    const [at, problems] = [inRow(i), [] as Problem[]];
    if (seller !== undefined && seller === buyer) problems.push(at('buyer', msg('Seller and buyer are the same.')));
    if (family !== undefined && !families.has(family)) {
      const cause = msg('Unknown family: no item has the family {family}.', { family: quote(family) });
      problems.push(at('family', withSuggestion(cause, nearest(family, families))));
    } else if (family !== undefined && item !== undefined && familyOf.has(item) && familyOf.get(item) !== family) {
      const cause = msg('{item} is not of the family {family}. Give the item or the family.', {
        item: quote(item),
        family: quote(family),
      });
      problems.push(at('family', cause));
    }
    if (least > most) problems.push(at('most', msg('It is under the least, {least}.', { least: figure(least) })));
    return problems;
  });
}

/**
 * Commitments that the lanes cannot keep. `mostOver` gives the most that may leave on a lane from one period to
 * another. These are warnings, since a lane may be added or widened before the span begins.
 */
export function commitmentWarnings<Lane extends TradeLane>(
  { commitments, items, lanes }: { commitments: Commitments; items: Items; lanes: readonly Lane[] },
  mostOver: (lane: Lane, first: string, last: string) => number,
): Problem[] {
  const familyOf = new Map(items.map(({ id, family }) => [id, family]));
  const ofItem = groupBy(lanes, ({ item }) => item);
  return commitments.flatMap((row, i) => {
    const { item, family, first = '', last = '', least = 0, most = Infinity, shortfallPrice } = row;
    const at = inRow(i);
    const covered = (item === undefined ? lanes : (ofItem.get(item) ?? [])).filter(
      (lane) =>
        lane.seller === row.seller &&
        lane.buyer === row.buyer &&
        (family === undefined || familyOf.get(lane.item) === family),
    );
    const outcome =
      shortfallPrice === undefined
        ? msg('Without a shortfall price, there is then no plan.')
        : msg('The buyer pays for the rest, whatever it does.');
    if (covered.length === 0) {
      const field = item !== undefined ? 'item' : family !== undefined ? 'family' : 'buyer';
      const cause = msg('No lane carries this from the seller to the buyer, so nothing counts towards it.');
      return at(field, least > 0 ? inTurn(cause, outcome) : cause);
    }
    if (least === 0 && most === Infinity) return at('least', msg('Without a least or a most, it has no effect.'));
    const room = covered.reduce((sum, lane) => sum + mostOver(lane, first, last), 0);
    if (least > 0 && (room === 0 || exceeds(least, room))) {
      const cause = msg('Its lanes can carry only {room} in these periods.', { room: figure(room) });
      return at('least', inTurn(cause, outcome));
    }
    const step = covered.reduce((smallest, lane) => Math.min(smallest, leastStep(lane).least), Infinity);
    if (!exceeds(step, most)) return [];
    return at('most', msg('It is under the least shipment, {step}, so nothing can leave.', { step: figure(step) }));
  });
}

function inTurn(one: Text, other: Text): Text {
  return inEachLanguage((language) => `${one[language]} ${other[language]}`);
}
