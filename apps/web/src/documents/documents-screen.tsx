'use client';
import { Group, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { CyclePicker } from '../cycle/cycle-picker';
import { useDatasets } from '../data/datasets';
import { DropZone } from '../files/drop-zone';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { DataTable, Heading, Section } from '../ui/layout';
import { Loaded } from '../ui/states';
import { ForecastDownload, OrdersDownload } from './downloads';
import { type Dropped, Incoming, readDropped } from './incoming';
import { typeName } from './type-names';

const RECEIVED = graphql(`
  query ReceivedDocuments($chainId: ID!) {
    receivedDocuments(chainId: $chainId, first: 50) {
      nodes {
        type
        number
        party
        receivedBy
        receivedAt
      }
    }
  }
`);

export function DocumentsScreen(): ReactNode {
  const { t } = useWords();
  const isPlanner = useSession().is('PLANNER');
  return (
    <>
      <Heading
        title={t('ERP documents')}
        about={t('Forecasts, orders, order responses and despatch advices as UBL 2.1, in your own codes and units.')}
        actions={<CyclePicker />}
      />
      {isPlanner && <Inbox />}
      <Section
        title={t('Download for your ERP')}
        about={t(
          'Forecasts are what you plan to buy from partners and sell to them. The rest follow once a plan is agreed.',
        )}
      >
        <Group gap="xs">
          <ForecastDownload />
          <OrdersDownload type="ORDER" label={t('Orders')} />
          <OrdersDownload type="ORDER_RESPONSE" label={t('Order responses')} />
          <OrdersDownload type="DESPATCH_ADVICE" label={t('Despatch advices')} />
        </Group>
      </Section>
      <Received />
    </>
  );
}

function Inbox(): ReactNode {
  const { t } = useWords();
  const [files, setFiles] = useState<Dropped[]>([]);
  const take = async (given: File[]): Promise<void> => {
    const read = await Promise.all(given.map(readDropped));
    setFiles((earlier) => [...read, ...earlier]);
  };
  return (
    <Loaded reading={useDatasets()}>
      {(datasets) => (
        <>
          <DropZone
            label={t('Drop UBL files here. You see what each will do before you apply it.')}
            accept=".xml"
            onFiles={(given) => void take(given)}
          />
          {files.map((file) => (
            <Incoming
              key={file.key}
              file={file}
              datasets={datasets}
              onClose={() => setFiles(files.filter((other) => other !== file))}
            />
          ))}
        </>
      )}
    </Loaded>
  );
}

function Received(): ReactNode {
  const { t, time } = useWords();
  const title = t('Last received');
  return (
    <Section title={title}>
      <Loaded reading={useRead(RECEIVED, { chainId: useCycle().chain.id })}>
        {({ receivedDocuments: { nodes } }) =>
          nodes.length === 0 ? (
            <Text size="sm">{t('No document has been applied yet.')}</Text>
          ) : (
            <DataTable
              label={title}
              textColumns={4}
              head={[t('Document'), t('With'), t('When'), t('By')]}
              rows={nodes.map(({ type, number, party, receivedAt, receivedBy }) => [
                `${typeName(type, t)} ${number}`,
                party ?? '–',
                time(receivedAt),
                receivedBy,
              ])}
            />
          )
        }
      </Loaded>
    </Section>
  );
}
