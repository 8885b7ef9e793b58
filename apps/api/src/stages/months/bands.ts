import { type CaseLine, linesOf, type Snapshot, unitOf } from '@chainplan/cycle';
import { hasSome, lookupBy } from '@chainplan/lists';
import { type SteeredWeeks, tidy, type Trade } from '@chainplan/planning';
import type { Committed } from './records.js';

/** A member's lanes that a trade counts. It has none unless it is one of the two ends. */
export function lanesOfTrade(snapshot: Snapshot, { seller, buyer, family, item }: Trade, code: string): CaseLine[] {
  if (code !== seller && code !== buyer) return [];
  const items = lookupBy(snapshot.chainCase.items, ({ id }) => id);
  const [kind, partner] = code === seller ? ['OUTBOUND', buyer] : ['INBOUND', seller];
  return linesOf(snapshot, code).filter(
    ({ line, at: { item: id } }) =>
      line.kind === kind &&
      line.partner === partner &&
      id &&
      (family === undefined ? id === item : items.of(id).family === family),
  );
}

/** A member's bands that have given way to its commitments. */
export function committedOf(snapshot: Snapshot, bands: SteeredWeeks['bands'], code: string): Committed[] {
  return bands.flatMap((band) => {
    const lanes = band.givesWay ? lanesOfTrade(snapshot, band, code) : [];
    if (!hasSome(lanes)) return [];
    return {
      lineKey: lanes[0].line.key,
      month: band.month,
      most: tidy(unitOf(lanes).scale * (band.before + band.most)),
    };
  });
}
