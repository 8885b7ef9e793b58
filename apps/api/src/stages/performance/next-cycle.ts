import { backlogOf, rollData } from '@chainplan/cycle';
import { Change, WHOLE_CYCLE } from '../../core/cycles/change.js';
import { calendarOf } from '../../core/cycles/horizon.js';
import { setDeadline } from '../../core/cycles/set-deadline.js';
import { asTerm } from '../../core/cycles/terms.js';
import { lockDataset } from '../../core/data/datasets.js';
import { snapshotOf } from '../../core/plans/plans.js';
import { companyStore, definitionStore } from '../../core/tables/store.js';
import { SIGNATURES_NEEDED } from '../definition/transition.js';

/** The next cycle starts after the closed periods, on the same terms, unsigned. Stock, goods in transit and backorders roll into it. */
export async function openNextCycle(change: Change): Promise<void> {
  const { app, tx, cycle, members } = change;
  const { chainId, horizon, firmPeriods, sharingRule, shortfallRate, riskWeight, minimumGain, solveSeconds } = cycle;
  const calendar = calendarOf(cycle);
  const position = (await tx.closing.findUniqueOrThrow({ where: { cycleId: cycle.id } })).position;
  const markets = await tx.sharedMarket.findMany({ where: { cycleId: cycle.id }, orderBy: { id: 'asc' } });
  const next = await tx.cycle.create({
    include: WHOLE_CYCLE,
    data: {
      chainId,
      horizon,
      firmPeriods,
      sharingRule,
      shortfallRate,
      riskWeight,
      minimumGain,
      solveSeconds,
      number: cycle.number + 1,
      startPeriod: calendar.shift(cycle.startPeriod, firmPeriods),
      thresholds: cycle.thresholds!,
      deadlines: cycle.deadlines!,
      need: SIGNATURES_NEEDED,
      awaitedIds: change.everyone,
      participants: {
        create: members.map(({ companyId, code, name, position, weight, isPrivate }) => ({
          companyId,
          code,
          name,
          position,
          weight,
          isPrivate,
        })),
      },
      sharedMarkets: {
        create: markets.map((market) => ({
          ...asTerm(market),
          id: undefined,
          seenBy: market.seenBy,
          backlog: backlogOf(asTerm(market), position),
        })),
      },
    },
  });
  await definitionStore.copy(tx, cycle.id, next.id);
  await setDeadline(new Change(app, tx, next));

  // What is in stock is a fact, so it goes into every alternative.
  const snapshot = await snapshotOf(tx, cycle.id);
  for (const { companyId, code } of members.filter(({ isPrivate }) => !isPrivate)) {
    for (const { id } of await tx.dataset.findMany({ where: { chainId, companyId } })) {
      await lockDataset(tx, id);
      const rolled = rollData(snapshot, position, code, await companyStore.read(tx, id), calendar);
      for (const table of ['stocks', 'markets'] as const) await companyStore.write(tx, id, table, rolled[table]);
      await tx.dataset.update({ where: { id }, data: { revision: { increment: 1 } } });
    }
  }
}
