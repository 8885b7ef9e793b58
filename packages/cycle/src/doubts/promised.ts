import {
  type ChainCase,
  type ChainRow,
  chainTables,
  definitionTables,
  fillRow,
  overPeriods,
  rowsIn,
} from '@chainplan/tables';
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
  const { periods, sites, items } = chainCase;
  const [owners, families] = [
    new Map(sites.map((row) => [row.id, row.company])),
    new Map(items.map((row) => [row.id, row.family])),
  ];
  return rowsIn(chainCase, 'commitments').map((row, i) => {
    const lanes = chainCase.lanes.filter(
      ({ from, to, item }) =>
        owners.get(from) === row.seller &&
        owners.get(to) === row.buyer &&
        (row.item ?? item) === item &&
        (row.family === undefined || row.family === families.get(item)),
    );
    return {
      ...row,
      place: { table: 'commitments', row: i + 1 },
      span: spanOf(row, periods),
      ends: lanes.map(({ to, item }) => ({ to, item, factor: 1 })),
      prices: lanes.flatMap((lane) => fillRow(chainTables.lanes, lane, periods.length).price),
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
