'use client';
import { Paper, Text, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { Form } from '../ui/form';
import { Heading } from '../ui/layout';
import { LinkButton, Notice } from '../ui/states';
import { Entrance } from './entrance';
import { useLinkToken } from './link-token';

const ASK = graphql(`
  mutation RequestAddressBack($email: String!) {
    requestAddressBack(email: $email)
  }
`);
const TAKE = graphql(`
  mutation TakeAddressBack($token: String!) {
    takeAddressBack(token: $token)
  }
`);

export function ReclaimScreen(): ReactNode {
  const { t } = useWords();
  const token = useLinkToken();
  return (
    <Entrance>
      <Heading
        title={t('Take your address back')}
        about={t(
          'This is for an account that someone else made with your address. If it is yours, reset its password instead.',
        )}
      />
      {token ? <Take key={token} token={token} /> : <Ask />}
    </Entrance>
  );
}

function Ask(): ReactNode {
  const { t } = useWords();
  const ask = useAction(ASK, { inline: true });
  return (
    <Paper withBorder p="md">
      <Form submit={t('Ask for a link')} state={ask} onSubmit={({ text }) => ask.mutate({ email: text('email') })}>
        <TextInput name="email" type="email" label={t('Email')} autoComplete="email" required />
        {ask.isSuccess && (
          <Text size="sm" role="status">
            {t('If an account has this address and has not confirmed it, we try to mail you a link.')}
          </Text>
        )}
      </Form>
    </Paper>
  );
}

function Take({ token }: { token: string }): ReactNode {
  const { t } = useWords();
  const take = useAction(TAKE, { inline: true });
  if (take.data)
    return (
      <Notice title={t('The address is free for you')} action={<LinkButton href="/">{t('Home')}</LinkButton>}>
        {t('You can now sign up with it. The other account signs in as {standIn}.', {
          standIn: take.data.takeAddressBack,
        })}
      </Notice>
    );
  return (
    <Paper withBorder p="md">
      <Form submit={t('Take the address back')} state={take} onSubmit={() => take.mutate({ token })}>
        <Text size="sm">
          {t('The other account loses the address, and keeps its companies. You start with a new account.')}
        </Text>
      </Form>
    </Paper>
  );
}
