import { Anchor, Group, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction } from '../api/hooks';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { useForgetAll, useSession } from '../session/session';
import { Form } from '../ui/form';
import { Section } from '../ui/layout';
import { Problems } from '../ui/states';
import { CodeStep } from './code-step';
import { SIGN_IN } from './demo-accounts';
import { NewPassword, Password } from './fields';
import { SignOnChoice } from './sign-on';

const SIGN_UP = graphql(`
  mutation SignUp($name: String!, $email: String!, $password: String!, $invitation: String) {
    signUp(name: $name, email: $email, password: $password, invitation: $invitation) {
      id
    }
  }
`);
const FORGOT = graphql(`
  mutation Forgot($email: String!) {
    requestPasswordReset(email: $email)
  }
`);

/** Signing in, signing up, or asking for a new password. */
export function SignIn({ invited, invitation }: { invited?: string; invitation?: string }): ReactNode {
  const { t } = useWords();
  const { sendsMail, isByInvitation } = useSession().server;
  const { awaitsCode, hasEnded } = useSession();
  const [mode, setMode] = useState<'in' | 'up' | 'forgot'>(invited ? 'up' : 'in');
  const entering = { inline: true, afterwards: useForgetAll() };
  const [signIn, signUp, forgot] = [
    useAction(SIGN_IN, entering),
    useAction(SIGN_UP, entering),
    useAction(FORGOT, { inline: true }),
  ];
  const email = (
    <TextInput name="email" type="email" label={t('Email')} defaultValue={invited} autoComplete="username" required />
  );
  const titles = {
    in: t('Sign in'),
    up: t('Create an account'),
    forgot: t('Forgot your password?'),
  };
  if (awaitsCode) return <CodeStep />;
  return (
    <Section title={titles[mode]}>
      {hasEnded && <Problems color="orange" lines={[t('Your session has ended. Sign in to go on.')]} />}
      {mode === 'in' && (
        <Form
          submit={titles.in}
          state={signIn.error?.code === 'CODE_NEEDED' ? { isPending: true, error: null } : signIn}
          onSubmit={({ text }) => signIn.mutate({ email: text('email'), password: text('password') })}
        >
          {email}
          <Password />
        </Form>
      )}
      {mode === 'up' && (
        <Form
          submit={t('Sign up')}
          state={signUp}
          onSubmit={({ text }) =>
            signUp.mutate({ name: text('name'), email: text('email'), password: text('password'), invitation })
          }
        >
          <TextInput name="name" label={t('Your name')} autoComplete="name" required />
          {email}
          <NewPassword />
        </Form>
      )}
      {mode === 'forgot' && (
        <Form
          submit={t('Ask for a link')}
          state={forgot}
          onSubmit={({ text }) => forgot.mutate({ email: text('email') })}
        >
          {email}
          {forgot.isSuccess && (
            <Text size="sm" role="status">
              {sendsMail
                ? t('If this address has an account, we try to mail you a link.')
                : t('This server sends no mail. Whoever runs it now has your link.')}
            </Text>
          )}
        </Form>
      )}
      <SignOnChoice invited={invited} />
      <Group>
        {(['in', 'up', 'forgot'] as const)
          .filter((other) => other !== mode && (other !== 'up' || invited || !isByInvitation))
          .map((other) => (
            <Anchor key={other} component="button" size="sm" onClick={() => setMode(other)}>
              {titles[other]}
            </Anchor>
          ))}
        {sendsMail && mode === 'up' && signUp.error?.problems.some(({ path }) => path[0] === 'email') && (
          <Anchor href="/reclaim/" size="sm">
            {t('Did someone else sign up with your address?')}
          </Anchor>
        )}
      </Group>
    </Section>
  );
}
