import { msg } from '@chainplan/tables';
import type { App } from '../../platform/app/app.js';
import type { Person } from '../../platform/app/caller.js';
import { checked } from '../../platform/refusals/checks.js';
import { audit } from '../audit/audit.js';

/** Earlier entries keep the old name, so the trail of each of the person's companies joins the two. */
export async function renamePerson({ db }: App, person: Person, given: string): Promise<Person> {
  const name = checked((checks) => checks.name(given, ['name']));
  if (name === person.name) return person;
  await db.$transaction(async (tx) => {
    await tx.user.update({ where: { id: person.id }, data: { name } });
    const message = msg('{email} is now called "{name}".', { email: person.email, name });
    for (const { company } of person.memberships)
      await audit(tx, { ...person, company }, { action: 'setName', message });
  });
  return { ...person, name };
}
