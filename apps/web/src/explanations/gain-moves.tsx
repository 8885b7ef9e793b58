import { Button, Text } from '@mantine/core';
import { useToggle } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { MoveKind } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { DataTable, Section } from '../ui/layout';
import { Loaded } from '../ui/states';

const MOVES = graphql(`
  query Moves($id: ID!) {
    plan(id: $id) {
      gain
      moves {
        kind
        message
        amount
      }
    }
  }
`);
const FIRST_OF_A_KIND = 2;

/** Exact, however large the amounts. */
function totalOf(moves: readonly { amount: string }[]): string {
  const cents = moves.reduce((sum, { amount }) => sum + BigInt(amount.replace('.', '')), BigInt(0));
  return `${cents}e-2`;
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
  const title = t('Where the gain comes from');
  const detail = (words: string): ReactNode => (
    <Text size="sm" pl="md" c="dimmed" miw={220} style={{ whiteSpace: 'normal' }}>
      {words}
    </Text>
  );
  return (
    <Loaded reading={useRead(MOVES, { id: planId }, { fixed: true })}>
      {({ plan: { gain, moves } }) => {
        if (moves.length === 0) return null;
        const groups = Object.entries(kinds)
          .map(([kind, name]) => ({ name, own: moves.filter((move) => move.kind === kind) }))
          .filter(({ own }) => own.length > 0);
        const rows = groups.flatMap(({ name, own }) => {
          const shown = all || own.length === FIRST_OF_A_KIND + 1 ? own : own.slice(0, FIRST_OF_A_KIND);
          const rest = own.slice(shown.length);
          const others = t('{count, plural, one {# smaller move} other {# smaller moves}}', { count: rest.length });
          return [
            [name, '', amount(totalOf(own))],
            ...shown.map((move) => [detail(move.message), amount(move.amount), '']),
            ...(rest.length > 0 ? [[detail(others), amount(totalOf(rest)), '']] : []),
          ];
        });
        const partners = moves.filter(({ kind }) => !kind).map((move) => [move.message, '', amount(move.amount)]);
        return (
          <Section
            title={title}
            about={t('What your company does otherwise than in the baseline, in {currency} and before compensation.', {
              currency,
            })}
            actions={
              groups.some(({ own }) => own.length > FIRST_OF_A_KIND + 1) && (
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
