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
  const title = t(
    `Settlement of ${closedPeriods(results, period)}`,
    `Liquidación de ${closedPeriods(results, period)}`,
  );
  const unsigned = members
    .filter(({ settled }) => !settled)
    .map(({ name }) => name)
    .join(', ');
  const compensationLabel = t('Compensation', 'Compensación');
  const lines: [string, string][] = [
    [t('Your profit when planning alone', 'Su utilidad al planear a solas'), baselineProfit],
    [t('Plus your share of the gain', 'Más su parte de la ganancia'), share],
    [t('Less your profit in the agreed plan', 'Menos su utilidad en el plan acordado'), less(plannedProfit)],
    [
      t('Less what it leaves you in stock and in transit', 'Menos lo que le deja en inventario y en tránsito'),
      less(carried),
    ],
    [compensationLabel, compensation],
    [
      t('Compensation not earned by a seller that fell short', 'Compensación no ganada por un vendedor que no cumplió'),
      withheld,
    ],
    [t('Charges for short deliveries', 'Cargos por entregas incompletas'), shortfall],
  ];
  const [outcome, due] = [
    net.startsWith('-') ? t('You pay', 'Usted paga') : t('You receive', 'Usted recibe'),
    net.replace('-', ''),
  ];
  const rows = lines.map(([label, value]) =>
    [label, amount(value)].map((cell) => (label === compensationLabel ? <b key={cell}>{cell}</b> : cell)),
  );
  const file = fileOfSheets(`${chain.name} - ${title}`, () => [
    {
      name: t('Settlement', 'Liquidación'),
      rows: [
        [`${me.name}: ${title}`, currency],
        ...lines.map(([label, value]) => [label, Number(value)]),
        [outcome, Number(due)],
      ],
    },
    {
      name: t('Payments', 'Pagos'),
      rows: [
        [t('From', 'De'), t('To', 'A'), currency],
        ...payments.map(({ payerName, payeeName, amount }) => [payerName, payeeName, Number(amount)]),
      ],
    },
  ]);
  return (
    <Section
      className="printed"
      title={title}
      about={[
        me.name,
        chain.name,
        t(`cycle ${number}`, `ciclo ${number}`),
        inventedActuals && t('invented actuals', 'resultados inventados'),
      ]
        .filter(Boolean)
        .join(' · ')}
      actions={
        <>
          <ExportMenu file={file} />
          <Button variant="default" leftSection={<IconPrinter size={16} />} onClick={() => window.print()}>
            {t('Print', 'Imprimir')}
          </Button>
        </>
      }
    >
      <DataTable label={title} head={['', currency]} rows={rows} foot={[outcome, amount(due)]} />
      <Title order={3}>{t('Payments', 'Pagos')}</Title>
      <List size="sm">
        {payments.length === 0 && <List.Item>{t('None.', 'Ninguno.')}</List.Item>}
        {payments.map(({ payerName, payeeName, amount }) => (
          <List.Item key={payerName + payeeName}>
            {t(
              `${payerName} pays ${payeeName} ${money(amount, currency)}.`,
              `${payerName} paga a ${payeeName} ${money(amount, currency)}.`,
            )}
          </List.Item>
        ))}
      </List>
      <Text size="xs" c="dimmed">
        {t(
          'Goods are invoiced apart, at contract prices. Payments are netted, so one may come from a member that you do not trade with.',
          'La mercancía se factura aparte, a precios de contrato. Los pagos se netean, así que alguno puede venir de un miembro con el que no comercia.',
        )}{' '}
        {unsigned
          ? t(`Not yet signed by: ${unsigned}.`, `Aún sin firma de: ${unsigned}.`)
          : t('Signed by all members.', 'Firmada por todos los miembros.')}
      </Text>
    </Section>
  );
}
