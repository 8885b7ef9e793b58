import { type Language, msg } from '@chainplan/tables';
import { audit } from '../../core/audit/audit.js';
import { lapseOrdersOf } from '../../core/books/orders.js';
import { invitationWith, issueInvitation, managedBy, useInvitation } from '../../core/companies/invitations.js';
import type { InvitationType } from '../../core/companies/types.js';
import { changeCycle, findCycle, stepInCycle, underLock } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import type { Cycle, Participant } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { checked } from '../../platform/refusals/checks.js';
import { badInput, found, notNow, type Path, Refusal } from '../../platform/refusals/refusal.js';
import { reviseDefinition } from '../definition/revise.js';
import { dropFromMarkets } from '../definition/shared-markets.js';

const CODE = /^[A-Za-z\d][\w-]{0,19}$/;
const FIRST_DATASET = msg('Main');

export function invitePartner(
  actor: Actor,
  language: Language,
  cycleId: string,
  address: string,
): Promise<InvitationType> {
  const email = checked((checks) => checks.email(address, ['email']));
  return changeCycle(actor, cycleId, async (change) => {
    change.requireStage('DEFINITION');
    const { id: chainId, name } = change.cycle.chain;
    const subject = msg('{name} invites your company to plan "{name2}" together', {
      name: actor.company.name,
      name2: name,
    });
    await change.audit('invitePartner', msg('Invited {email} to "{name}".', { email, name }));
    return issueInvitation(change.tx, actor, { email, language, chainId, subject });
  });
}

export async function revokeInvitation(actor: Actor, id: string): Promise<boolean> {
  const { chainId, email } = found(await actor.reader.invitation.findFirst({ where: { id, ...managedBy(actor) } }));
  const revoke = async ({ tx }: Pick<Change, 'tx'>): Promise<boolean> => {
    await tx.invitation.deleteMany({ where: { id } });
    await audit(tx, actor, {
      action: 'revokeInvitation',
      message: msg('Withdrew the invitation of {email}.', { email }),
    });
    return true;
  };
  // The definition may have been waiting for this partner alone.
  return chainId
    ? underLock(actor.app, await openCycleOf(actor, chainId), actor, revoke)
    : actor.app.db.$transaction((tx) => revoke({ tx }));
}

export async function joinChain(actor: Actor, language: Language, token: string, code?: string | null): Promise<Cycle> {
  const { id, chainId } = await invitationWith(actor.app.db, token);
  if (!chainId)
    throw badInput({
      path: ['token'],
      message: msg('This invitation is to a company, not to a chain.'),
    });
  const cycleId = await openCycleOf(actor, chainId);
  await underLock(actor.app, cycleId, actor, async (change) => {
    await useInvitation(change.tx, id);
    change.requireStage('DEFINITION');
    if (change.everyone.includes(actor.company.id)) throw notNow(msg('Your company is already in this chain.'));
    await addMember(change, actor, language, code, ['code']);
    await reviseDefinition(change, 'joinChain', msg('Joined the chain.'));
    await notify(change, change.others, msg('{name} has joined.', { name: actor.company.name }));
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
  const news = msg('{name} is no longer a member.', { name });
  await reviseDefinition(change, action, news);
  await notify(change, change.others, news);
  const concerningIt = { where: { cycleId, seenBy: { has: companyId } } };
  await tx.termLanes.deleteMany(concerningIt);
  await tx.termItemCodes.deleteMany(concerningIt);
  await tx.termDisclosures.deleteMany(concerningIt);
  await dropFromMarkets(change, companyId, code);
  await change.app.stages.onDropping(change, companyId);
  await lapseOrdersOf(tx, change.cycle, companyId);
  await tx.invitation.deleteMany({ where: { chainId, companyId } });
  const heir = change.everyone.find((id) => id !== companyId);
  if (chain.convenerId === companyId && heir)
    await tx.chain.update({ where: { id: chainId }, data: { convenerId: heir } });
  await change.update({ participants: { deleteMany: { companyId } } });
}

async function openCycleOf({ app }: Actor, chainId: string): Promise<string> {
  return (await app.db.cycle.findFirstOrThrow({ where: { chainId }, orderBy: { number: 'desc' } })).id;
}
