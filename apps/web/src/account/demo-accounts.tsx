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

/** One click signs in as a company's planner or manager, at the same address. */
export function DemoAccounts(): ReactNode {
  const { t } = useWords();
  const {
    server: { demoAccounts },
    me,
  } = useSession();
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
