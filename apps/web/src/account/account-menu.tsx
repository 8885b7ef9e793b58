import { Button, Menu, Popover, Text } from '@mantine/core';
import { IconChevronDown, IconSwitchHorizontal } from '@tabler/icons-react';
import Link from 'next/link';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { usePreferences, useWords } from '../language/preferences';
import { mayLeave } from '../navigation/address';
import { useSession, useSignOut } from '../session/session';
import { DemoAccounts } from './demo-accounts';

export function AccountMenu(): ReactNode {
  const {
    words: { t },
    setCompanyId,
  } = usePreferences();
  const { me, company } = useSession();
  const [signOut, router] = [useSignOut(), useRouter()];
  if (!me) return null;
  const goHome = (step: () => unknown) => (): void => {
    // A step that fails says so itself.
    if (mayLeave())
      Promise.resolve(step()).then(
        () => router.push('/'),
        () => undefined,
      );
  };
  return (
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
        <Menu.Item component={Link} href="/account/" prefetch={false}>
          {t('Your account')}
        </Menu.Item>
        <Menu.Item onClick={goHome(() => signOut.mutateAsync({}))}>{t('Sign out')}</Menu.Item>
      </Menu.Dropdown>
    </Menu>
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
