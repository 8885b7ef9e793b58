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

export const PUBLICATIONS = graphql(`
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
  /** Without it, lines of every kind but requests and offers, and nothing if there are none. */
  only?: PublicationKind;
}

export function Publications({ side, title, only }: PublicationsProps): ReactNode {
  const { t } = useWords();
  const { id, me, periods } = useCycle();
  const nameOf = useMemberName();
  const kinds: Partial<Record<PublicationKind, string>> = {
    FORECASTS: t('Forecast'),
    STOCK: t('Stock'),
    CAPACITY: t('Capacity'),
  };
  const reading = useRead(PUBLICATIONS, { id });
  const rows = (reading.data?.publications.nodes ?? [])
    .filter((each) => each[side] === me.code)
    .flatMap(({ from, to, lines }) =>
      lines.flatMap((line) => {
        const what = (!only || line.kind === only) && kinds[line.kind];
        return what ? { ...line, what, partner: nameOf(side === 'to' ? from : to) } : [];
      }),
    );
  if (rows.length === 0 && !only) return null;
  const describe: Record<string, (row: (typeof rows)[number]) => string> = {
    [t('Partner')]: ({ partner }) => partner,
    [t('What')]: ({ what }) => what,
    [t('Item')]: labelOf,
  };
  return (
    <Section title={title}>
      <Loaded reading={reading}>
        {() =>
          rows.length === 0 ? (
            <Text size="sm">{t('None so far.')}</Text>
          ) : (
            <LineGrid label={title} periods={periods} rows={rows} describe={describe} />
          )
        }
      </Loaded>
    </Section>
  );
}

export function labelOf({ label, unit }: { label: string; unit?: string | null }): string {
  return unit ? `${label} (${unit})` : label;
}
