import { groupBy } from '@chainplan/lists';
import type { ReactNode } from 'react';
import { allPages } from '../api/client';
import { useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { ExportMenu, fileOfSheets } from '../files/export-menu';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { sum } from '../lines/view';
import { DataTable, Section } from '../ui/layout';
import { closedPeriods, type Results } from './results';

const FREIGHT = graphql(`
  query FreightStatement($id: ID!, $after: String) {
    freight(cycleId: $id, first: 5000, after: $after) {
      nodes {
        route
        period
        shipperName
        carrierName
        isCorrection
        settledIn
        size
        amount
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

/** What carriers and hauliers are to invoice. Without any freight, nothing. */
export function FreightStatement({ results }: { results: Results }): ReactNode {
  const { t, exactAmount, quantity, period } = useWords();
  const { currency, chain } = useCycle();
  const amount = (value: string): string => exactAmount(value, currency);
  const { id } = results;
  const { data: lines = [] } = useLoad(['freight', id], (api) =>
    allPages(async (after) => (await api.send(FREIGHT, { id, after })).freight),
  );
  if (lines.length === 0) return null;
  const title = t('Freight of {results}', { results: closedPeriods(results, period) });
  const noteOf = ({ isCorrection, settledIn: number }: (typeof lines)[number]): string =>
    isCorrection ? t('Correction, booked in cycle {number}', { number }) : '';
  const whoPays = (line: (typeof lines)[number]): string =>
    t('{shipper} pays {carrier}', { shipper: line.shipperName, carrier: line.carrierName });
  const totals = [...groupBy(lines, whoPays)]
    .filter(([, own]) => own.length > 1)
    .map(([who, own]) => [
      <b key="who">{t('In all, {who}', { who })}</b>,
      '',
      <b key="amount">{amount(sum(own.map((line) => Number(line.amount))).toFixed(2))}</b>,
    ]);
  const rows = lines.map((line) => [
    <div key="line" className="two-lines">
      {`${line.route}, ${period(line.period)}`}
      <small>{[whoPays(line), noteOf(line)].filter(Boolean).join(' · ')}</small>
    </div>,
    quantity(line.size),
    amount(line.amount),
  ]);
  const file = fileOfSheets(`${chain.name} - ${title}`, () => [
    {
      name: t('Freight'),
      rows: [
        [t('Route'), t('Period'), t('Shipper'), t('Carrier'), t('Size'), currency, t('Note')],
        ...lines.map((line) => [
          ...[line.route, line.period, line.shipperName, line.carrierName],
          ...[line.size, Number(line.amount), noteOf(line)],
        ]),
      ],
    },
  ]);
  return (
    <Section
      title={title}
      about={t(
        'For what was dispatched. It is invoiced apart from the settlement, and a carrier has the same lines as its shipper.',
      )}
      actions={<ExportMenu file={file} />}
    >
      <DataTable label={title} head={[t('Route'), t('Size'), currency]} rows={[...rows, ...totals]} />
    </Section>
  );
}
