import { groupBy } from '@chainplan/lists';
import { SimpleGrid, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { ExportMenu, fileOfSheets } from '../files/export-menu';
import type { Translate } from '../language/catalogues';
import { useWords } from '../language/preferences';
import { DataTable, Figure } from '../ui/layout';
import { Problems } from '../ui/states';
import { useFigures } from './figures';
import type { Pool } from './pool';

type Outcome = NonNullable<Pool['outcome']>;

/** Quantities under one heading. `who` is the supplier or the member at the other end. */
interface Goods {
  title: string;
  whom?: string;
  rows: {
    who?: string | null;
    item: string;
    unit?: string | null;
    period: string;
    quantity: number;
    cost?: number | null;
  }[];
}

const isOwed = (amount: string): boolean => amount.startsWith('-');
const unsigned = (amount: string): string => amount.replace('-', '');

function goodsOf({ orders, handovers, receipts }: Outcome, t: Translate): Goods[] {
  const passed = (incoming: boolean): Goods['rows'] =>
    (handovers ?? []).filter(({ isIncoming }) => isIncoming === incoming).map((row) => ({ ...row, who: row.member }));
  return [
    {
      title: t('What you order, for anyone in the pool'),
      whom: t('Supplier'),
      rows: orders.map((row) => ({ ...row, who: row.supplier })),
    },
    { title: t('What you hand to other members'), whom: t('Member'), rows: passed(false) },
    { title: t('What other members hand to you'), whom: t('Member'), rows: passed(true) },
    { title: t('What arrives for you'), rows: receipts },
  ].filter(({ rows }) => rows.length > 0);
}

export function PoolOutcome({
  pool,
  outcome,
  currency,
}: {
  pool: Pool;
  outcome: Outcome;
  currency: string;
}): ReactNode {
  const { t, amount, cost } = useFigures(currency);
  const payments = outcome.payments ?? [];
  const pays = isOwed(outcome.compensation);
  const rationed = t(
    'The members’ own plans together take more than a supplier that they share can deliver. So “Alone” is your cost with your part of that supplier, which is more than your study says.',
  );
  return (
    <>
      <SimpleGrid cols={{ base: 1, sm: 2, lg: 4 }}>
        <Figure label={t('Alone')} amount={outcome.alone} currency={currency} />
        <Figure
          label={t('Together')}
          amount={outcome.final}
          currency={currency}
          note={t('Your own orders and stock cost {outlay}', { outlay: amount(outcome.outlay) })}
        />
        <Figure
          label={pays ? t('You pay the others') : t('The others pay you')}
          amount={unsigned(outcome.compensation)}
          currency={currency}
          note={pool.isInSettlement && t('In the chain’s settlement.')}
        />
        <Figure
          label={t('Your saving')}
          amount={outcome.saving}
          currency={currency}
          good
          note={!pool.proven && t('The best found in the time. Not proven optimal.')}
        />
      </SimpleGrid>
      <Problems color="orange" lines={outcome.isRationed ? [rationed] : []} />
      {payments.length > 0 && (
        <>
          <Title order={3}>{t('Who pays whom')}</Title>
          <DataTable
            label={t('Who pays whom')}
            head={[pays ? t('You pay') : t('Pays you'), t('Amount')]}
            rows={payments.map((payment) => [payment.member, cost(unsigned(payment.amount))])}
          />
          {pool.isInSettlement && (
            <Text size="xs" c="dimmed">
              {t(
                'Do not pay these separately. The settlement sets them off against all else that members owe each other.',
              )}
            </Text>
          )}
        </>
      )}
      {goodsOf(outcome, t).map((goods) => (
        <GoodsByPeriod key={goods.title} {...goods} periods={pool.periods} />
      ))}
    </>
  );
}

function GoodsByPeriod({ title, whom, rows, periods }: Goods & { periods: string[] }): ReactNode {
  const { t, quantity, period } = useFigures();
  const head = [...(whom ? [whom] : []), t('Item')];
  const lines = [...groupBy(rows, ({ who, item }) => JSON.stringify([who, item])).values()].map((own) => {
    const [{ who, item, unit }] = own;
    const units = periods.map((label) => own.reduce((sum, row) => sum + (row.period === label ? row.quantity : 0), 0));
    return [
      ...(whom ? [who] : []),
      unit ? `${item} (${unit})` : item,
      ...units.map((each) => (each ? quantity(each) : '–')),
    ];
  });
  return (
    <>
      <Title order={3}>{title}</Title>
      <DataTable label={title} head={[...head, ...periods.map(period)]} textColumns={head.length} rows={lines} />
    </>
  );
}

/** The company's own part, with amounts as numbers. */
export function ExportOutcome({
  name,
  outcome,
  currency,
}: {
  name: string;
  outcome: Outcome;
  currency: string;
}): ReactNode {
  const { t } = useWords();
  const file = fileOfSheets(name, () => {
    const money = [
      [t('Alone'), outcome.alone],
      [t('Your saving'), outcome.saving],
      [t('Together'), outcome.final],
      [t('Your own orders and stock'), outcome.outlay],
      [
        isOwed(outcome.compensation) ? t('You pay the others') : t('The others pay you'),
        unsigned(outcome.compensation),
      ],
    ].map(([line, amount]) => [line, '', Number(amount), currency]);
    const payments = (outcome.payments ?? []).map(({ member, amount }) => [
      isOwed(amount) ? t('You pay') : t('Pays you'),
      member,
      Number(unsigned(amount)),
      currency,
    ]);
    const goods = goodsOf(outcome, t).flatMap(({ title, rows }) =>
      rows.map(({ who, item, unit, period, quantity, cost }) => [
        title,
        who ?? '',
        item,
        period,
        quantity,
        unit ?? '',
        cost ?? '',
      ]),
    );
    const goodsHead = [t('What'), t('Supplier or member'), t('Item'), t('Period'), t('Quantity'), t('Unit')];
    return [
      { name: t('Money'), rows: [[t('What'), t('Member'), t('Amount'), t('Currency')], ...money, ...payments] },
      { name: t('Goods'), rows: [[...goodsHead, t('Cost after discounts ({currency})', { currency })], ...goods] },
    ];
  });
  return <ExportMenu file={file} />;
}
