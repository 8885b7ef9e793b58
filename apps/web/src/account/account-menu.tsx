import { Button, Menu, Popover, Text } from '@mantine/core';
import { IconChevronDown, IconSwitchHorizontal } from '@tabler/icons-react';
import { useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import { usePreferences, useWords } from '../language/preferences';
import { mayLeave } from '../navigation/address';
import { useForgetAll, useSession } from '../session/session';
import { DemoAccounts } from './demo-accounts';
import { Rename } from './rename';

const SIGN_OUT = graphql(`
  mutation SignOut {
    signOut
  }
`);
const SET_NAME = graphql(`
  mutation SetName($name: String!) {
    setName(name: $name) {
      id
    }
  }
`);

export function AccountMenu(): ReactNode {
  const {
    words: { t },
    setCompanyId,
  } = usePreferences();
  const { me, company } = useSession();
  const [api, forgetAll, router] = [useApi(), useForgetAll(), useRouter()];
  const [renaming, setRenaming] = useState(false);
  if (!me) return null;
  const goHome = (step: () => unknown) => async (): Promise<void> => {
    if (!mayLeave()) return;
    await step();
    router.push('/');
  };
  return (
    <>
      {renaming && (
        <Rename
          title={t('Correct your name')}
          label={t('Your name')}
          name={me.name}
          send={(api, name) => api.send(SET_NAME, { name })}
          onClose={() => setRenaming(false)}
        />
      )}
      <Menu position="bottom-end" shadow="md">
        <Menu.Target>
          <Button
            variant="default"
            size="compact-sm"
            h={32}
            maw={{ base: 120, sm: 260 }}
            rightSection={<IconChevronDown size={14} />}
          >
            <Text span inherit truncate>
              {me.name}
            </Text>
          </Button>
        </Menu.Target>
        <Menu.Dropdown>
          <Menu.Label>{me.email}</Menu.Label>
          {me.memberships
            .filter((each) => each.company.id !== company?.id)
            .map(({ company: { id, name } }) => (
              <Menu.Item key={id} onClick={goHome(() => setCompanyId(id))}>
                {t('Work for {name}', { name })}
              </Menu.Item>
            ))}
          <Menu.Item onClick={() => setRenaming(true)}>{t('Correct your name')}</Menu.Item>
          <Menu.Item onClick={goHome(() => api.send(SIGN_OUT, {}).then(forgetAll))}>{t('Sign out')}</Menu.Item>
        </Menu.Dropdown>
      </Menu>
    </>
  );
}

/** Only under --demo, and only for the demo's own accounts. */
export function DemoSwitch(): ReactNode {
  const { t } = useWords();
  const { me, server } = useSession();
  const account = server.demoAccounts.find(({ email }) => email === me?.email);
  if (!account) return null;
  return (
    <Popover position="bottom-start" shadow="md" width={340}>
      <Popover.Target>
        <Button variant="light" fullWidth leftSection={<IconSwitchHorizontal size={16} />}>
          {t('Demo: switch company')}
        </Button>
      </Popover.Target>
      <Popover.Dropdown>
        <DemoAccounts demo={account.demo} />
      </Popover.Dropdown>
    </Popover>
  );
}
