import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useRead } from '../api/hooks';
import { useCycle, useMemberName } from '../cycle/cycle';
import { graphql } from '../generated';
import type { PublicationKind } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { LineGrid } from '../lines/line-grid';
import { Section } from '../ui/layout';
import { Loaded } from '../ui/states';

const PUBLICATIONS = graphql(`
  query Publications($id: ID!) {
    publications(cycleId: $id, first: 1000) {
      nodes {
        from
        to
        lines {
          kind
          label
          unit
          quantities
        }
      }
    }
  }
`);

interface PublicationsProps {
  side: 'from' | 'to';
  title: string;
  /** Without it, lines of every kind. */
  only?: PublicationKind;
}

export function Publications({ side, title, only }: PublicationsProps): ReactNode {
  const { t } = useWords();
  const { id, me, periods } = useCycle();
  const nameOf = useMemberName();
  const kinds = {
    ORDERS: t('Plans to order'),
    CONFIRMATIONS: t('Plans to ship'),
    FORECASTS: t('Forecast'),
    STOCK: t('Stock'),
    CAPACITY: t('Capacity'),
  };
  return (
    <Section title={title}>
      <Loaded reading={useRead(PUBLICATIONS, { id })}>
        {({ publications: { nodes } }) => {
          const rows = nodes
            .filter((each) => each[side] === me.code)
            .flatMap(({ from, to, lines }) =>
              lines
                .filter(({ kind }) => !only || kind === only)
                .map((line) => ({
                  ...line,
                  partner: nameOf(side === 'to' ? from : to),
                })),
            );
          if (rows.length === 0)
            return <Text size="sm">{only ? t('None so far.') : t('Nothing is published yet.')}</Text>;
          return (
            <LineGrid
              label={title}
              periods={periods}
              rows={rows}
              describe={{
                [t('Partner')]: ({ partner }) => partner,
                [t('What')]: ({ kind }) => kinds[kind],
                [t('Item')]: ({ label, unit }) => (unit ? `${label} (${unit})` : label),
              }}
            />
          );
        }}
      </Loaded>
    </Section>
  );
}
