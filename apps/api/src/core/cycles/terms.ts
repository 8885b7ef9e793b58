import type { SharedMarket as Term, Terms } from '@chainplan/cycle';
import type { SharedMarket } from '../../generated/client.js';
import { type Transaction } from '../../platform/database/database.js';
import type { Reader } from '../../platform/database/reader.js';
import { definitionStore } from '../tables/store.js';
import type { WholeCycle } from './change.js';
import { periodsOf } from './horizon.js';

/** With a reader, only the terms that its company sees. */
export async function termsOf(db: Transaction | Reader, cycle: WholeCycle): Promise<Terms> {
  const markets = await (db as Reader).sharedMarket.findMany({ where: { cycleId: cycle.id }, orderBy: { id: 'asc' } });
  return {
    name: cycle.chain.name,
    currency: cycle.chain.currency,
    periods: periodsOf(cycle),
    firmPeriods: cycle.firmPeriods,
    riskWeight: cycle.riskWeight,
    minimumGain: cycle.minimumGain,
    members: cycle.participants.map(({ code, name, weight }) => ({ code, name, weight })),
    tables: await definitionStore.read(db, cycle.id),
    markets: markets.map(asTerm),
  };
}

export function asTerm({ id, customer, item, unmet, shortageCost, backlog, shares }: SharedMarket): Term {
  return { id, customer, item, shortageCost, backlog, unmet: unmet as Term['unmet'], shares };
}
