'use client';
import { AppShell, Box, Burger, Group, NavLink, Stack, Text } from '@mantine/core';
import { useDisclosure, useMediaQuery, useWindowEvent } from '@mantine/hooks';
import { type Icon, IconBuilding, IconHistory, IconHome, IconShoppingCart } from '@tabler/icons-react';
import Link from 'next/link';
import { usePathname } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { AccountMenu, DemoSwitch } from '../account/account-menu';
import { AddressReminder } from '../account/address-reminder';
import { CreateCompany } from '../account/create-company';
import { UnmetDemand } from '../account/unmet-demand';
import { Welcome } from '../account/welcome';
import { useWords } from '../language/preferences';
import { LanguageAndScheme, Logo } from '../session/controls';
import { useSession } from '../session/session';
import { News } from './news';

export function MenuLink({
  href,
  label,
  icon: Picture,
  mark,
}: {
  href: string;
  label: string;
  icon: Icon;
  mark?: ReactNode;
}): ReactNode {
  const active = usePathname() === href.split('?')[0];
  // Fetching every screen of the menu ahead would take some seventy requests at each load.
  const [wanted, setWanted] = useState(false);
  return (
    <NavLink
      component={Link}
      href={href}
      prefetch={wanted ? null : false}
      onPointerEnter={() => setWanted(true)}
      label={label}
      active={active}
      aria-current={active ? 'page' : undefined}
      leftSection={<Picture size={18} stroke={1.7} />}
      rightSection={mark}
      bdrs="md"
      py={{ base: 6, sm: 4 }}
    />
  );
}

/** The header and menu around every screen of a company. A visitor gets the sign-in at the same address. */
export function Frame({ menu, children }: { menu?: ReactNode; children: ReactNode }): ReactNode {
  const { t } = useWords();
  const { me, company, barred } = useSession();
  const [open, { toggle, close }] = useDisclosure();
  const isHome = usePathname() === '/';
  const isNarrow = useMediaQuery('(width < 48em)', false, { getInitialValueInEffect: false });
  useWindowEvent('keydown', ({ key }) => key === 'Escape' && close());
  if (!me) return <Welcome />;
  if (barred) return <UnmetDemand {...barred} />;
  if (!company) return <CreateCompany />;
  return (
    <AppShell
      header={{ height: 56 }}
      navbar={{ width: 248, breakpoint: 'sm', collapsed: { mobile: !open } }}
      padding={{ base: 'sm', sm: 'lg' }}
    >
      <AppShell.Header>
        <Group h="100%" px="md" justify="space-between" wrap="nowrap">
          <Group gap="sm" wrap="nowrap">
            <Burger
              opened={open}
              onClick={toggle}
              hiddenFrom="sm"
              size="sm"
              aria-label={t('Menu')}
              aria-expanded={open}
            />
            <Logo />
          </Group>
          <Group gap="xs" wrap="nowrap">
            <Box visibleFrom="sm">
              <LanguageAndScheme />
            </Box>
            <News />
            <AccountMenu />
          </Group>
        </Group>
      </AppShell.Header>
      <AppShell.Navbar
        inert={isNarrow && !open}
        onClick={({ target }) => (target as Element).closest('a') && close()}
        p="sm"
        style={{ overflowY: 'auto' }}
      >
        <Stack gap={2} flex={1}>
          <Text fw={650} size="sm" px="sm" py={6} truncate>
            {company.name}
          </Text>
          <MenuLink href="/" label={t('Home')} icon={IconHome} />
          <MenuLink href="/company/" label={t('Company')} icon={IconBuilding} />
          <MenuLink href="/sales/" label={t('Sales history')} icon={IconHistory} />
          <MenuLink href="/sourcing/" label={t('Sourcing')} icon={IconShoppingCart} />
          {menu}
        </Stack>
        <Stack gap="xs" mt="md">
          <Box hiddenFrom="sm">
            <LanguageAndScheme />
          </Box>
          <DemoSwitch />
        </Stack>
      </AppShell.Navbar>
      <AppShell.Main inert={isNarrow && open}>
        <Stack maw={1320} mx="auto">
          {isHome && <AddressReminder />}
          {children}
        </Stack>
      </AppShell.Main>
    </AppShell>
  );
}
