import { Button, Group, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useRead } from '../api/hooks';
import { graphql } from '../generated';
import type { DeliveryRecordsQuery } from '../generated/graphql';
import type { Row } from '../tables/definitions';
import { Dialog } from '../ui/form';
import { DataTable } from '../ui/layout';
import { Loaded } from '../ui/states';
import { type Grids, rowsIn } from './draft';
import { useFigures } from './figures';

const RECORDS = graphql(`
  query DeliveryRecords {
    deliveryRecords {
      code
      name
      orders
      failureRate
    }
  }
`);

type DeliveryRecord = DeliveryRecordsQuery['deliveryRecords'][number];

interface FailureRatesProps {
  grids: Grids;
  /** `offers` takes on-time rates, and any other table failure probabilities. */
  table: string;
  onChange: (rows: readonly Row[]) => void;
}

/** Shows how partners have delivered, and writes that into the rows that have their name or code. */
export function FailureRates({ grids, table, onChange }: FailureRatesProps): ReactNode {
  const { t, quantity, chance } = useFigures();
  const [open, setOpen] = useState(false);
  const reading = useRead(RECORDS, {}, { enabled: open });
  const [title, rows] = [t('Rates from deliveries'), rowsIn(grids, table)];

  function recordOf(records: DeliveryRecord[], row: Row): DeliveryRecord | undefined {
    const supplier = table === 'offers' ? rowsIn(grids, 'suppliers').find(({ id }) => id === row['supplier']) : row;
    if (!supplier || supplier['internal']) return undefined;
    // Codes repeat from chain to chain, so one counts only if it is unique.
    const coded = records.filter(({ code }) => code === supplier['id']);
    const named = records.filter(({ name }) => name === supplier['name']);
    // So does a name, among the partners and among the study's suppliers.
    const hasNamesake = (grids['suppliers'] ?? rows).some(
      ({ id, name, stage }) => name === supplier['name'] && stage === supplier['stage'] && id !== supplier['id'],
    );
    const both = named.filter((record) => coded.includes(record));
    return [both, hasNamesake ? [] : named, coded].find(({ length }) => length === 1)?.[0];
  }
  function take(records: DeliveryRecord[]): void {
    const rated = (row: Row): Row => {
      const rate = recordOf(records, row)?.failureRate;
      if (rate === undefined) return row;
      return table === 'offers'
        ? { ...row, onTimeRate: +(1 - rate).toFixed(4) }
        : { ...row, failureProbability: +rate.toFixed(4) };
    };
    onChange(rows.map(rated));
    setOpen(false);
  }
  const listing = ({ deliveryRecords: records }: DeliveryRecordsQuery): ReactNode => {
    const matched = new Set(rows.flatMap((row) => recordOf(records, row) ?? []));
    if (records.length === 0) {
      return (
        <Text size="sm">
          {t('There are no records yet. They come from your orders to partners, once a cycle has closed its periods.')}
        </Text>
      );
    }
    return (
      <Stack>
        <Text size="sm">
          {t(
            'The part of your orders that each partner did not deliver on time. A rate from few orders says little. It goes into the rows with the partner’s name or code.',
          )}
        </Text>
        <DataTable
          label={title}
          textColumns={2}
          head={[t('Partner'), t('In this study'), t('Orders'), t('Missed')]}
          rows={records.map((record) => [
            `${record.name} (${record.code})`,
            matched.has(record) ? t('Yes') : t('No'),
            quantity(record.orders),
            chance(record.failureRate),
          ])}
        />
        <Group>
          <Button disabled={matched.size === 0} onClick={() => take(records)}>
            {t('Use these rates')}
          </Button>
        </Group>
      </Stack>
    );
  };
  return (
    <>
      <Button variant="default" onClick={() => setOpen(true)}>
        {title}
      </Button>
      {open && (
        <Dialog title={title} onClose={() => setOpen(false)}>
          <Loaded reading={reading}>{listing}</Loaded>
        </Dialog>
      )}
    </>
  );
}
