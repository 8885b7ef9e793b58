import { Button, Text } from '@mantine/core';
import { useToggle } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { MoveKind } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { DataTable, Section } from '../ui/layout';
import { Loaded } from '../ui/states';

const MOVES = graphql(`
  query Moves($id: ID!, $most: Int) {
    plan(id: $id) {
      gain
      moveGroups(most: $most) {
        kind
        count
        amount
        moves {
          message
          amount
        }
      }
    }
  }
`);
const FIRST_OF_A_KIND = 2;

const centsOf = (amount: string): bigint => BigInt(amount.replace('.', ''));

/** What a total holds beyond these moves. Exact, however large the amounts. */
function restOf(total: string, moves: readonly { amount: string }[]): string {
  return `${moves.reduce((rest, { amount }) => rest - centsOf(amount), centsOf(total))}e-2`;
}

export function GainMoves({ planId }: { planId: string }): ReactNode {
  const { t, amount } = useWords();
  const { currency } = useCycle();
  const [all, toggle] = useToggle();
  const kinds: Record<MoveKind, string> = {
    SELL: t('Selling to customers'),
    BUY: t('Buying outside'),
    MAKE: t('Making'),
    SHIP: t('Shipping, with payments between members'),
    HOLD: t('Holding stock'),
    HANDLE: t('Loading and unloading'),
  };
  const most = all ? undefined : FIRST_OF_A_KIND + 1;
  const reading = useLoad(['moves', planId], (api) => api.send(MOVES, { id: planId, most }), {
    fixed: true,
    part: most,
  });
  const title = t('Where the gain comes from');
  const detail = (words: string): ReactNode => (
    <Text size="sm" pl="md" c="dimmed" miw={220} style={{ whiteSpace: 'normal' }}>
      {words}
    </Text>
  );
  return (
    <Loaded reading={reading}>
      {({ plan: { gain, moveGroups } }) => {
        if (moveGroups.length === 0) return null;
        const groups = Object.entries(kinds).flatMap(([kind, name]) =>
          moveGroups.flatMap((group) => (group.kind === kind ? { ...group, name } : [])),
        );
        const rows = groups.flatMap(({ name, count, amount: total, moves }) => {
          const shown = moves.length === count ? moves : moves.slice(0, FIRST_OF_A_KIND);
          const others = t('{count, plural, one {# smaller move} other {# smaller moves}}', {
            count: count - shown.length,
          });
          return [
            [name, '', amount(total)],
            ...shown.map((move) => [detail(move.message), amount(move.amount), '']),
            ...(shown.length < count ? [[detail(others), amount(restOf(total, shown)), '']] : []),
          ];
        });
        const partners = moveGroups.flatMap(({ kind, moves }) =>
          kind ? [] : moves.map((move) => [move.message, '', amount(move.amount)]),
        );
        return (
          <Section
            title={title}
            about={t('What your company does otherwise than in the baseline, in {currency} and before compensation.', {
              currency,
            })}
            actions={
              groups.some(({ count }) => count > FIRST_OF_A_KIND + 1) && (
                <Button variant="subtle" size="compact-sm" onClick={() => toggle()}>
                  {all ? t('Show fewer') : t('Show every move')}
                </Button>
              )
            }
          >
            <DataTable
              label={title}
              head={[t('Move'), t('Amount'), t('Total')]}
              rows={[...rows, ...partners]}
              foot={[t('The chain’s gain'), '', gain === null ? '–' : amount(gain)]}
            />
          </Section>
        );
      }}
    </Loaded>
  );
}
