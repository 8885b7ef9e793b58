import { msg } from '@chainplan/tables';
import { audit } from '../../core/audit/audit.js';
import { changeChain, stepInCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import type { Company, Cycle } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { announce } from '../../platform/database/events.js';
import { checked, type Checks } from '../../platform/refusals/checks.js';
import { notNow, Refusal } from '../../platform/refusals/refusal.js';
import { reviseDefinition } from '../definition/revise.js';
import type { ChainCorrection } from './types.js';

export function checkCurrency(checks: Checks, currency: string): void {
  checks.that(
    /^[A-Z]{3}$/.test(currency),
    ['input', 'currency'],
    msg('Give a currency code of three capitals, such as EUR.'),
  );
}

/** A name is no term, so signatures stand. The currency is one. */
export function correctChain(actor: Actor, cycleId: string, input: ChainCorrection): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    const { chain, stage } = change.cycle;
    if (chain.convenerId !== actor.company.id)
      throw new Refusal('FORBIDDEN', msg("Only the convener can correct the chain's name and currency."));
    if (stage === 'CLOSED') throw notNow(msg('This cycle is closed.'));
    const currency = input.currency ?? chain.currency;
    const name = checked((checks) => {
      checkCurrency(checks, currency);
      return checks.name(input.name ?? chain.name, ['input', 'name']);
    });
    if (currency !== chain.currency) requireRelabelling(change, currency);
    await change.tx.chain.update({ where: { id: chain.id }, data: { name, currency } });
    await change.update({});
    if (name !== chain.name) {
      const news = msg('The chain "{old}" is now called "{name}".', { old: chain.name, name });
      await change.audit('renameChain', news, change.everyone);
      await notify(change, change.others, news);
    }
    await reviseDefinition(change, 'correctCurrency', msg('Corrected the currency. No figure was converted.'), {
      news: msg('{name} has corrected the currency. No figure was converted, so check your own.', {
        name: actor.company.name,
      }),
    });
  });
}

/** No amount is converted. So once money is signed for, only a code that names no currency can give way, to one that does. */
function requireRelabelling(change: Change, wanted: string): void {
  const { number, chain } = change.cycle;
  const known = Intl.supportedValuesOf('currency');
  if (number > 1 && (known.includes(chain.currency) || !known.includes(wanted)))
    throw notNow(
      msg(
        'Settlements are signed in {currency}, and a new code would change what they say. Start a new chain instead.',
        {
          currency: chain.currency,
        },
      ),
    );
  change.requireStage('DEFINITION');
}

/** Signatures stand, and closed cycles keep the name under which they were signed. Sent again, it finishes what is left. */
export async function renameCompany(actor: Actor, given: string): Promise<Company> {
  const name = checked((checks) => checks.name(given, ['name']));
  const {
    app,
    company: { id, name: old },
  } = actor;
  const company = await app.db.$transaction(async (tx) => {
    if (name !== old)
      await audit(tx, actor, {
        action: 'renameCompany',
        message: msg('Renamed the company "{old}" to "{name}".', { old, name }),
      });
    await announce(tx, `company:${id}`);
    return tx.company.update({ where: { id }, data: { name } });
  });
  for (const cycle of await actor.reader.cycle.findMany({ where: { stage: { not: 'CLOSED' } } }))
    await changeChain(actor, cycle.id, (change) => renameMember(change, company));
  return company;
}

async function renameMember(change: Change, { id, name }: Company): Promise<void> {
  const old = change.members.find(({ companyId }) => companyId === id)?.name ?? name;
  if (old === name) return;
  await change.mark([id], { name });
  const message = msg('The member "{old}" is now called "{name}".', { old, name });
  await audit(change.tx, undefined, {
    action: 'renameCompany',
    message,
    cycleId: change.cycle.id,
    alsoFor: change.others,
  });
  await notify(change, change.others, message);
}
