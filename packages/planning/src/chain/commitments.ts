import { groupBy } from '@chainplan/lists';
import type { ChainTables, FilledRow } from '@chainplan/tables';
import type { Company, Lane, Subject } from './chain.js';

/** The departures on its lanes, from the `first` period to the `last`, count towards it in each scenario. */
export interface Commitment extends Subject {
  id: string;
  seller: Company;
  buyer: Company;
  lanes: Lane[];
  first: number;
  last: number;
  least: number;
  most: number;
  /** Without one, the least is a hard floor. */
  shortfallPrice: number | undefined;
}

export function linkCommitments(
  rows: readonly FilledRow<ChainTables['commitments']>[],
  { lanes, periods }: { lanes: readonly Lane[]; periods: readonly string[] },
  companyOf: (id: string) => Company,
): Commitment[] {
  const ofItem = groupBy(lanes, ({ item }) => item.id);
  return rows.map(({ id, item, family, least, most = Infinity, shortfallPrice, ...row }, index) => {
    const [seller, buyer] = [companyOf(row.seller), companyOf(row.buyer)];
    const counts = (lane: Lane): boolean =>
      lane.seller === seller && lane.buyer === buyer && (family === undefined || lane.item.family === family);
    return {
      index,
      ids: { commitment: id },
      label: `${seller.name} → ${buyer.name}, ${id}`,
      owners: [seller, buyer],
      id,
      seller,
      buyer,
      lanes: (item === undefined ? lanes : (ofItem.get(item) ?? [])).filter(counts),
      first: periods.indexOf(row.first),
      last: periods.indexOf(row.last),
      least,
      most,
      shortfallPrice,
    };
  });
}

/** Lets less leave than a hard floor asks, in place. A shortfall that has a price still costs it. */
export function waiveFloors(commitments: readonly Commitment[]): void {
  for (const commitment of commitments) if (commitment.shortfallPrice === undefined) commitment.least = 0;
}
