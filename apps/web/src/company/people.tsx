import { Checkbox, Group, Text, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction, useRead } from '../api/hooks';
import { graphql } from '../generated';
import type { Role } from '../generated/graphql';
import { roleNames } from '../language/names';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { ConfirmButton, Form } from '../ui/form';
import { DataTable, Section } from '../ui/layout';
import { Loaded } from '../ui/states';
import { OpenInvitations } from './invitations';
import { useRoleTicks } from './role-ticks';

export const COLLEAGUES = graphql(`
  query Colleagues {
    colleagues(first: 1000) {
      nodes {
        id
        name
        email
        isVerified
        roles
      }
    }
  }
`);
const REMOVE = graphql(`
  mutation RemoveColleague($id: ID!) {
    removeColleague(colleagueId: $id)
  }
`);
const INVITE = graphql(`
  mutation InviteColleague($email: String!, $roles: [Role!]!) {
    inviteColleague(email: $email, roles: $roles) {
      id
      link
    }
  }
`);
const ROLES: Role[] = ['PLANNER', 'MANAGER', 'VIEWER', 'ADMIN'];

export function RolesField({ roles }: { roles: Role[] }): ReactNode {
  const { t } = useWords();
  return (
    <Group role="group" aria-label={t('Roles')}>
      {roles.map((role, i) => (
        <Checkbox key={role} name="roles" value={role} label={roleNames(t)[role]} defaultChecked={i === 0} />
      ))}
    </Group>
  );
}

export function People(): ReactNode {
  const { t } = useWords();
  const { is, server } = useSession();
  const isAdmin = is('ADMIN');
  const [ticks, remove, invite] = [useRoleTicks(), useAction(REMOVE), useAction(INVITE, { inline: true })];
  const [title, names] = [t('People'), roleNames(t)];
  const about = t(
    'Planners keep the data, plan and handle orders. Managers sign, and read the settlement. Viewers read. Admins manage people and keys. A key stops when its maker is no longer an admin.',
  );
  return (
    <>
      <Section title={title} about={about}>
        <Loaded reading={useRead(COLLEAGUES, {})}>
          {({ colleagues }) => (
            <DataTable
              label={title}
              textColumns={5}
              head={[t('Person'), ...ROLES.map((role) => names[role]), '']}
              rows={colleagues.nodes.map(({ id, name, email, isVerified, roles }) => [
                <div key={id} className="two-lines">
                  {name}
                  <small>{isVerified || !server.sendsMail ? email : t('{email} (not confirmed)', { email })}</small>
                  {ticks.shown({ id, roles }).length === 0 && (
                    <Text size="xs" fw={650} role="alert">
                      {t('Not saved yet: tick at least one role.')}
                    </Text>
                  )}
                </div>,
                ...ROLES.map((role) => (
                  <Checkbox
                    key={role}
                    aria-label={`${name}, ${names[role]}`}
                    disabled={!isAdmin}
                    checked={ticks.shown({ id, roles }).includes(role)}
                    onChange={({ target }) => ticks.tick({ id, roles }, role, target.checked)}
                  />
                )),
                isAdmin && (
                  <ConfirmButton
                    variant="default"
                    size="compact-xs"
                    label={t('Remove')}
                    question={
                      roles.includes('ADMIN')
                        ? t('{name} loses access at once. The API keys and invitations that they made stop too.', {
                            name,
                          })
                        : t('{name} loses access at once.', { name })
                    }
                    onConfirm={() => remove.mutate({ id })}
                  />
                ),
              ])}
            />
          )}
        </Loaded>
      </Section>
      {isAdmin && (
        <Section title={t('Invite a colleague')}>
          <Form
            submit={t('Invite')}
            state={invite}
            onSubmit={({ text, all }) => invite.mutate({ email: text('email'), roles: all('roles') as Role[] })}
          >
            <TextInput name="email" type="email" label={t('Colleague’s email')} maw={380} required />
            <RolesField roles={ROLES} />
          </Form>
          <OpenInvitations made={invite.data?.inviteColleague} />
        </Section>
      )}
    </>
  );
}
