'use client';
import { SimpleGrid, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { useRead } from '../api/hooks';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { Heading } from '../ui/layout';
import { LinkButton, Loaded } from '../ui/states';
import { Entrance } from './entrance';
import { OwnAddress, OwnName, OwnPassword } from './own-details';
import { OwnSessions } from './own-sessions';
import { SecondFactor } from './second-factor';
import { ConnectSignOn } from './sign-on';
import { Welcome } from './welcome';

const ACCOUNT = graphql(`
  query Account {
    account {
      hasPassword
      secondFactorSince
      recoveryCodesLeft
      sessions {
        id
        createdAt
        ipAddress
        userAgent
        isCurrent
        isSingleSignOn
      }
    }
  }
`);

/** It stands outside a company's frame, since it is also for those whom no company lets in yet. */
export function AccountScreen(): ReactNode {
  const { t } = useWords();
  const { me } = useSession();
  const reading = useRead(ACCOUNT, {}, { enabled: !!me });
  if (!me) return <Welcome />;
  return (
    <Entrance wide>
      <Heading
        title={t('Your account')}
        actions={
          <LinkButton href="/" variant="default">
            {t('Home')}
          </LinkButton>
        }
      />
      <Loaded reading={reading}>
        {({ account }) => (
          <SimpleGrid cols={{ base: 1, sm: 2 }}>
            <Stack miw={0}>
              <SecondFactor account={account} />
              <OwnPassword hasPassword={account.hasPassword} />
              <ConnectSignOn />
            </Stack>
            <Stack miw={0}>
              <OwnName name={me.name} />
              <OwnAddress email={me.email} hasPassword={account.hasPassword} />
              <OwnSessions sessions={account.sessions} />
            </Stack>
          </SimpleGrid>
        )}
      </Loaded>
    </Entrance>
  );
}
