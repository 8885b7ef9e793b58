import { Button, List, Text, Title } from '@mantine/core';
import { IconPrinter } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useCycle } from '../cycle/cycle';
import { ExportMenu, fileOfSheets } from '../files/export-menu';
import { useWords } from '../language/preferences';
import { Section, WholeTable } from '../ui/layout';
import { DisputeLine, Disputes } from './disputes';
import { closedPeriods, type OwnSettlement, type Results } from './results';

interface Row {
  label: string;
  value: string;
  line?: OwnSettlement['lines'][number];
  isSum?: boolean;
}

const less = (value: string): string => (value.startsWith('-') ? value.slice(1) : `-${value}`);

/** The only part of the screen that is printed. */
export function Settlement({ results, settlement }: { results: Results; settlement: OwnSettlement }): ReactNode {
  const { t, exactMoney, exactAmount, period } = useWords();
  const { id, currency, chain, me, stage } = useCycle();
  const amount = (value: string): string => exactAmount(value, currency);
  const { number, members, inventedActuals } = results;
  const { share, compensation, lines, disputed, disputes, payments, heldPayments } = settlement;
  const { baselineProfit, plannedProfit, carried } = results.ownResults;
  const title = t('Settlement of {results}', { results: closedPeriods(results, period) });
  const unsigned = members
    .filter(({ settled }) => !settled)
    .map(({ name }) => name)
    .join(', ');
  // Each separate deal has a line of its own. Several stand under their sum.
  const [only, another] = lines.filter(({ kind }) => kind === 'COMPENSATION');
  const whole = another ? undefined : only;
  const rows: Row[] = [
    { label: t('Your profit when planning alone'), value: baselineProfit },
    { label: t('Plus your share of the gain'), value: share },
    { label: t('Less your profit in the agreed plan'), value: less(plannedProfit) },
    { label: t('Less what it carries forward for you, as in stock and in transit'), value: less(carried) },
    {
      label: t('Compensation'),
      value: compensation,
      line: whole,
      isSum: true,
    },
    ...lines
      .filter((line) => line !== whole)
      .map((line) => ({
        label: line.kind === 'COMPENSATION' ? t('Of that: {line}', { line: line.label }) : line.label,
        value: line.amount,
        line,
      })),
    ...(Number(disputed) === 0 ? [] : [{ label: t('Less what is disputed or waived'), value: less(disputed) }]),
  ];
  const [outcome, due] = [
    settlement.due.startsWith('-') ? t('You pay') : t('You receive'),
    settlement.due.replace('-', ''),
  ];
  const mayDispute =
    results.id === id && (stage === 'PERFORMANCE' || (stage === 'CLOSED' && me.isSilent)) && !me.settled;
  const shown = rows.map(({ label, value, line, isSum }) => [
    <div key="label">
      {isSum ? <b>{label}</b> : label} {mayDispute && line && !line.isDisputed && <DisputeLine line={line} />}
    </div>,
    isSum ? <b key="value">{amount(value)}</b> : amount(value),
  ]);
  const all = [
    ...payments.map((payment) => ({ ...payment, isHeld: false })),
    ...heldPayments.map((payment) => ({ ...payment, isHeld: true })),
  ];
  const held = t('It is held until both sides have signed.');
  const file = fileOfSheets(`${chain.name} - ${title}`, () => [
    {
      name: t('Settlement'),
      rows: [
        [`${me.name}: ${title}`, currency],
        ...rows.map(({ label, value }) => [label, Number(value)]),
        [outcome, Number(due)],
      ],
    },
    {
      name: t('Payments'),
      rows: [
        [t('From'), t('To'), currency],
        ...all.map(({ payerName, payeeName, amount, isHeld }) => [
          payerName,
          payeeName,
          Number(amount),
          ...(isHeld ? [held] : []),
        ]),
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
      <WholeTable label={title} head={['', currency]} rows={shown} foot={[outcome, amount(due)]} />
      <Title order={3}>{t('Payments')}</Title>
      <List size="sm">
        {all.length === 0 && <List.Item>{t('None.')}</List.Item>}
        {all.map(({ payerName, payeeName, amount, isHeld }) => (
          <List.Item key={payerName + payeeName}>
            {t('{payerName} pays {amount} to {payeeName}.', {
              payerName,
              payeeName,
              amount: exactMoney(amount, currency),
            })}{' '}
            {isHeld && <b>{held}</b>}
          </List.Item>
        ))}
      </List>
      <Disputes disputes={disputes} />
      <Text size="xs" c="dimmed">
        {t(
          'Goods are invoiced apart, at contract prices. Payments are netted, so one may come from a member that you do not trade with.',
        )}{' '}
        {lines.some(({ kind }) => kind === 'CARRIAGE') &&
          `${t('A carrier pays the freight of a load that it did not take. A shipper pays the short-delivery rate on the freight of confirmed room that it left empty.')} `}
        {unsigned ? t('Not yet signed by: {unsigned}.', { unsigned }) : t('Signed by all members.')}
      </Text>
    </Section>
  );
}
