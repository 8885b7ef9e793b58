import { Badge, Button, Code, Group, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { SignOnButton } from '../account/sign-on';
import { useAction, useRead } from '../api/hooks';
import { graphql } from '../generated';
import type { SignOnQuery } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { ConfirmButton, Form } from '../ui/form';
import { Section } from '../ui/layout';
import { Loaded, Problems } from '../ui/states';

const SIGN_ON = graphql(`
  query SignOn {
    signOn {
      redirectUri
      issuer
      clientId
      isApproved
      isRequired
      isSignedOn
      outsiders
      domains {
        name
        isVerified
        record
        proof
      }
    }
  }
`);
const SET = graphql(`
  mutation SetSignOnProvider($issuer: String!, $clientId: String!, $clientSecret: String!) {
    setSignOnProvider(issuer: $issuer, clientId: $clientId, clientSecret: $clientSecret) {
      issuer
    }
  }
`);
const REMOVE = graphql(`
  mutation RemoveSignOnProvider {
    removeSignOnProvider {
      issuer
    }
  }
`);
const CLAIM = graphql(`
  mutation ClaimSignOnDomain($domain: String!) {
    claimSignOnDomain(domain: $domain) {
      issuer
    }
  }
`);
const VERIFY = graphql(`
  mutation VerifySignOnDomain($domain: String!) {
    verifySignOnDomain(domain: $domain) {
      issuer
    }
  }
`);
const GIVE_UP = graphql(`
  mutation RemoveSignOnDomain($domain: String!) {
    removeSignOnDomain(domain: $domain) {
      issuer
    }
  }
`);
const REQUIRE = graphql(`
  mutation RequireSignOn($isRequired: Boolean!) {
    requireSignOn(isRequired: $isRequired) {
      issuer
    }
  }
`);

type Setup = SignOnQuery['signOn'];

export function SignOn(): ReactNode {
  return (
    <Loaded reading={useRead(SIGN_ON, {})}>
      {({ signOn }) => (
        <>
          <Provider {...signOn} />
          {signOn.issuer && <Domains {...signOn} />}
          {signOn.isApproved && signOn.domains.some(({ isVerified }) => isVerified) && <Requirement {...signOn} />}
        </>
      )}
    </Loaded>
  );
}

function Value({ label, children }: { label: string; children: string }): ReactNode {
  return (
    <Text size="sm">
      {label}: <Code style={{ overflowWrap: 'anywhere', userSelect: 'all' }}>{children}</Code>
    </Text>
  );
}

function Provider({ redirectUri, issuer, clientId, isApproved }: Setup): ReactNode {
  const { t } = useWords();
  const [set, remove] = [useAction(SET, { inline: true }), useAction(REMOVE)];
  return (
    <Section
      title={t('Your provider')}
      about={t(
        'Your people can sign in through your own OpenID Connect provider. Register Chainplan there as a web application, and enter what it gives you.',
      )}
      actions={
        issuer && (
          <ConfirmButton
            variant="default"
            label={t('Remove the provider')}
            question={t('Your domains go with it, and people without a password can no longer sign in.')}
            onConfirm={() => remove.mutate({})}
          />
        )
      }
    >
      <Value label={t('Redirect URI')}>{redirectUri}</Value>
      {issuer && (
        <Text size="sm" fw={650} role="status">
          {isApproved
            ? t('Whoever runs this server has approved this issuer. Another one needs approval again.')
            : t('Ask whoever runs this server to approve this issuer. Until then, nobody signs on through it.')}
        </Text>
      )}
      <Form
        // Once it is saved, the secret leaves the screen.
        key={`${issuer} ${clientId} ${set.isSuccess && set.submittedAt}`}
        submit={t('Save')}
        state={set}
        onSubmit={({ text }) =>
          set.mutate({ issuer: text('issuer'), clientId: text('clientId'), clientSecret: text('clientSecret') })
        }
      >
        <SimpleGrid cols={{ base: 1, md: 3 }}>
          <TextInput name="issuer" label={t('Issuer')} defaultValue={issuer ?? ''} required />
          <TextInput name="clientId" label={t('Client ID')} defaultValue={clientId ?? ''} autoComplete="off" required />
          <TextInput
            name="clientSecret"
            type="password"
            label={t('Client secret')}
            placeholder={issuer ? t('Saved, and never shown again') : undefined}
            autoComplete="new-password"
            required
          />
        </SimpleGrid>
      </Form>
    </Section>
  );
}

function Domains({ domains, isApproved }: Setup): ReactNode {
  const { t } = useWords();
  const claim = useAction(CLAIM, { inline: true });
  return (
    <Section
      title={t('Mail domains')}
      about={t(
        'Your provider speaks only for addresses in these. Verify each with a TXT record in its DNS, or ask whoever runs this server to verify it.',
      )}
    >
      {domains.map((domain) => (
        <Domain key={domain.name} {...domain} canVerify={isApproved} />
      ))}
      <Form
        key={domains.length}
        submit={t('Add the domain')}
        state={claim}
        onSubmit={({ text }) => claim.mutate({ domain: text('domain') })}
      >
        <TextInput name="domain" label={t('Domain')} maw={360} required />
      </Form>
    </Section>
  );
}

function Domain({
  name,
  isVerified,
  record,
  proof,
  canVerify,
}: Setup['domains'][number] & { canVerify: boolean }): ReactNode {
  const { t } = useWords();
  const [verify, giveUp] = [useAction(VERIFY), useAction(GIVE_UP)];
  return (
    <Stack gap={4} role="group" aria-label={name}>
      <Group gap="xs">
        <Text fw={650} style={{ overflowWrap: 'anywhere' }}>
          {name}
        </Text>
        <Badge variant="default">{isVerified ? t('Verified') : t('Not verified')}</Badge>
        {!isVerified && canVerify && (
          <Button size="compact-xs" loading={verify.isPending} onClick={() => verify.mutate({ domain: name })}>
            {t('Look for the record')}
          </Button>
        )}
        <ConfirmButton
          variant="default"
          size="compact-xs"
          label={t('Remove')}
          question={t('People with an address in {name} can no longer sign on, and are signed out.', { name })}
          onConfirm={() => giveUp.mutate({ domain: name })}
        />
      </Group>
      {!isVerified && (
        <>
          <Value label={t('TXT record')}>{record}</Value>
          <Value label={t('Its value')}>{proof}</Value>
        </>
      )}
    </Stack>
  );
}

function Requirement({ isRequired, isSignedOn, outsiders }: Setup): ReactNode {
  const { t } = useWords();
  const email = useSession().me?.email;
  const demand = useAction(REQUIRE);
  return (
    <Section
      title={isRequired ? t('Single sign-on is required') : t('Single sign-on is optional')}
      about={t('While it is required, a password no longer opens your company. API keys go on working.')}
    >
      {outsiders.length > 0 && (
        <Problems
          color="yellow"
          title={t('Outside your domains, and shut out while it is required')}
          lines={outsiders}
        />
      )}
      {!isSignedOn && (
        <Text size="sm">
          {t('To require it, an admin with an address in these domains signs on through it first.')}
        </Text>
      )}
      <Group>
        {isSignedOn ? (
          <ConfirmButton
            variant={isRequired ? 'default' : undefined}
            loading={demand.isPending}
            label={isRequired ? t('Make it optional') : t('Require single sign-on')}
            question={
              isRequired
                ? t('Passwords open your company again, even for people whom your provider has disabled.')
                : t('Whoever has signed in another way has to sign on at once.')
            }
            onConfirm={() => demand.mutate({ isRequired: !isRequired })}
          />
        ) : (
          email && !outsiders.includes(email) && <SignOnButton email={email} />
        )}
      </Group>
    </Section>
  );
}
