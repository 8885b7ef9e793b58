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

/**
 * The part of a least that falls to a horizon of this length: the rest of the span bears it evenly. A plan ships
 * nothing that would arrive after its end, so those periods count as later ones. All is due if the span ends while firm.
 */
export function partDueIn(
  length: number,
  firmPeriods: number,
  { first, last, lanes }: { first: number; last: number; lanes: readonly { leadTime?: number }[] },
): number {
  if (last < firmPeriods) return 1;
  const quickest = Math.min(...lanes.map(({ leadTime = 0 }) => leadTime));
  const lastDeparture = Math.min(last, length - 1 - quickest);
  return Math.max(0, lastDeparture - first + 1) / (last - first + 1);
}
