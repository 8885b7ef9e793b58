import { localPart, type Snapshot, unitOf } from '@chainplan/cycle';
import { at, hasSome } from '@chainplan/lists';
import { sumOf, type Widening } from '@chainplan/planning';
import { keyOf, msg, type Text } from '@chainplan/tables';
import type { Change } from '../../core/cycles/change.js';
import { type NewException, raise, sayQuantity } from '../../core/exceptions/raise.js';
import { moneyOf } from '../../core/plans/plans.js';
import { lanesOfTrade } from './bands.js';

/** Tells the two ends of each band that was widened how far, and nothing of why. */
export async function raiseWidenings(change: Change, snapshot: Snapshot, widenings: Widening[]): Promise<void> {
  const exceptionFor = (band: Widening, code: string, partner: string): NewException | [] => {
    const { seller, family, item, month, agreed, before } = band;
    const lanes = lanesOfTrade(snapshot, band, code);
    if (!hasSome(lanes)) return [];
    const { unit, scale } = unitOf(lanes);
    const say = (quantity: number): Text => sayQuantity(scale * (before + quantity), unit);
    const [name, partnerName] = [family ? localPart(family) : lanes[0].line.itemName, change.memberWith(partner).name];
    const isUnder = band.least < agreed.least;
    const [found, bound] = isUnder ? [band.least, agreed.least] : [band.most, agreed.most];
    const [now, asked] = [say(found), say(bound)];
    const price =
      sumOf(lanes, ({ values }) => at(values, snapshot.chainCase.periods.indexOf(band.first))) / lanes.length;
    return {
      ...{
        companyId: change.memberWith(code).companyId,
        kind: 'BAND',
        subject: keyOf(seller, band.buyer, family, item, month),
      },
      lineKey: lanes.length === 1 ? lanes[0].line.key : undefined,
      value: moneyOf(Math.abs(found - bound) * price),
      message: isUnder
        ? msg(
            '{name} with {partnerName}, {month}: the weeks cannot reach the band. Its least is lowered from {asked} to {now}.',
            { name, partnerName, month, asked, now },
          )
        : msg(
            '{name} with {partnerName}, {month}: the weeks need more than the band. Its most is raised from {asked} to {now}.',
            { name, partnerName, month, asked, now },
          ),
    };
  };
  await raise(
    change,
    widenings.flatMap((band) =>
      [exceptionFor(band, band.seller, band.buyer), exceptionFor(band, band.buyer, band.seller)].flat(),
    ),
  );
}
