import { type Commitment, commitmentsOf, lanesUnder, toPayable, uptakeOf } from '@chainplan/cycle';
import { fromCents, sumOf } from '@chainplan/planning';
import {
  type AnyRow,
  commitmentWarnings,
  type DefinitionData,
  definitionTables,
  fillRow,
  inEachLanguage,
  keyOf,
  msg,
  overPeriods,
  type Problem,
  type Text,
} from '@chainplan/tables';
import { at, lookupBy, pickerBy } from '@chainplan/lists';
import { WHOLE_CYCLE, type WholeCycle } from '../../core/cycles/change.js';
import { ordersUnder, withRefusals } from '../../core/cycles/commitments.js';
import { calendarOf } from '../../core/cycles/horizon.js';
import { sayQuantity } from '../../core/exceptions/raise.js';
import { definitionStore } from '../../core/tables/store.js';
import type { Reader } from '../../platform/database/reader.js';

/** No later settlement would close such a span. `given` are the sound rows of an edit, which come first in its table. */
export function endedSpans(cycle: WholeCycle, given: readonly AnyRow[]): Problem[] {
  const cause = msg('It is before this cycle, which starts in {start}.', { start: cycle.startPeriod });
  return given.flatMap(({ last }, i) =>
    calendarOf(cycle).periodOf(last as string) < cycle.startPeriod
      ? { table: 'commitments', row: i + 1, field: 'last', cause }
      : [],
  );
}

/** What a member should know of its commitments before it signs. `tables` are the terms that it sees. */
export async function reviewCommitments(reader: Reader, cycle: WholeCycle, tables: DefinitionData): Promise<Text[]> {
  const calendar = calendarOf(cycle);
  const commitments = await withRefusals(reader, cycle, commitmentsOf(tables, calendar));
  const orders = await ordersUnder(reader, cycle, commitments);
  // What lanes could carry is compared with what is left, from now on.
  const rests = commitments.map((commitment) => {
    const { taken, onOrder, excused } = uptakeOf(commitment, orders, cycle.startPeriod);
    const first = commitment.first > cycle.startPeriod ? commitment.first : cycle.startPeriod;
    const least = Math.max(0, commitment.least - taken - onOrder - excused);
    return {
      ...commitment,
      first,
      least,
      most: commitment.most ?? (commitment.least > 0 ? Number.MAX_VALUE : undefined),
    };
  });
  const mostOver = (lane: DefinitionData['lanes'][number], first: string, last: string): number => {
    const periods = calendar.horizon(first, Math.min(LONGEST_SPAN, Math.max(0, calendar.between(first, last) + 1)));
    if (periods.length === LONGEST_SPAN) return Infinity;
    const { lanes } = definitionTables;
    return sumOf(fillRow(lanes, overPeriods(lanes, lane, periods), periods.length).capacity, (most) => most);
  };
  return [
    ...commitmentWarnings({ ...tables, commitments: rests }, mostOver).map(({ row = 1, cause }) =>
      about(at(rests, row - 1), cause),
    ),
    ...doubtsAbout(commitments, tables),
    ...(await droppedMidway(reader, cycle, commitments)),
  ];
}

/** In periods. The lanes of a longer span are not added up. */
const LONGEST_SPAN = 4000;

function about({ id }: Commitment, cause: Text): Text {
  const name = msg('Commitment {id}', { id });
  return inEachLanguage((language) => `${name[language]}: ${cause[language]}`);
}

function doubtsAbout(commitments: readonly Commitment[], tables: DefinitionData): Text[] {
  const agreed = lookupBy(tables.items, ({ id }) => id);
  const counting = pickerBy(
    commitments.flatMap((commitment, place) => commitment.items.map((item) => ({ ...commitment, item, place }))),
    ({ seller, buyer, item }) => keyOf(seller, buyer, item),
  );
  return commitments.flatMap((commitment, place) => {
    const { seller, buyer, first, last } = commitment;
    const shipped = new Set(lanesUnder(commitment, { tables }).map(({ item }) => item));
    const carried = commitment.items.filter((item) => shipped.has(item));
    const units = new Set(carried.flatMap((item) => agreed.of(item).unit ?? []));
    const twin = counting(carried.map((item) => keyOf(seller, buyer, item))).find(
      (other) => other.place < place && other.first <= last && first <= other.last,
    );
    return [
      units.size > 1 && msg('It adds up quantities in different units: {units}.', { units: [...units].join(', ') }),
      twin && msg('Some departures count towards {id} as well, and both apply.', { id: twin.id }),
    ].flatMap((doubt) => (doubt ? about(commitment, doubt) : []));
  });
}

/** Those of the last cycle that were still to run, and that someone has removed, or whose other end has left. */
async function droppedMidway(reader: Reader, cycle: WholeCycle, kept: readonly Commitment[]): Promise<Text[]> {
  const where = { chainId: cycle.chainId, number: cycle.number - 1, commitments: { some: {} } };
  const before = await reader.cycle.findFirst({ where, include: WHOLE_CYCLE });
  if (!before) return [];
  const tables = await definitionStore.read(reader, before.id);
  const keys = new Set(kept.map(({ key }) => key));
  const dropped = commitmentsOf(tables, calendarOf(cycle)).filter(
    ({ key, last }) => last >= cycle.startPeriod && !keys.has(key),
  );
  const orders = await ordersUnder(reader, before, dropped);
  return (await withRefusals(reader, before, dropped)).flatMap((commitment) => {
    const { taken, onOrder, excused } = uptakeOf(commitment, orders, cycle.startPeriod);
    const left = commitment.least - taken - onOrder - excused;
    const quantity = sayQuantity(left, tables.items.find(({ id }) => id === commitment.item)?.unit ?? null);
    const cause = msg(
      'It is no longer in the definition. {quantity} of it is not taken, and no settlement will charge for that.',
      { quantity },
    );
    const { currency } = cycle.chain;
    const money = sayQuantity(fromCents(toPayable(left * (commitment.shortfallPrice ?? 0), currency)), currency);
    const priced = msg(
      '{cause} At its shortfall price that is {money}, which its two ends have to settle themselves.',
      {
        cause,
        money,
      },
    );
    return left > 0 ? about(commitment, commitment.shortfallPrice ? priced : cause) : [];
  });
}
