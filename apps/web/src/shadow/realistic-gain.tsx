import { Anchor, Text } from '@mantine/core';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { useCycle, useHasPrivateMembers } from '../cycle/cycle';
import { useWords } from '../language/preferences';
import { addressOf } from '../navigation/address';
import { Figure } from '../ui/layout';
import type { Year } from './shadow-year';

function ShadowLink({ children }: { children: string }): ReactNode {
  return (
    <Anchor component={Link} href={addressOf('shadow', { id: useCycle().id })} inherit underline="always">
      {children}
    </Anchor>
  );
}

/** Stands beside a proposal's gain, so it is scaled to as many periods as that has. */
export function RealisticGain({ year }: { year: Year }): ReactNode {
  const { t, quantity, rounded } = useWords();
  const { currency, periods } = useCycle();
  const [length, horizon, { gain }] = [year.periods.length, periods.length, year.chain.gains];
  const scaled = (amount: string): number => (Number(amount) * horizon) / length;
  const about = (amount: string): string =>
    `${rounded(scaled(amount)) ?? quantity(scaled(amount), 0)}\u00a0${currency}`;
  const sentences = [
    t('The full joint plan in the shadow year’s {length} periods, scaled to these {horizon}.', { length, horizon }),
    year.runs > 1 && t('From {low} to {high}.', { low: about(gain.low), high: about(gain.high) }),
    t('Your part: {amount}.', { amount: about(year.own.gains.gain.mean) }),
    year.isCutShort && t('It ran out of time, so it is unsure.'),
    year.outdated,
  ];
  const note = (
    <>
      {sentences.filter(Boolean).join(' ')} <ShadowLink>{t('See the shadow year')}</ShadowLink>
    </>
  );
  return <Figure label={t('Realistic gain')} value={about(gain.mean)} note={note} />;
}

export function ShadowInvitation(): ReactNode {
  const { t } = useWords();
  const [{ stage }, isPrivate] = [useCycle(), useHasPrivateMembers()];
  if (stage !== 'NEGOTIATION' || isPrivate) return null;
  return (
    <Text size="sm" c="dimmed">
      {t('This gain assumes that the forecast is right.')} <ShadowLink>{t('Try it in a shadow year')}</ShadowLink>
    </Text>
  );
}
