import { at } from '@chainplan/lists';
import { CALENDARS, type Language, msg } from '@chainplan/tables';
import { advance } from '../../core/cycles/advance.js';
import { Change, WHOLE_CYCLE } from '../../core/cycles/change.js';
import { once } from '../../core/cycles/named-steps.js';
import type { Deadlines } from '../../core/cycles/set-deadline.js';
import type { Chain, Cycle } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import { checked } from '../../platform/refusals/checks.js';
import { checkHorizon, checkTrials } from '../definition/settings.js';
import { checkCurrency } from './corrections.js';
import { addMember } from './members.js';
import type { ChainInput } from './types.js';

const DEFAULT_THRESHOLDS = { forecast: 0.1, version: 0.1, confirmation: 0.05, deviation: 0.1 };
const DEFAULT_DEADLINES: Deadlines = [{ stage: 'NEGOTIATION', hours: 7 * 24 }];

/** Returns it tidied. */
export function checkedChain(input: ChainInput): ChainInput {
  return checked((checks) => {
    checkHorizon(checks, CALENDARS[input.periodUnit], input);
    checkTrials(checks, input.mostTrials);
    checkCurrency(checks, input.currency);
    return { ...input, name: checks.name(input.name, ['input', 'name']) };
  });
}

/** Makes a checked chain with its first cycle, of which the caller's company is the only member so far. */
export async function foundChain(tx: Transaction, actor: Actor, language: Language, input: ChainInput): Promise<Cycle> {
  const { name, currency, periodUnit, startPeriod, horizon, firmPeriods, mostTrials } = input;
  const chain = { create: { name, currency, periodUnit, convenerId: actor.company.id, ledgerFrom: '' } };
  const data = {
    chain,
    number: 1,
    startPeriod,
    horizon,
    firmPeriods,
    mostTrials,
    countsOnRests: input.countsOnRests ?? undefined,
    thresholds: DEFAULT_THRESHOLDS,
    deadlines: DEFAULT_DEADLINES,
  };
  const change = new Change(actor.app, tx, await tx.cycle.create({ data, include: WHOLE_CYCLE }), actor);
  await addMember(change, actor, language, input.code, ['input', 'code']);
  await change.audit('createChain', msg('Created the chain "{name}".', { name }));
  await advance(change);
  return change.cycle;
}

export function createChain(
  actor: Actor,
  language: Language,
  input: ChainInput,
  requestId?: string | null,
): Promise<Chain> {
  const chain = checkedChain(input);
  return actor.app.db.$transaction(async (tx) => {
    await tx.$executeRaw`SELECT FROM "Company" WHERE id = ${actor.company.id} FOR NO KEY UPDATE`;
    const create = async (): Promise<string[]> => [(await foundChain(tx, actor, language, chain)).chainId];
    const ids = await once(tx, actor, requestId, input, create);
    return tx.chain.findUniqueOrThrow({ where: { id: at(ids, 0) } });
  });
}
