import type { ReactNode } from 'react';
import { useCycle } from '../cycle/cycle';
import type { TransportFragment } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { LineGrid } from '../lines/line-grid';
import { Section } from '../ui/layout';
import { offerTable, type TransportRow, type TransportTable, transportTables } from './transport-tables';

interface TransportProps {
  periods: string[];
  transport: TransportFragment;
}

export function Transport({ periods, transport }: TransportProps): ReactNode {
  return transportTables(transport, useCycle().currency, useWords()).map((table) => (
    <ByPeriod key={table.title} periods={periods} {...table} />
  ));
}

export function RoutesAndFleet({ periods, transport }: TransportProps): ReactNode {
  return <ByPeriod periods={periods} {...offerTable(transport, useCycle().currency, useWords())} />;
}

function ByPeriod({ title, about, subject, rows, periods }: TransportTable & { periods: string[] }): ReactNode {
  const { t } = useWords();
  const describe = { [subject]: ({ of }: TransportRow) => of, [t('What')]: ({ what }: TransportRow) => what };
  return (
    <Section title={title} about={about}>
      <LineGrid label={title} periods={periods} rows={rows} describe={describe} />
    </Section>
  );
}
