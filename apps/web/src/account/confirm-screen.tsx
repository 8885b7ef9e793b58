'use client';
import { Anchor } from '@mantine/core';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { Form } from '../ui/form';
import { Heading, Section } from '../ui/layout';
import { LinkButton, Notice } from '../ui/states';
import { AddressReminder } from './address-reminder';
import { Entrance } from './entrance';
import { useLinkToken } from './link-token';
import { SignIn } from './sign-in';

const CONFIRM = graphql(`
  mutation ConfirmAddress($token: String!) {
    confirmAddress(token: $token) {
      email
    }
  }
`);

export function ConfirmScreen(): ReactNode {
  const token = useLinkToken();
  return <Confirm key={token} token={token} />;
}

function Confirm({ token }: { token: string }): ReactNode {
  const { t } = useWords();
  const { me } = useSession();
  const confirm = useAction(CONFIRM, { inline: true });
  const title = t('Confirm your address');
  if (confirm.data)
    return (
      <Entrance>
        <Heading title={title} />
        <Notice
          title={t('{email} is confirmed', { email: confirm.data.confirmAddress.email })}
          action={<LinkButton href="/">{t('Home')}</LinkButton>}
        />
      </Entrance>
    );
  return (
    <Entrance>
      <Heading title={title} about={me ? undefined : t('First sign in to the account that asked for this link.')} />
      {me ? (
        <Section title={me.name}>
          <Form submit={t('Confirm the address')} state={confirm} onSubmit={() => confirm.mutate({ token })}>
            {null}
          </Form>
        </Section>
      ) : (
        <SignIn />
      )}
      {confirm.error?.code === 'BAD_INPUT' && <AddressReminder />}
      <Anchor component={Link} href="/reclaim/" size="sm">
        {t('Did someone else sign up with your address?')}
      </Anchor>
    </Entrance>
  );
}
