import { Button, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { graphql } from '../generated';
import { roleNames } from '../language/names';
import { useWords } from '../language/preferences';
import { mayLeave } from '../navigation/address';
import { useForgetAll, useSession } from '../session/session';

export const SIGN_IN = graphql(`
  mutation SignIn($email: String!, $password: String!) {
    signIn(email: $email, password: $password) {
      id
    }
  }
`);

interface Demo {
  demo: string;
  title: string;
  story: string;
}

/** Those that the server has loaded. */
export function useDemos(): Demo[] {
  const { t } = useWords();
  const { demoAccounts } = useSession().server;
  return [
    {
      demo: 'cement',
      title: t('Try the cement chain'),
      story: t(
        'Eight companies make and sell cement. They have settled two months, and a joint plan for the next six waits for your answer. Choose who you are: you will see only that company’s figures.',
      ),
    },
    {
      demo: 'juice',
      title: t('Try an invented juice chain'),
      story: t(
        'A carrier takes juice and lemonade to a supermarket, and brings back bottles and fruit. A subcontractor cans the lemonade on reserved shifts. They plan by weeks, and a monthly plan builds stock for the summer.',
      ),
    },
  ].filter(({ demo }) => demoAccounts.some((account) => account.demo === demo));
}

/** One click signs in as a company's planner or manager, at the same address. */
export function DemoAccounts({ demo }: { demo: string }): ReactNode {
  const { t } = useWords();
  const { server, me } = useSession();
  const demoAccounts = server.demoAccounts.filter((account) => account.demo === demo);
  const signIn = useAction(SIGN_IN, { afterwards: useForgetAll() });
  return (
    <Stack gap={6}>
      {[...new Set(demoAccounts.map(({ company }) => company))].map((name) => (
        <Group key={name} gap={6} wrap="nowrap">
          <Text size="sm" fw={550} flex={1}>
            {name}
          </Text>
          {demoAccounts
            .filter(({ company }) => company === name)
            .map(({ role, email, password }) => (
              <Button
                key={role}
                size="compact-sm"
                variant={email === me?.email ? 'filled' : 'default'}
                aria-label={`${name}, ${roleNames(t)[role]}`}
                loading={signIn.isPending && signIn.variables.email === email}
                onClick={() => mayLeave() && signIn.mutate({ email, password })}
              >
                {roleNames(t)[role]}
              </Button>
            ))}
        </Group>
      ))}
    </Stack>
  );
}
