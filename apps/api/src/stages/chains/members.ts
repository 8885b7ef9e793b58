import { type AnyRow, definitionTables, type Language, msg, rowKey } from '@chainplan/tables';
import { audit } from '../../core/audit/audit.js';
import { lapseOrdersOf } from '../../core/books/orders.js';
import { acceptInvitation, invitationWith } from '../../core/companies/invitations.js';
import { changeCycle, findCycle, openCycleOf, stepInCycle, underLock } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import { definitionStore } from '../../core/tables/store.js';
import type { Cycle, Participant } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { checked } from '../../platform/refusals/checks.js';
import { badInput, notNow, type Path, Refusal } from '../../platform/refusals/refusal.js';
import { reviseDefinition } from '../definition/revise.js';
import { dropFromMarkets } from '../definition/shared-markets.js';
import { parties, rowChanges } from '../definition/term-changes.js';

const CODE = /^[A-Za-z\d][\w-]{0,19}$/;
const FIRST_DATASET = msg('Main');

export async function joinChain(actor: Actor, language: Language, token: string, code?: string | null): Promise<Cycle> {
  const invitation = await invitationWith(actor.app.db, token);
  const { chainId, asCarrier } = invitation;
  if (!chainId)
    throw badInput({
      path: ['token'],
      message: msg('This invitation is to a company, not to a chain.'),
    });
  const cycleId = await openCycleOf(actor.app, chainId);
  await underLock(actor.app, cycleId, actor, async (change) => {
    change.requireStage('DEFINITION');
    if (change.everyone.includes(actor.company.id)) throw notNow(msg('Your company is already in this chain.'));
    await acceptInvitation(actor.app, change.tx, invitation, actor);
    await addMember(change, actor, language, code, ['code']);
    if (asCarrier) await change.mark([actor.company.id], { isCarrier: true });
    const news = msg('{name} has joined.', { name: actor.company.name });
    await reviseDefinition(change, 'joinChain', msg('Joined the chain.'), { news });
  });
  return findCycle(actor, cycleId);
}

export async function addMember(
  change: Change,
  { company }: Actor,
  language: Language,
  given: string | null | undefined,
  path: Path,
): Promise<void> {
  const isFree = (code: string): boolean =>
    !change.members.some((member) => member.code.toLowerCase() === code.toLowerCase());
  const code = given ?? codeFrom(company.name, isFree);
  checked((checks) => {
    checks.that(CODE.test(code), path, msg('A code has up to 20 letters, digits, - or _.'));
    checks.that(isFree(code), path, msg('Another member has this code.'));
  });
  const position = (change.members.at(-1)?.position ?? 0) + 1;
  await change.update({ participants: { create: { companyId: company.id, name: company.name, code, position } } });
  const key = { chainId: change.cycle.chainId, companyId: company.id };
  if (!(await change.tx.dataset.count({ where: key })))
    await change.tx.dataset.create({ data: { ...key, name: FIRST_DATASET[language] } });
}

function codeFrom(name: string, isFree: (code: string) => boolean): string {
  const stem =
    name
      .normalize('NFD')
      .replace(/[^A-Za-z\d]/g, '')
      .slice(0, 10)
      .toUpperCase() || 'M';
  for (let count = 1; ; count++) {
    const code = count === 1 ? stem : `${stem}${count}`;
    if (isFree(code)) return code;
  }
}

/** The company keeps its data, and its sight of the cycles that it took part in. */
export function leaveChain(actor: Actor, cycleId: string): Promise<boolean> {
  return changeCycle(actor, cycleId, async (change) => {
    await dropMember(change, change.me, 'leaveChain');
    return true;
  });
}

export function removeMember(actor: Actor, cycleId: string, code: string): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    const member = change.members.find((each) => each.code === code && each !== change.me);
    // The convener may be the one that has stopped answering.
    if (change.cycle.chain.convenerId !== actor.company.id && !member?.silentIn.length)
      throw new Refusal('FORBIDDEN', msg('Only the convener can remove a member.'));
    if (!member)
      throw badInput({
        path: ['code'],
        message: msg('No other member has this code.'),
      });
    await dropMember(change, member, 'removeMember');
  });
}

async function dropMember(change: Change, { companyId, code, name }: Participant, action: string): Promise<void> {
  change.requireStage('DEFINITION');
  const {
    tx,
    cycle: { id: cycleId, chainId, chain },
  } = change;
  const present = await definitionStore.read(tx, cycleId);
  const writes = definitionStore.names.map((table) => {
    const itsRows = present[table].filter((row: AnyRow) => parties(table, row, 'see')?.includes(code));
    return { table, rows: [], removedKeys: itsRows.map((row) => rowKey(definitionTables[table], row)) };
  });
  for (const { table, removedKeys } of writes) await definitionStore.write(tx, cycleId, table, [], removedKeys);
  const [inRows, inMarkets] = [
    rowChanges(change.cycle, present, writes),
    await dropFromMarkets(change, companyId, code),
  ];
  await change.app.stages.onDropping(change, companyId);
  await lapseOrdersOf(tx, change.cycle, companyId);
  await tx.invitation.deleteMany({ where: { chainId, companyId } });
  const heir = change.everyone.find((id) => id !== companyId);
  if (chain.convenerId === companyId && heir)
    await tx.chain.update({ where: { id: chainId }, data: { convenerId: heir } });
  await tx.dataset.updateMany({
    where: { chainId, companyId },
    data: { chainName: chain.name, currency: chain.currency },
  });
  await change.update({ participants: { deleteMany: { companyId } } });

  const news = msg('{name} is no longer a member.', { name });
  await reviseDefinition(change, action, news, { news, changesFor: (id) => [...inRows(id), ...inMarkets(id)] });
  const { actor } = change;
  if (actor?.company.id !== companyId) {
    const message = msg('{name} removed your company from "{chain}".', {
      name: actor?.company.name,
      chain: chain.name,
    });
    await audit(tx, undefined, { action, message, cycleId, alsoFor: [companyId] });
  } else if (!heir) await change.audit(action, news);
  await notify(change, [companyId], msg('Your company is no longer a member. It keeps its own data.'), {
    screen: 'company',
  });
}
