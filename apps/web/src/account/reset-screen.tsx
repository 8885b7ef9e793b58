'use client';
import { Paper } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { Form } from '../ui/form';
import { Heading } from '../ui/layout';
import { LinkButton, Notice } from '../ui/states';
import { Entrance } from './entrance';
import { NewPassword } from './fields';
import { useLinkToken } from './link-token';

const RESET = graphql(`
  mutation Reset($token: String!, $password: String!) {
    resetPassword(token: $token, password: $password)
  }
`);

export function ResetScreen(): ReactNode {
  const token = useLinkToken();
  return <Reset key={token} token={token} />;
}

function Reset({ token }: { token: string }): ReactNode {
  const { t } = useWords();
  const reset = useAction(RESET, { inline: true });
  return (
    <Entrance>
      <Heading title={t('Choose a new password')} />
      {reset.isSuccess ? (
        <Notice title={t('Your password is changed')} action={<LinkButton href="/">{t('Sign in')}</LinkButton>} />
      ) : (
        <Paper withBorder p="md">
          <Form
            submit={t('Save')}
            state={reset}
            onSubmit={({ text }) => reset.mutate({ token, password: text('password') })}
          >
            <NewPassword />
          </Form>
        </Paper>
      )}
    </Entrance>
  );
}
