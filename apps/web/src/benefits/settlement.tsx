import { Button, List, Text, Title } from '@mantine/core';
import { IconPrinter } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useCycle } from '../cycle/cycle';
import { ExportMenu, fileOfSheets } from '../files/export-menu';
import { useWords } from '../language/preferences';
import { DataTable, Section } from '../ui/layout';
import { closedPeriods, type Results } from './results';

/** The only part of the screen that is printed. */
export function Settlement({ results }: { results: Results }): ReactNode {
  const { t, money, amount, period } = useWords();
  const { currency, chain, me } = useCycle();
  const { number, members, settlement, ownResults, inventedActuals } = results;
  const { share, compensation, withheld, shortfall, net, payments } = settlement!;
  const { baselineProfit, plannedProfit, carried } = ownResults!;
  const less = (value: string): string => (value.startsWith('-') ? value.slice(1) : `-${value}`);
  const title = t('Settlement of {results}', { results: closedPeriods(results, period) });
  const unsigned = members
    .filter(({ settled }) => !settled)
    .map(({ name }) => name)
    .join(', ');
  const compensationLabel = t('Compensation');
  const lines: [string, string][] = [
    [t('Your profit when planning alone'), baselineProfit],
    [t('Plus your share of the gain'), share],
    [t('Less your profit in the agreed plan'), less(plannedProfit)],
    [t('Less what it leaves you in stock and in transit'), less(carried)],
    [compensationLabel, compensation],
    [t('Compensation not earned by a seller that fell short'), withheld],
    [t('Charges for short deliveries'), shortfall],
  ];
  const [outcome, due] = [net.startsWith('-') ? t('You pay') : t('You receive'), net.replace('-', '')];
  const rows = lines.map(([label, value]) =>
    [label, amount(value)].map((cell) => (label === compensationLabel ? <b key={cell}>{cell}</b> : cell)),
  );
  const file = fileOfSheets(`${chain.name} - ${title}`, () => [
    {
      name: t('Settlement'),
      rows: [
        [`${me.name}: ${title}`, currency],
        ...lines.map(([label, value]) => [label, Number(value)]),
        [outcome, Number(due)],
      ],
    },
    {
      name: t('Payments'),
      rows: [
        [t('From'), t('To'), currency],
        ...payments.map(({ payerName, payeeName, amount }) => [payerName, payeeName, Number(amount)]),
      ],
    },
  ]);
  return (
    <Section
      className="printed"
      title={title}
      about={[me.name, chain.name, t('cycle {number}', { number }), inventedActuals && t('invented actuals')]
        .filter(Boolean)
        .join(' · ')}
      actions={
        <>
          <ExportMenu file={file} />
          <Button variant="default" leftSection={<IconPrinter size={16} />} onClick={() => window.print()}>
            {t('Print')}
          </Button>
        </>
      }
    >
      <DataTable label={title} head={['', currency]} rows={rows} foot={[outcome, amount(due)]} />
      <Title order={3}>{t('Payments')}</Title>
      <List size="sm">
        {payments.length === 0 && <List.Item>{t('None.')}</List.Item>}
        {payments.map(({ payerName, payeeName, amount }) => (
          <List.Item key={payerName + payeeName}>
            {t('{payerName} pays {payeeName} {amount}.', { payerName, payeeName, amount: money(amount, currency) })}
          </List.Item>
        ))}
      </List>
      <Text size="xs" c="dimmed">
        {t(
          'Goods are invoiced apart, at contract prices. Payments are netted, so one may come from a member that you do not trade with.',
        )}{' '}
        {unsigned ? t('Not yet signed by: {unsigned}.', { unsigned }) : t('Signed by all members.')}
      </Text>
    </Section>
  );
}
