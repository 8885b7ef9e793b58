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
    SELL: t('Selling to customers', 'Ventas a clientes'),
    BUY: t('Buying outside', 'Compras externas'),
    MAKE: t('Making', 'Fabricación'),
    SHIP: t('Shipping, with payments between members', 'Envíos, con los pagos entre miembros'),
    HOLD: t('Holding stock', 'Inventario'),
    HANDLE: t('Loading and unloading', 'Carga y descarga'),
  };
  const title = t('Where the gain comes from', 'De dónde viene la ganancia');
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
          const others = t(`${rest.length} smaller moves`, `${rest.length} cambios menores`);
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
            about={t(
              `What your company does otherwise than in the baseline, in ${currency} and before compensation.`,
              `Lo que su empresa hace distinto de la línea base, en ${currency} y antes de la compensación.`,
            )}
            actions={
              groups.some(({ own }) => own.length > FIRST_OF_A_KIND + 1) && (
                <Button variant="subtle" size="compact-sm" onClick={() => toggle()}>
                  {all ? t('Show fewer', 'Mostrar menos') : t('Show every move', 'Mostrar todos los cambios')}
                </Button>
              )
            }
          >
            <DataTable
              label={title}
              head={[t('Move', 'Cambio'), t('Amount', 'Importe'), t('Total', 'Total')]}
              rows={[...rows, ...partners]}
              foot={[t('The chain’s gain', 'La ganancia de la cadena'), '', amount(gain!)]}
            />
          </Section>
        );
      }}
    </Loaded>
  );
}
