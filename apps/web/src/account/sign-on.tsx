import { Button, type ButtonProps, Text, TextInput } from '@mantine/core';
import { type ReactNode, useEffect, useState } from 'react';
import { type Action, useTask } from '../api/hooks';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { Dialog, Form } from '../ui/form';
import { Section } from '../ui/layout';

const START = graphql(`
  mutation SingleSignOn($email: String, $returnTo: String!) {
    startSingleSignOn(email: $email, returnTo: $returnTo)
  }
`);

/** Leaves for the provider of an address, and comes back to this very page. */
function useSignOn(inline = false): Action<void, { email?: string }> {
  return useTask(
    async (api, { email }: { email?: string }) => {
      const returnTo = location.pathname + location.search + location.hash;
      location.assign((await api.send(START, { email, returnTo })).startSingleSignOn);
    },
    { inline, afterwards: () => undefined },
  );
}

export function SignOnButton({ email, ...props }: ButtonProps & { email?: string }): ReactNode {
  const { t } = useWords();
  const signOn = useSignOn();
  return (
    <Button {...props} loading={signOn.isPending} onClick={() => signOn.mutate({ email })}>
      {t('Use single sign-on')}
    </Button>
  );
}

/** Beside a form for signing in. It asks for an address where that chooses the provider. */
export function SignOnChoice({ invited }: { invited?: string }): ReactNode {
  const { t } = useWords();
  const { hasSingleSignOn, hasCompanySignOn } = useSession().server;
  const [typed, setTyped] = useState<string>();
  const signOn = useSignOn(true);
  if (!hasCompanySignOn) return hasSingleSignOn && <SignOnButton variant="default" email={invited} />;
  const ask = (button: HTMLElement): void =>
    setTyped(button.closest('section')?.querySelector<HTMLInputElement>('[name=email]')?.value ?? invited ?? '');
  return (
    <>
      <Button variant="default" onClick={({ currentTarget }) => ask(currentTarget)}>
        {t('Use single sign-on')}
      </Button>
      {typed !== undefined && (
        <Dialog title={t('Single sign-on')} onClose={() => (setTyped(undefined), signOn.reset())}>
          <Form
            submit={t('Go to my provider')}
            state={signOn}
            onSubmit={({ text }) => signOn.mutate({ email: text('email') })}
          >
            <TextInput
              name="email"
              type="email"
              label={t('Work email')}
              description={hasSingleSignOn && t('Leave it empty for this server’s own provider.')}
              defaultValue={typed}
              autoComplete="username"
              required={!hasSingleSignOn}
              data-autofocus
            />
          </Form>
        </Dialog>
      )}
    </>
  );
}

/** On the account page, for someone who has come in another way. */
export function ConnectSignOn(): ReactNode {
  const { t } = useWords();
  const { me, server } = useSession();
  if (!me || !(server.hasCompanySignOn || server.hasSingleSignOn)) return null;
  return (
    <Section
      title={t('Single sign-on')}
      about={t(
        'Use it once from here, and it opens this account from then on. A company’s own provider opens only that company.',
      )}
      actions={<SignOnButton variant="default" email={me.email} />}
    />
  );
}

/** On whichever page a failed sign-on comes back to. */
export function SignOnFailure(): ReactNode {
  const { t } = useWords();
  const [reason, setReason] = useState(() => new URLSearchParams(location.search).get('error'));
  useEffect(() => {
    const address = new URL(location.href);
    if (!address.searchParams.has('error')) return;
    address.searchParams.delete('error');
    history.replaceState(history.state, '', address);
  }, []);
  if (!reason) return null;
  const advice = new Map([
    ['expired', t('It took too long, or was started in another browser. Try again.')],
    [
      'denied',
      t('It was cancelled, or your provider does not let you use Chainplan. Try again, or ask your IT department.'),
    ],
    ['unreachable', t('Your provider does not answer. Try again in a few minutes.')],
    ['not-approved', t('Whoever runs this server has not approved all of your provider’s addresses. Tell your admin.')],
    ['no-email', t('Your provider did not send your email address. Ask your IT department to send the claim “email”.')],
    ['unverified-email', t('Your provider says that your address is not verified. Verify it there, and try again.')],
    [
      'other-domain',
      t(
        'You signed on with an address outside your company’s verified domains. Use your work address, or ask your admin.',
      ),
    ],
    [
      'has-account',
      t(
        'Your address already has an account. Sign in as before, and choose “Use single sign-on” on your account page. If the account is not yours, ask whoever runs this server to release the address.',
      ),
    ],
    [
      'other-identity',
      t('Your address was used here by someone else from your provider. Ask whoever runs this server to release it.'),
    ],
    [
      'not-invited',
      t('Accounts on this server are by invitation only, and your address has none. Ask your admin for one.'),
    ],
    ['too-many', t('There were too many requests from your network. Try again in a minute.')],
    [
      'misconfigured',
      t('Single sign-on is not set up correctly. Whoever runs this server finds the cause in its log.'),
    ],
  ]);
  return (
    <Dialog title={t('Single sign-on did not let you in')} onClose={() => setReason(null)}>
      <Text size="sm">{advice.get(reason) ?? t('Something went wrong on the server. Try again.')}</Text>
    </Dialog>
  );
}
