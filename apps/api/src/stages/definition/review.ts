import { type DatedSeries, msg, seriesOver, type Text } from '@chainplan/tables';
import { participantOf, WHOLE_CYCLE } from '../../core/cycles/change.js';
import { periodsOf } from '../../core/cycles/horizon.js';
import { definitionStore } from '../../core/tables/store.js';
import type { Actor } from '../../platform/app/actor.js';
import { found } from '../../platform/refusals/refusal.js';
import { reviewCommitments } from '../commitments/review.js';
import { carrierGaps, doubtfulLegs } from './carriage.js';
import { keyInWords, nameIn } from './term-changes.js';

export interface DefinitionReview {
  signedRevision: number | null;
  gaps: Text[];
  warnings: Text[];
}

/** What a member should know before it signs. Of others' lanes and markets it learns only whether there are any. */
export async function reviewDefinition({ app, reader, company }: Actor, cycleId: string): Promise<DefinitionReview> {
  const cycle = found(await reader.cycle.findFirst({ where: { id: cycleId }, include: WHOLE_CYCLE }));
  const { code, signedRevision, isCarrier } = participantOf(cycle, company.id);
  const tables = await definitionStore.read(reader, cycleId);
  const { items, lanes, carriage } = tables;
  const inCycle = { where: { cycleId } };
  const hasTrade = (await app.db.termLanes.count(inCycle)) + (await app.db.sharedMarket.count(inCycle)) > 0;
  // A shipper and its carrier are a chain, though they sell each other nothing.
  const isLinked = hasTrade || carriage.length > 0;
  const periods = periodsOf(cycle);
  const freeIn = (price: DatedSeries = 0): string[] => {
    const prices = seriesOver({}, price, periods);
    return periods.filter((_, i) => !(Array.isArray(prices) ? prices[i] : prices));
  };
  const unpriced = lanes.flatMap(({ item, mode, seller, from, buyer, to, price }) => {
    const free = freeIn(price);
    if (free.length === 0) return [];
    const lane = msg('{item} from {seller} ({from}) to {buyer} ({to})', {
      item: mode === undefined ? item : `${item} (${mode})`,
      from,
      to,
      seller: nameIn(cycle, seller),
      buyer: nameIn(cycle, buyer),
    });
    return free.length === periods.length
      ? msg('{lane} has no price, so the buyer pays nothing for it.', { lane })
      : msg('{lane} has no price in {periods}.', { lane, periods: free.join(', ') });
  });
  const unrated = carriage.flatMap((row) => {
    const free = freeIn(row.rate).filter((period) => freeIn(row.minimumCharge).includes(period));
    const terms = keyInWords(cycle, 'carriage', row);
    return free.length > 0
      ? msg('{terms} has no rate, so the shipper pays no freight in {periods}.', { terms, periods: free.join(', ') })
      : [];
  });
  const idle = isCarrier
    ? msg('Nobody ships with your company yet. Agree routes and rates under Carriage.')
    : msg('Your company buys and sells on no lane.');
  const ofCommitments = await reviewCommitments(reader, cycle, tables);
  return {
    signedRevision,
    gaps: [
      ...(isCarrier || items.length + carriage.length > 0
        ? []
        : [msg('It has no items yet. List what the members trade under Items.')]),
      ...(isLinked || isCarrier ? [] : [msg('It has no lanes yet. Say who sells what to whom under Lanes.')]),
      ...carrierGaps(carriage, code),
    ],
    warnings:
      (isLinked || isCarrier) && lanes.length + carriage.length === 0
        ? [idle, ...ofCommitments]
        : [...unpriced, ...unrated, ...doubtfulLegs(carriage), ...ofCommitments],
  };
}
