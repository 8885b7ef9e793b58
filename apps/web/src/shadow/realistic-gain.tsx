import { Anchor, Text } from '@mantine/core';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { useCycle, useHasPrivateMembers } from '../cycle/cycle';
import { useWords } from '../language/preferences';
import { addressOf } from '../navigation/address';
import { Figure } from '../ui/layout';
import { methodOf, MOST_TIMES, rangeOf } from './figures';
import type { Gains, Year } from './shadow-year';

function ShadowLink({ children }: { children: string }): ReactNode {
  return (
    <Anchor component={Link} href={addressOf('shadow', { id: useCycle().id })} inherit underline="always">
      {children}
    </Anchor>
  );
}

/**
 * As a part of what the run itself promised, since a stretch of another length gains otherwise by the period.
 * `isTried` is false beside a version that is not the full joint plan.
 */
export function RealisticGain({ year, isTried }: { year: Year; isTried: boolean }): ReactNode {
  const words = useWords();
  const { t, money, percent } = words;
  const { currency, firmPeriods } = useCycle();
  const [chain, own, length] = [year.chain.gains, year.own.gains, year.periods.length];
  const against = ({ gain, promised }: Gains): string =>
    t('{earned} against a planned {promised}', {
      earned: money(gain.mean, currency),
      promised: money(promised, currency),
    });
  const part = Number(chain.gain.mean) / Number(chain.promised);
  const value =
    Number(chain.promised) > 0 && Math.abs(part) <= MOST_TIMES
      ? t('{part} of the planned gain', { part: percent(Math.round(100 * part) / 100) })
      : t('{earned} in {length, plural, one {# period} other {# periods}}', {
          earned: money(chain.gain.mean, currency),
          length,
        });
  const sentences = [
    !isTried && t('This is not the figure of this version: a shadow year tries no counter and no smaller deal.'),
    t(
      'In the shadow year’s {length, plural, one {# period} other {# periods}}, the full joint plan earned {figures}.',
      { length, figures: against(chain) },
    ),
    year.runs > 1 && rangeOf(year, chain, currency, words),
    isTried && t('Your part was {figures}.', { figures: against(own) }),
    t('{name} asked for it.', { name: year.askerName }),
    methodOf(year, firmPeriods, words),
  ];
  const doubts = [
    year.outdated && `${t('It is outdated.')} ${year.outdated}`,
    year.isCutShort && t('It ran out of time, so it is unsure.'),
    year.warnings.length > 0 &&
      t('It has {count, plural, one {# warning} other {# warnings}}.', { count: year.warnings.length }),
  ];
  const note = (
    <>
      {sentences.filter(Boolean).join(' ')} <b>{doubts.filter(Boolean).join(' ')}</b>{' '}
      <ShadowLink>{t('See the shadow year')}</ShadowLink>
    </>
  );
  return (
    <Figure label={isTried ? t('Realistic gain') : t('Realistic gain of the full plan')} value={value} note={note} />
  );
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
