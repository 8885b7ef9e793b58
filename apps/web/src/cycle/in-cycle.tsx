'use client';
import { Divider, Text } from '@mantine/core';
import {
  IconArrowsExchange,
  IconCalendarMonth,
  IconCalendarStats,
  IconChartLine,
  IconCoins,
  IconFileCode,
  IconFileText,
  IconMessages,
  IconPointFilled,
  IconProgress,
  IconShadow,
  IconTable,
  IconTopologyStar3,
  IconTruckDelivery,
} from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useRead } from '../api/hooks';
import { useLive } from '../api/live';
import type { CycleQuery } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { addressOf, useChoice } from '../navigation/address';
import { useCompanyThatFinds } from '../session/other-company';
import { useSession } from '../session/session';
import { Frame, MenuLink } from '../shell/frame';
import { Loaded, NotFound } from '../ui/states';
import { CYCLE, CycleContext, STAGE_SCREENS } from './cycle';

/** Loads the cycle in the address for the screen inside, and keeps that screen live. */
export function InCycle({ children }: { children: ReactNode }): ReactNode {
  const [id = ''] = useChoice('id');
  const reading = useRead(CYCLE, { id }, { enabled: !!useSession().company });
  useLive(reading.data && id);
  useCompanyThatFinds(reading.error?.code === 'NOT_FOUND' && !reading.data, (api) => api.send(CYCLE, { id }));
  return (
    <Frame menu={reading.data && <CycleMenu cycle={reading.data.cycle} />}>
      <Loaded reading={reading}>
        {({ cycle }) => {
          const me = cycle.members.find(({ isMe }) => isMe);
          if (!me) return <NotFound />;
          return (
            <CycleContext key={id} value={{ ...cycle, me, currency: cycle.chain.currency }}>
              {children}
            </CycleContext>
          );
        }}
      </Loaded>
    </Frame>
  );
}

/** Screens that hold nothing for a carrier. */
const ABOUT_ITEMS: readonly string[] = ['forecast', 'documents'];

function CycleMenu({ cycle: { id, chain, number, stage, members, onlyCarries, months } }: CycleQuery): ReactNode {
  const { t } = useWords();
  const screens = [
    ['cycle', t('Cycle {number}', { number }), IconProgress],
    ['definition', t('Definition'), IconFileText],
    ['network', t('Network'), IconTopologyStar3],
    ['data', t('Data'), IconTable],
    ['forecast', t('Forecast'), IconChartLine],
    ['plan', t('Plans'), IconCalendarStats],
    ...(months === null ? [] : [['months', t('Months'), IconCalendarMonth] as const]),
    ['shadow', t('Shadow year'), IconShadow],
    ['exchange', t('Exchange'), IconArrowsExchange],
    ['negotiation', t('Negotiation'), IconMessages],
    ['orders', t('Orders'), IconTruckDelivery],
    ['documents', t('ERP documents'), IconFileCode],
    ['benefits', t('Benefits'), IconCoins],
  ] as const;
  const awaitedAt = members.some(({ isMe, isAwaited }) => isMe && isAwaited) && STAGE_SCREENS[stage];
  return (
    <>
      <Divider my="xs" />
      <Text fw={650} size="sm" px="sm" py={6} lineClamp={2}>
        {chain.name}
      </Text>
      {screens
        .filter(([screen]) => !onlyCarries || !ABOUT_ITEMS.includes(screen))
        .map(([screen, label, icon]) => (
          <MenuLink
            key={screen}
            href={addressOf(screen, { id })}
            label={label}
            icon={icon}
            mark={
              screen === awaitedAt && <IconPointFilled size={16} color="var(--mantine-color-orange-6)" aria-hidden />
            }
          />
        ))}
    </>
  );
}
