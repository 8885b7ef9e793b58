import { msg } from '@chainplan/tables';
import type { Actor } from '../../platform/app/actor.js';
import type { Person } from '../../platform/app/caller.js';
import { seal } from '../../platform/app/sealing.js';
import type { Transaction } from '../../platform/database/database.js';
import { checked } from '../../platform/refusals/checks.js';
import { notNow } from '../../platform/refusals/refusal.js';
import { audit } from '../audit/audit.js';
import { providerAddress } from './addresses.js';
import { changing, dropProvider, markRequired } from './changes.js';

const CREDENTIAL = /^[ -~]{1,500}$/;

/** The secret is given each time, so that the stored one can never be sent to a new address. */
export function setProvider(
  actor: Actor,
  person: Person,
  given: { issuer: string; clientId: string; clientSecret: string },
): Promise<void> {
  const companyId = actor.company.id;
  const [issuer = '', clientId, secret] = [
    providerAddress(given.issuer),
    given.clientId.trim(),
    given.clientSecret.trim(),
  ];
  checked((checks) => {
    const copy = msg('Copy it exactly as your provider shows it.');
    checks.that(issuer, ['issuer'], msg('Give an address that starts with https://, and has no query.'));
    checks.that(CREDENTIAL.test(clientId), ['clientId'], copy);
    checks.that(CREDENTIAL.test(secret), ['clientSecret'], copy);
  });
  return changing(actor.app.db, companyId, async (tx) => {
    const before = await tx.signOnProvider.findUnique({ where: { companyId } });
    const hasMoved = before?.issuer !== issuer;
    if (hasMoved || before.clientId !== clientId) await requireOtherWayIn(tx, actor, person);
    if (hasMoved) await tx.session.deleteMany({ where: { provider: companyId } });
    const data = { issuer, clientId, sealedSecret: await seal(tx, secret), ...(hasMoved && { approvedOrigins: [] }) };
    await tx.signOnProvider.upsert({ where: { companyId }, create: { companyId, ...data }, update: data });
    const message = msg('Entered the sign-on provider {issuer}, with the client {clientId}.', { issuer, clientId });
    await audit(tx, actor, { action: 'setSignOnProvider', message });
  });
}

export function removeProvider(actor: Actor, person: Person): Promise<void> {
  return changing(actor.app.db, actor.company.id, async (tx) => {
    await requireOtherWayIn(tx, actor, person);
    await dropProvider(tx, actor, actor.company.id);
  });
}

/** Only an admin who has come through the provider can require it, since that shows that it lets one in. */
export function setRequired(actor: Actor, person: Person, isRequired: boolean): Promise<void> {
  const companyId = actor.company.id;
  return changing(actor.app.db, companyId, async (tx) => {
    if (isRequired && !(await tx.session.findFirst({ where: { id: person.session.id, provider: companyId } })))
      throw notNow(msg('Sign on through your provider first, so that requiring it cannot lock the company out.'));
    await markRequired(tx, actor, companyId, isRequired);
  });
}

/** For a step that may stop the provider from letting this admin in. */
export async function requireOtherWayIn(tx: Transaction, { company }: Actor, { session }: Person): Promise<void> {
  const { requiresSignOn } = await tx.company.findUniqueOrThrow({ where: { id: company.id } });
  if (requiresSignOn || session.provider === company.id)
    throw notNow(
      msg(
        'This could lock the company out. An admin who has signed in with a password can do it, while single sign-on is not required.',
      ),
    );
}
