import { lookupBy } from '@chainplan/lists';
import { buildChain } from '@chainplan/planning';
import { type ChainCase, type ChainRow, definitionTables, fillRow, overPeriods, rowsIn } from '@chainplan/tables';
import { commitmentsInCase, commitmentsOf, lanesUnder } from '../agreement/commitments.js';
import { ItemCodes } from '../agreement/item-codes.js';
import type { Terms } from '../agreement/terms.js';
import type { Numbers, Place } from './subject.js';

/** What is left of a commitment in the horizon, in the chain's units. */
export interface Promised extends Pick<ChainRow<'commitments'>, 'id' | 'least' | 'most' | 'shortfallPrice'> {
  place: Place;
  /** In periods. */
  span: number;
  /** The subject's own stocks that its lanes fill, with the own units in one of the chain's. */
  ends: { to: string; item: string; factor: number }[];
  /** Of all its lanes and periods. */
  prices: Numbers;
}

export function promisedInCase(chainCase: ChainCase): Promised[] {
  const rows = rowsIn(chainCase, 'commitments');
  const linked = lookupBy(rows.length > 0 ? buildChain(chainCase).commitments : [], ({ id }) => id);
  return rows.map((row, i) => {
    const { lanes } = linked.of(row.id);
    return {
      ...row,
      place: { table: 'commitments', row: i + 1 },
      span: spanOf(row, chainCase.periods),
      ends: lanes.map(({ to, item }) => ({ to: to.site.id, item: item.id, factor: 1 })),
      prices: lanes.flatMap(({ price }) => price),
    };
  });
}

/** A member mends a commitment in the definition, so its place is only the table of the lanes that count. */
export function promisedBy(terms: Terms, code: string): Promised[] {
  const { periods, tables } = terms;
  const [codes, left] = [new ItemCodes(terms, code), new Map(commitmentsInCase(terms).map((row) => [row.id, row]))];
  return commitmentsOf(tables).flatMap((commitment) => {
    const [row, buys] = [left.get(commitment.key), commitment.buyer === code];
    if (!row || !(buys || commitment.seller === code)) return [];
    const lanes = lanesUnder(commitment, terms).map((lane) =>
      fillRow(definitionTables.lanes, overPeriods(definitionTables.lanes, lane, periods), periods.length),
    );
    const ends = lanes.map(({ to, item }) => ({
      to,
      item: codes.ownItemOf(item),
      factor: codes.factorOf(codes.ownItemOf(item)),
    }));
    return {
      ...row,
      id: commitment.id,
      place: { table: buys ? 'inbound' : 'outbound' },
      span: spanOf(row, periods),
      ends: buys ? ends : [],
      prices: lanes.flatMap(({ price }) => price),
    };
  });
}

function spanOf({ first, last }: ChainRow<'commitments'>, periods: readonly string[]): number {
  return periods.indexOf(last) - periods.indexOf(first) + 1;
}
