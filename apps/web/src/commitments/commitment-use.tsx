import { Progress, SimpleGrid, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useRead } from '../api/hooks';
import { useCycle, useMemberName } from '../cycle/cycle';
import { graphql } from '../generated';
import type { CommitmentUseQuery } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { Section } from '../ui/layout';

const USE = graphql(`
  query CommitmentUse($id: ID!, $planId: ID) {
    commitmentUse(cycleId: $id, planId: $planId) {
      id
      isSeller
      partner
      subject
      unit
      first
      last
      least
      most
      taken
      onOrder
      excused
      planned
      left
      shortfall
      shortfallPrice
      shortfallPayment
      goesOn
      isMean
      shifts {
        site
        resource
        count
      }
    }
  }
`);

type Use = CommitmentUseQuery['commitmentUse'][number];

/** As a plan has them, or without one, as the orders stand. Without commitments, nothing. */
export function CommitmentUse({ planId }: { planId?: string }): ReactNode {
  const { t } = useWords();
  const all = useRead(USE, { id: useCycle().id, planId }).data?.commitmentUse ?? [];
  if (all.length === 0) return null;
  return (
    <Section title={t('Reserved capacity')} about={t('How much of each commitment is used. Only its two ends see it.')}>
      <Stack gap="lg">
        {all.map((use) => (
          <Commitment key={JSON.stringify([use.isSeller, use.partner, use.id])} use={use} />
        ))}
      </Stack>
    </Section>
  );
}

function Commitment({ use }: { use: Use }): ReactNode {
  const { t, period, quantity } = useWords();
  const { id, isSeller, subject, unit, first, last, least, most, shifts } = use;
  const name = useMemberName()(use.partner);
  const parts = [
    { label: t('Taken'), value: use.taken, colour: 'teal.8' },
    { label: t('On order'), value: use.onOrder, colour: 'blue.7' },
    ...(use.excused > 0 ? [{ label: t('Asked for, not delivered'), value: use.excused, colour: 'orange.7' }] : []),
    { label: t('Planned'), value: use.planned, colour: 'blue.3' },
  ];
  const whole =
    Math.max(
      least,
      most ?? 0,
      parts.reduce((sum, { value }) => sum + value, 0),
    ) || 1;
  const figures: { label: string; value: number; colour?: string }[] = [
    { label: t('Reserved'), value: least },
    ...parts,
    { label: t('Left##of a commitment'), value: use.left },
    ...(most === null ? [] : [{ label: t('Most'), value: most }]),
  ];
  const title = [
    id,
    isSeller ? t('to {name}', { name }) : t('from {name}', { name }),
    [subject ?? t('All items'), unit && `(${unit})`].filter(Boolean).join(' '),
    first === last ? period(first) : `${period(first)} – ${period(last)}`,
  ].join(' · ');
  const booked = shifts.map(({ site, resource, count }) => `${site}, ${resource}: ${quantity(count)}`).join('; ');
  return (
    <Stack gap={6} role="group" aria-label={title}>
      <Text size="sm" fw={600}>
        {title}
      </Text>
      <Progress.Root size="lg" aria-hidden>
        {parts.map(({ label, value, colour }) => (
          <Progress.Section key={label} value={(100 * value) / whole} color={colour} withAria={false} />
        ))}
      </Progress.Root>
      <SimpleGrid cols={{ base: 3, sm: figures.length }} spacing="xs">
        {figures.map(({ label, value, colour }) => (
          <div key={label}>
            <Text size="xs" c="dimmed">
              {colour && (
                <Text span inherit c={colour} aria-hidden>
                  {'■ '}
                </Text>
              )}
              {label}
            </Text>
            <Text fw={600}>{quantity(value)}</Text>
          </div>
        ))}
      </SimpleGrid>
      <Shortfall use={use} />
      {booked && <Text size="sm">{t('Extra shifts that you book for it in this plan: {booked}', { booked })}</Text>}
    </Stack>
  );
}

function Shortfall({ use }: { use: Use }): ReactNode {
  const { shortfall, shortfallPrice, shortfallPayment, goesOn, isMean, last } = use;
  const { t, money, period, quantity } = useWords();
  const { currency } = useCycle();
  const [short, end] = [quantity(shortfall), period(last)];
  const said = [
    shortfall === 0
      ? t('No shortfall is in view.')
      : goesOn
        ? t('Behind an even pace by {short}. That can still be made up until {end}.', { short, end })
        : t('Shortfall in view: {short}.', { short }),
    shortfall > 0 &&
      shortfallPrice !== null &&
      t('At {price} each, the buyer would pay {payment} once {end} is closed.', {
        price: quantity(shortfallPrice, 4),
        payment: money(shortfallPayment, currency),
        end,
      }),
    isMean && t('These are means of the scenarios.'),
  ];
  return (
    <Text size="sm" fw={shortfall > 0 ? 600 : undefined}>
      {said.filter(Boolean).join(' ')}
    </Text>
  );
}
