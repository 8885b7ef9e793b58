'use client';
import { Group, Text, TextInput } from '@mantine/core';
import { useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { useAction, useRead } from '../api/hooks';
import { graphql } from '../generated';
import { roleNames } from '../language/names';
import { usePreferences } from '../language/preferences';
import { addressOf } from '../navigation/address';
import { useSession } from '../session/session';
import { ConfirmButton, Form } from '../ui/form';
import { Heading, Section } from '../ui/layout';
import { LinkButton, Loaded, Notice, Problems } from '../ui/states';
import { AddressReminder } from './address-reminder';
import { CompanyForm } from './create-company';
import { Entrance } from './entrance';
import { useLinkToken } from './link-token';
import { SignIn } from './sign-in';

const OFFER = graphql(`
  query Offer($token: String!) {
    invitation(token: $token) {
      email
      companyName
      chainName
      roles
      asCarrier
    }
  }
`);
const JOIN_COMPANY = graphql(`
  mutation JoinCompany($token: String!) {
    joinCompany(token: $token) {
      id
    }
  }
`);
const JOIN_CHAIN = graphql(`
  mutation JoinChain($token: String!, $code: String) {
    joinChain(token: $token, code: $code) {
      id
    }
  }
`);
const DECLINE = graphql(`
  mutation DeclineInvitation($token: String!) {
    declineInvitation(token: $token)
  }
`);

export function CodeField(): ReactNode {
  const { t } = usePreferences().words;
  const help = t('Names your company in the chain’s tables. Leave it empty to get one from your name.');
  return <TextInput name="code" label={t('Short code')} description={help} />;
}

export function InvitationScreen(): ReactNode {
  const token = useLinkToken();
  // On the way to the next screen the address has lost its token.
  const [last, setLast] = useState(token);
  if (token && token !== last) setLast(token);
  return <Invitation key={last} token={last} />;
}

function Invitation({ token }: { token: string }): ReactNode {
  const {
    words: { t },
    setCompanyId,
  } = usePreferences();
  const { me, company } = useSession();
  const router = useRouter();
  const offer = useRead(OFFER, { token }, { fixed: true });
  const home = <LinkButton href="/">{t('Home')}</LinkButton>;
  const decline = useAction(DECLINE);
  const [joinCompany, joinChain] = [useAction(JOIN_COMPANY, { inline: true }), useAction(JOIN_CHAIN, { inline: true })];

  function step(email: string, toChain: boolean): ReactNode {
    if (!me) return <SignIn invited={email} invitation={token} />;
    // A partner's invitation can also be accepted by a colleague of its addressee, which the server checks.
    if (me.email !== email && !(toChain && company))
      return (
        <Problems
          lines={[t('You are signed in as {email}. Sign out, and open this link again.', { email: me.email })]}
        />
      );
    const invitee = toChain ? company : me;
    if (!invitee) return <CompanyForm />;
    const accept = t('Accept the invitation');
    return (
      <Section title={invitee.name}>
        {toChain ? (
          <Form
            submit={accept}
            state={joinChain}
            onSubmit={({ text }) =>
              joinChain.mutate(
                { token, code: text('code') || null },
                { onSuccess: ({ joinChain: { id } }) => router.push(addressOf('cycle', { id })) },
              )
            }
          >
            <Text size="sm">
              {t('Members see your company’s name and the lanes that you agree on with them, and never your costs.')}
            </Text>
            <CodeField />
          </Form>
        ) : (
          <Form
            submit={accept}
            state={joinCompany}
            onSubmit={() =>
              joinCompany.mutate(
                { token },
                { onSuccess: ({ joinCompany: { id } }) => (setCompanyId(id), router.push('/')) },
              )
            }
          >
            {null}
          </Form>
        )}
      </Section>
    );
  }

  if (offer.error?.code === 'BAD_INPUT')
    return (
      <Entrance>
        <Heading title={t('This link no longer works')} />
        <Notice title={offer.error.message} action={home} />
      </Entrance>
    );
  return (
    <Entrance>
      <Loaded reading={offer}>
        {({ invitation: { email, companyName, chainName, roles, asCarrier } }) => (
          <>
            <Heading
              title={t('You are invited')}
              about={
                chainName
                  ? t('{companyName} invites your company to plan “{chainName}” together.', { companyName, chainName })
                  : t('Join your colleagues at {companyName}.', { companyName })
              }
            />
            {decline.isSuccess ? (
              <Notice title={t('You have declined the invitation')} action={home}>
                {t('{companyName} has been told.', { companyName })}
              </Notice>
            ) : (
              <>
                <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
                  {t('This invitation is for {email}.', { email })}{' '}
                  {roles.length > 0 &&
                    t('Your roles: {roles}.', { roles: roles.map((role) => roleNames(t)[role]).join(', ') })}
                  {asCarrier && t('Your company joins as a carrier, and sees no items.')}
                </Text>
                {step(email, !!chainName)}
                {me?.email === email && <AddressReminder />}
                <Group>
                  <ConfirmButton
                    variant="default"
                    loading={decline.isPending}
                    label={t('Decline the invitation')}
                    question={t('{companyName} is told, and this link stops working.', { companyName })}
                    onConfirm={() => decline.mutate({ token })}
                  />
                </Group>
              </>
            )}
          </>
        )}
      </Loaded>
    </Entrance>
  );
}
