import { checkFit, forecastsOf, type Opening, sameForecast, type Terms } from '@chainplan/cycle';
import { Lookup } from '@chainplan/lists';
import { type CompanyData, msg } from '@chainplan/tables';
import { openingAt } from '../../core/books/openings.js';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import { companyStore } from '../../core/tables/store.js';
import type { Approved, Execution } from './execution.js';

export interface Today {
  data: CompanyData;
  /** The goods on orders that stand in `data`. */
  written: Opening;
  approved: Approved;
  /** What its books now say that the cycle opened with. */
  opening: Opening;
  /** Its present data could not be used. */
  isOld: boolean;
}

const UNUSABLE = msg(
  'Your present data does not fit the definition, or is gone. So the data that you approved was planned with. See Data.',
);
const AGREED_FORECAST = msg(
  'You have changed your forecast of a shared market. Until the next cycle, plans keep the one that its members agreed.',
);

/** By member: the data that it approved, as that stands today. A member is told where its edits could not be used. */
export async function todaysData(change: Change, execution: Execution, terms: Terms): Promise<Lookup<string, Today>> {
  const { tx, cycle, members } = change;
  const all = new Lookup<string, Today>();
  for (const member of members) {
    const { code, companyId } = member;
    const approved = await execution.approved(member);
    const opening = openingAt(cycle, cycle.startPeriod, companyId, execution.ledgers.of(code), execution.allOrders);
    const dataset = await tx.dataset.findFirst({ where: { id: approved.datasetId ?? '' } });
    const present = dataset && (await companyStore.read(tx, dataset.id));
    const data = present && checkFit(terms, code, present).problems.length === 0 ? present : undefined;
    const isOld = !data && !member.isPrivate;
    all.set(code, {
      data: data ?? approved.data,
      written: data ? opening : approved.opening,
      approved,
      opening,
      isOld,
    });
    const hasNewForecast = (own: CompanyData): boolean => {
      const before = forecastsOf(terms, code, approved.data);
      return [...forecastsOf(terms, code, own)].some(([market, now]) => !sameForecast(now, before.of(market)));
    };
    if (isOld) await notify(change, [companyId], UNUSABLE, { screen: 'data' });
    else if (data && hasNewForecast(data)) await notify(change, [companyId], AGREED_FORECAST, { screen: 'data' });
  }
  return all;
}
