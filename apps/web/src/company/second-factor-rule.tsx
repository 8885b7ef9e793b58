import { Button, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction, useRead } from '../api/hooks';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { ConfirmButton } from '../ui/form';
import { DataTable, Section } from '../ui/layout';
import { LinkButton, Loaded } from '../ui/states';

const RULE = graphql(`
  query SecondFactorRule {
    requiresSecondFactor
    colleagues(first: 1000) {
      nodes {
        name
        email
        hasSecondFactor
      }
    }
  }
`);
const REQUIRE = graphql(`
  mutation RequireSecondFactor($isRequired: Boolean!) {
    requireSecondFactor(isRequired: $isRequired)
  }
`);

/** For an admin. */
export function SecondFactorRule(): ReactNode {
  const { t } = useWords();
  const { me } = useSession();
  const change = useAction(REQUIRE);
  const title = t('Second factor');
  return (
    <Loaded reading={useRead(RULE, {})}>
      {({ requiresSecondFactor, colleagues: { nodes } }) => {
        const without = nodes.filter(({ hasSecondFactor }) => !hasSecondFactor);
        const action = requiresSecondFactor ? (
          <Button variant="default" loading={change.isPending} onClick={() => change.mutate({ isRequired: false })}>
            {t('Stop requiring it')}
          </Button>
        ) : without.some(({ email }) => email === me?.email) ? (
          <LinkButton href="/account/" variant="default">
            {t('Set up your own first')}
          </LinkButton>
        ) : (
          <ConfirmButton
            variant="default"
            loading={change.isPending}
            label={t('Require a second factor')}
            question={t(
              'People without one at once lose their unsaved edits, and their access until they set one up. Now without one: {count}.',
              {
                count: without.length,
              },
            )}
            onConfirm={() => change.mutate({ isRequired: true })}
          />
        );
        return (
          <Section
            title={title}
            about={
              requiresSecondFactor
                ? t('It is required: only people with one get in.')
                : t('It is not required. You can require a code from an authenticator app of everyone who signs in.')
            }
            actions={action}
          >
            <DataTable
              label={title}
              textColumns={2}
              head={[t('Person'), title]}
              rows={nodes.map(({ name, email, hasSecondFactor }) => [
                <div key={email} className="two-lines">
                  {name}
                  <small>{email}</small>
                </div>,
                hasSecondFactor ? t('Yes') : t('No'),
              ])}
            />
            <Text size="sm" c="dimmed">
              {t('The rule holds after single sign-on too. API keys need no code.')}
            </Text>
          </Section>
        );
      }}
    </Loaded>
  );
}
