import { SimpleGrid, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction, useRead } from '../api/hooks';
import { graphql } from '../generated';
import type { Role } from '../generated/graphql';
import { roleNames } from '../language/names';
import { useWords } from '../language/preferences';
import { ConfirmButton, type Entries, Form } from '../ui/form';
import { DataTable, Section } from '../ui/layout';
import { Loaded } from '../ui/states';
import { RolesField } from './people';
import { Secret } from './secret';

const KEYS = graphql(`
  query ApiKeys {
    apiKeys(first: 1000) {
      nodes {
        id
        name
        roles
        expiresAt
        revokedAt
        madeBy
        isOrphaned
      }
    }
  }
`);
const CREATE = graphql(`
  mutation CreateKey($name: String!, $roles: [Role!]!, $expiresAt: DateTimeISO) {
    createApiKey(name: $name, roles: $roles, expiresAt: $expiresAt) {
      secret
    }
  }
`);
const REVOKE = graphql(`
  mutation RevokeKey($id: ID!) {
    revokeApiKey(apiKeyId: $id) {
      id
    }
  }
`);

export function ApiKeys(): ReactNode {
  const { t, time } = useWords();
  const [create, revoke] = [useAction(CREATE, { inline: true }), useAction(REVOKE)];
  const title = t('API keys');
  const send = ({ text, all }: Entries): void =>
    create.mutate({
      name: text('name'),
      roles: all('roles') as Role[],
      expiresAt: text('until') ? new Date(`${text('until')}T23:59`).toISOString() : null,
    });
  return (
    <Loaded reading={useRead(KEYS, {})}>
      {({ apiKeys: { nodes } }) => (
        <Section title={title} about={t('A key lets a program, such as your ERP, act for your company.')}>
          {nodes.length > 0 && (
            <DataTable
              label={title}
              textColumns={3}
              head={[t('Name'), t('Roles'), t('Valid until'), '']}
              rows={nodes.map(({ id, name, roles, expiresAt, revokedAt, madeBy, isOrphaned }) => [
                <div key={id} className="two-lines">
                  {name}
                  <small>
                    {!madeBy
                      ? t('Its maker is not known')
                      : isOrphaned
                        ? t('Made by {name}, who is no longer an admin', { name: madeBy })
                        : t('Made by {name}', { name: madeBy })}
                  </small>
                </div>,
                roles.map((role) => roleNames(t)[role]).join(', '),
                expiresAt ? time(expiresAt) : '–',
                revokedAt ? (
                  t('Revoked')
                ) : (
                  <ConfirmButton
                    variant="default"
                    size="compact-xs"
                    label={t('Revoke')}
                    question={t('The key stops working at once.')}
                    onConfirm={() => revoke.mutate({ id })}
                  />
                ),
              ])}
            />
          )}
          <Form submit={t('Create a key')} state={create} onSubmit={send}>
            <SimpleGrid cols={{ base: 1, xs: 2 }} maw={560}>
              <TextInput name="name" label={t('What it is for')} required />
              <TextInput name="until" type="date" max="9999-12-31" label={t('Valid until')} />
            </SimpleGrid>
            <RolesField roles={['VIEWER', 'PLANNER', 'MANAGER']} />
          </Form>
          {create.data?.createApiKey.secret && (
            <Secret title={t('Copy it now: it is not shown again')} value={create.data.createApiKey.secret} />
          )}
        </Section>
      )}
    </Loaded>
  );
}
