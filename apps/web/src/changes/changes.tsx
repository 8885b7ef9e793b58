import { Badge, Button, Group, Paper, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction, useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { ChangesQuery, ChangeStatus } from '../generated/graphql';
import { useWords } from '../language/preferences';
import type { Words } from '../language/words';
import { differences, type Figures, shortened } from '../lines/differences';
import { Moves } from '../lines/moves';
import { itemOf, placeOf } from '../lines/view';
import { useSession } from '../session/session';
import { Section } from '../ui/layout';
import { type AsRead, SignButton, useAsRead } from '../ui/sign-button';
import { Refused } from '../ui/states';

const CHANGES = graphql(`
  query Changes($id: ID!) {
    changes(cycleId: $id) {
      nodes {
        id
        solveId
        status
        authorName
        amount
        profit
        mustAccept
        accepted
        awaited
        promise {
          kind
          lineKeys
          period
          toPeriod
          quantity
          granted
          isWhole
          invoiced
          freight
          proven
          isOnOldData
        }
        moves {
          line {
            ...LineWords
          }
          period
          before
          after
        }
      }
    }
  }
`);
const ACCEPT = graphql(`
  mutation AcceptChange($id: ID!) {
    acceptChange(changeId: $id) {
      id
    }
  }
`);
const DECLINE = graphql(`
  mutation DeclineChange($id: ID!) {
    declineChange(changeId: $id) {
      id
    }
  }
`);

type Change = ChangesQuery['changes']['nodes'][number];

const isOpen = ({ status }: Change): boolean => status === 'OFFERED' || status === 'ASKED';
const needsAnswer = (change: Change): boolean => isOpen(change) && change.mustAccept && !change.accepted;
const unsigned = (amount: string): string => amount.replace('-', '');

/**
 * The open changes and the latest one in full, and the others on request. Without any, nothing.
 * `askedId` is the solve that was last started from this screen.
 */
export function Changes({ askedId }: { askedId?: string }): ReactNode {
  const { t } = useWords();
  const [all, setAll] = useState(false);
  const [declinedId, setDeclinedId] = useState<string>();
  const changes = useRead(CHANGES, { id: useCycle().id }).data?.changes.nodes ?? [];
  const shown = changes.filter((change, i) => all || i === 0 || isOpen(change));
  // A change never alters, but another can take its place at the top while the reader has not answered it.
  const first = changes.find(needsAnswer);
  const asRead = useAsRead(first, (change) => change?.id);
  const read = changes.find(({ id }) => id === asRead.read?.id);
  const isAnswered = !read || read.id === declinedId || read.accepted;
  if (first && asRead.changed && (isAnswered || first.solveId === askedId)) asRead.accept(first);
  if (shown.length === 0) return null;
  const more = shown.length < changes.length && (
    <Button variant="subtle" size="compact-sm" onClick={() => setAll(true)}>
      {t('Show all {count}', { count: changes.length })}
    </Button>
  );
  return (
    <Section title={t('Changes')} actions={more}>
      {shown.map((change) => (
        <ChangeCard
          key={change.id}
          change={change}
          showsMoves={all || isOpen(change)}
          asRead={change === first ? { ...asRead, read: asRead.read ?? change } : undefined}
          onDecline={setDeclinedId}
        />
      ))}
    </Section>
  );
}

interface CardProps {
  change: Change;
  showsMoves: boolean;
  asRead?: AsRead<Change>;
  onDecline: (id: string) => void;
}

function ChangeCard({ change, showsMoves, asRead, onDecline }: CardProps): ReactNode {
  const words = useWords();
  const { t } = words;
  const { currency } = useCycle();
  const mayAnswer = useSession().is('PLANNER', 'MANAGER') && isOpen(change) && change.mustAccept;
  const [accept, decline] = [useAction(ACCEPT, { inline: true }), useAction(DECLINE, { inline: true })];
  const { id, status, promise, accepted, awaited } = change;
  const statuses: Record<ChangeStatus, [string, string]> = {
    OFFERED: [t('Only you see this'), 'indigo'],
    ASKED: [
      accepted
        ? t('{awaited, plural, one {# member has} other {# members have}} still to accept', { awaited })
        : t('Needs your answer'),
      'orange',
    ],
    AGREED: [t('Agreed##a change'), 'teal'],
    DECLINED: [t('Declined##a change'), 'red'],
    WITHDRAWN: [t('Withdrawn'), 'gray'],
    LAPSED: [t('Lapsed'), 'gray'],
  };
  const [headline, ...notes] = describe(change, words, currency);
  const changes = (read: Change, latest: Change): string[] => [
    t('You were reading another change: {change}', {
      change: describe(read, words, currency).filter(Boolean).join(' '),
    }),
    t('This is the one that you would agree to: {change}', {
      change: describe(latest, words, currency).filter(Boolean).join(' '),
    }),
    ...shortened(differences(movesOf(latest, words), words), words),
  ];
  return (
    <Paper p="sm" bg={isOpen(change) ? 'var(--wash)' : undefined} withBorder>
      <Stack gap="xs">
        <Group justify="space-between" gap="sm" align="flex-start">
          <Stack gap={4} flex="1 1 320px" align="flex-start">
            <Badge color={statuses[status][1]}>{statuses[status][0]}</Badge>
            <Text fw={600}>{headline}</Text>
            <Text size="sm">{notes.filter(Boolean).join(' ')}</Text>
          </Stack>
          {mayAnswer && (
            <Group gap="xs">
              <Button
                variant="default"
                loading={decline.isPending}
                onClick={() => (onDecline(id), decline.mutate({ id }))}
              >
                {promise ? t('Withdraw') : t('Decline')}
              </Button>
              {!accepted && (
                <SignButton
                  label={promise ? t('Ask at this price') : t('Accept the change')}
                  loading={accept.isPending}
                  latest={change}
                  asRead={asRead}
                  versionOf={(each) => each.id}
                  changes={changes}
                  onSign={(seen) => accept.mutate({ id: seen.id })}
                />
              )}
            </Group>
          )}
        </Group>
        <Refused error={accept.error ?? decline.error} />
        {showsMoves && <Moves moves={change.moves} />}
      </Stack>
    </Paper>
  );
}

/** A headline, and what else there is to know. */
function describe(change: Change, words: Words, currency: string): (string | false)[] {
  return change.promise ? forAuthor(change, change.promise, words, currency) : forOthers(change, words, currency);
}

function movesOf({ moves }: Change, { quantity, period }: Words): Figures {
  return moves
    .filter(({ line }) => line.partner)
    .map((move) => [
      [itemOf(move.line), placeOf(move.line), period(move.period)].filter(Boolean).join(' · '),
      quantity(move.before),
      quantity(move.after),
    ]);
}

function forAuthor(
  { amount, moves }: Change,
  promise: NonNullable<Change['promise']>,
  words: Words,
  currency: string,
): (string | false)[] {
  const { t, money, quantity, period } = words;
  const onLane = moves.filter(({ line }) => promise.lineKeys.includes(line.key));
  const to = promise.toPeriod ?? promise.period;
  const [item, granted] = [onLane[0] ? itemOf(onLane[0].line) : '', quantity(promise.granted)];
  const from = period(promise.period);
  const wishes = {
    MORE: t('{item}: {quantity} more in {period}', { item, quantity: granted, period: from }),
    LESS: t('{item}: {quantity} less in {period}', { item, quantity: granted, period: from }),
    MOVE: t('{item}: {quantity} in {to} instead of {period}', {
      item,
      quantity: granted,
      to: period(to),
      period: from,
    }),
    BREAKDOWN: t('Planning around the breakdown'),
  };
  const later = onLane.filter((move) => move.period !== to && move.after > move.before);
  const [wish, invoiced] = [wishes[promise.kind], money(unsigned(promise.invoiced), currency)];
  const freight = money(unsigned(promise.freight ?? '0'), currency);
  const when = later.map((move) => `${quantity(move.after - move.before)} (${period(move.period)})`).join(', ');
  return [
    Number(amount) === 0
      ? t('{wish} costs you nothing beyond the contract prices.', { wish })
      : t('{wish} costs you {price}.', { wish, price: money(unsigned(amount), currency) }),
    !promise.isWhole &&
      t('That is the most that is possible then, of the {wished} that you asked for.', {
        wished: quantity(promise.quantity),
      }),
    !promise.isWhole && later.length > 0 && t('The price also covers what can follow: {when}.', { when }),
    Number(amount) !== 0 && t('The price makes your partners whole, and goes into the settlement.'),
    Number(promise.invoiced) < 0 &&
      t('Apart from that, the invoices for the goods move {invoiced} against you.', { invoiced }),
    Number(promise.invoiced) > 0 &&
      t('Apart from that, the invoices for the goods move {invoiced} in your favour.', { invoiced }),
    Number(promise.freight) < 0 && t('Freight moves {freight} against you.', { freight }),
    Number(promise.freight) > 0 && t('Freight moves {freight} in your favour.', { freight }),
    !promise.proven && t('This answer is not proven optimal, so a better one may exist.'),
    promise.isOnOldData && t('A member’s present data could not be used, so this rests on the data that it approved.'),
  ];
}

function forOthers(
  { authorName: name, amount, profit }: Change,
  { t, money }: Words,
  currency: string,
): (string | false)[] {
  const [effect, paid] = [money(unsigned(profit ?? '0'), currency), money(unsigned(amount), currency)];
  return [
    t('{name} asks for a change.', { name }),
    Number(profit) < 0
      ? t('It takes {effect} off your profit.', { effect })
      : Number(profit) > 0
        ? t('It adds {effect} to your profit.', { effect })
        : t('Your profit stays as it is.'),
    Number(amount) > 0 && t('You receive {paid} for it in the settlement.', { paid }),
    Number(amount) < 0 && t('Of that you give up {paid} in the settlement, for partners that lose by it.', { paid }),
  ];
}
