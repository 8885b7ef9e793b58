import { Anchor, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { useForgetAll, useSignOut } from '../session/session';
import { Form } from '../ui/form';
import { Section } from '../ui/layout';
import { SecondFactorCode } from './fields';

const FINISH = graphql(`
  mutation FinishSignIn($code: String!) {
    finishSignIn(code: $code) {
      id
    }
  }
`);

/** Follows a password or single sign-on, for a person with a second factor. */
export function CodeStep(): ReactNode {
  const { t } = useWords();
  const [finish, signOut] = [useAction(FINISH, { inline: true, afterwards: useForgetAll() }), useSignOut()];
  return (
    <Section title={t('Second factor')}>
      <Form submit={t('Sign in')} state={finish} onSubmit={({ text }) => finish.mutate({ code: text('code') })}>
        <SecondFactorCode autoFocus />
      </Form>
      <Text size="sm" c="dimmed">
        {t('If you have lost both your phone and your recovery codes, ask whoever runs this server.')}
      </Text>
      <Group>
        <Anchor component="button" size="sm" onClick={() => signOut.mutate({})}>
          {t('Use another account')}
        </Anchor>
      </Group>
    </Section>
  );
}
