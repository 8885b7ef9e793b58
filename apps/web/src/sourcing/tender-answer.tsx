import { groupBy, hasSome, lookupBy, zip } from '@chainplan/lists';
import { SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { ExportMenu, fileOfSheets } from '../files/export-menu';
import type { SheetInput } from '../generated/graphql';
import type { Translate } from '../language/catalogues';
import { Chart } from '../ui/chart';
import { DataTable, Figure, Section } from '../ui/layout';
import { AnswerExport, type AnswerProps } from './answer-export';
import { inCents, partsInCents } from './cents';
import { type Answer, CostFigure, CostLines, costLinesOf, costSheet, lineNames, proofOf, useFigures } from './figures';
import { type Case, nameIn } from './studies';

interface Tier {
  from: number;
  rate: number;
}

export interface Quantity {
  supplier?: string | null;
  item: string;
  period: string;
  quantity: number;
}

export interface Award extends Answer {
  orders: (Quantity & { supplier: string; cost: number })[];
  tiers: (Tier & {
    supplier: string;
    item: string | null;
    period: string;
    amount: number;
    discount: number;
    next: (Tier & { distance: number }) | null;
  })[];
  stocks: (Quantity & { backorder: number })[];
  defects: number;
  lateness: number;
  leastCost: number;
  listPrice: { cost: number; saving: number } | null;
  curves?: { goal: 'defects' | 'lateness'; cost: number; defects: number; lateness: number; proven: boolean }[];
}

export function TenderAnswer({ study, answer, outdated }: AnswerProps<Award>): ReactNode {
  const words = useFigures();
  const { t, amount, quantity, period } = words;
  const { objective, costs, stocks, listPrice, leastCost, defects, lateness } = answer;
  const { currency } = study;
  const spent = inCents((costs['purchases'] ?? 0) + (costs['discounts'] ?? 0));
  const paid = partsInCents(
    answer.orders.map(({ cost }) => cost),
    spent,
  );
  const orders = zip(answer.orders, paid).map(([order, cost]) => ({ ...order, cost }));
  const items = lookupBy(study.items, ({ id }) => id);
  const itemName = (id: string): string => {
    const [name, { unit }] = [nameIn(study.items, id), items.of(id)];
    return unit ? `${name} (${unit})` : name;
  };
  const named = (rows: Quantity[]): Quantity[] =>
    rows.map((row) => ({
      ...row,
      item: itemName(row.item),
      supplier: row.supplier && nameIn(study.suppliers, row.supplier),
    }));
  const spending = [...new Set(orders.map(({ supplier }) => supplier))].map((supplier) => ({
    name: nameIn(study.suppliers, supplier),
    stack: 'all',
    values: study.periods.map((label) =>
      orders.reduce((sum, order) => sum + (order.supplier === supplier && order.period === label ? order.cost : 0), 0),
    ),
  }));
  const forQuality = objective - leastCost >= 0.01;
  const lines = costLinesOf(costs, lineNames(t));
  const against =
    listPrice && t('Against buying at the lowest list price, which costs {cost}', { cost: amount(listPrice.cost) });
  const headlines = [
    [t('Total cost'), objective],
    ...(listPrice ? [[t('Saving'), inCents(listPrice.saving), against]] : []),
    [t('Defective units'), defects],
    [t('Late units'), lateness],
  ];
  const sheets = (): SheetInput[] => [
    {
      name: t('Orders'),
      rows: [
        [t('Code'), t('Supplier'), t('Item'), t('Period'), t('Units'), t('Cost after discounts')],
        ...orders.map(({ supplier, item, ...order }) => [
          supplier,
          nameIn(study.suppliers, supplier),
          itemName(item),
          order.period,
          order.quantity,
          order.cost,
        ]),
        [t('Total'), null, null, null, null, spent],
      ],
    },
    costSheet(lines, t),
    {
      name: t('Discount tiers'),
      rows: [
        tierHead(t),
        ...answer.tiers.map((tier) => [
          ...tierNames(study, tier, t),
          tier.period,
          tier.amount,
          tier.rate,
          inCents(tier.discount),
          tier.next?.rate ?? null,
          tier.next?.distance ?? null,
        ]),
      ],
    },
    {
      name: t('Closing stock'),
      rows: [
        [t('Item'), t('Period'), t('Closing stock'), t('Backorders')],
        ...stocks.map((stock) => [itemName(stock.item), stock.period, stock.quantity, stock.backorder]),
      ],
    },
  ];
  return (
    <>
      <AnswerExport study={study} answer={answer} outdated={outdated} headlines={headlines} sheets={sheets} />
      <SimpleGrid cols={{ base: 1, sm: 2, lg: 4 }}>
        <CostFigure label={t('Total cost')} amount={objective} currency={currency} note={proofOf(answer, words)} />
        {listPrice && (
          <CostFigure
            label={t('Saving')}
            amount={listPrice.saving}
            currency={currency}
            good={listPrice.saving > 0}
            note={against}
          />
        )}
        <Figure
          label={t('Defective units')}
          value={quantity(defects, 1)}
          note={
            forQuality &&
            t('Your goals cost {objective} more than the cheapest orders', { objective: amount(objective - leastCost) })
          }
        />
        <Figure label={t('Late units')} value={quantity(lateness, 1)} />
      </SimpleGrid>
      <ByPeriod title={t('Award: units to order')} rows={named(orders)} periods={study.periods} />
      <SimpleGrid cols={{ base: 1, lg: 2 }}>
        <Chart
          title={t('Spending by supplier')}
          about={t('After discounts, in the period of the order.')}
          categories={study.periods.map(period)}
          series={spending}
          format={amount}
        />
        <CostLines lines={lines} currency={currency} />
        <Curve goal="defects" answer={answer} />
        <Curve goal="lateness" answer={answer} />
      </SimpleGrid>
      <Tiers study={study} tiers={answer.tiers} />
      <ByPeriod title={t('Closing stock')} rows={named(stocks)} periods={study.periods} />
      <ByPeriod
        title={t('Backorders')}
        rows={named(stocks.map((row) => ({ ...row, quantity: row.backorder })))}
        periods={study.periods}
      />
    </>
  );
}

function ByPeriod({ title, rows, periods }: { title: string; rows: Quantity[]; periods: string[] }): ReactNode {
  const { t, quantity, period } = useFigures();
  const namesOf = ({ supplier, item }: Quantity): string[] => (supplier ? [supplier, item] : [item]);
  const groups = groupBy(
    rows.filter((row) => row.quantity > 0),
    (row) => JSON.stringify(namesOf(row)),
  );
  const lines = [...groups.values()].map((own) => ({
    names: namesOf(own[0]),
    units: periods.map((label) => own.reduce((sum, row) => (row.period === label ? sum + row.quantity : sum), 0)),
  }));
  if (!hasSome(rows) || lines.length === 0) return null;
  const head = [...(rows[0].supplier ? [t('Supplier')] : []), t('Item')];
  const file = fileOfSheets(title, () => [
    {
      name: title,
      rows: [[...head, ...periods], ...lines.map(({ names, units }) => [...names, ...units])],
    },
  ]);
  return (
    <Section title={title} actions={<ExportMenu file={file} small />}>
      <DataTable
        label={title}
        head={[...head, ...periods.map(period)]}
        textColumns={head.length}
        rows={lines.map(({ names, units }) => [...names, ...units.map((each) => (each ? quantity(each) : '–'))])}
      />
    </Section>
  );
}

const tierHead = (t: Translate): string[] => [
  t('Supplier'),
  t('Counts'),
  t('Period'),
  t('Ordered'),
  t('Tier reached'),
  t('Discount'),
  t('Next tier'),
  t('Still needed'),
];

function tierNames(study: Case, { supplier, item }: Award['tiers'][number], t: Translate): string[] {
  return [nameIn(study.suppliers, supplier), item === null ? t('Money spent') : nameIn(study.items, item)];
}

function Tiers({ study, tiers }: { study: Case; tiers: Award['tiers'] }): ReactNode {
  const { t, amount, quantity, period, chance } = useFigures();
  const title = t('Discount tiers');
  if (tiers.length === 0) return null;
  const rows = tiers.map((tier) => {
    const counted = tier.item === null ? amount : quantity;
    return [
      ...tierNames(study, tier, t),
      period(tier.period),
      counted(tier.amount),
      chance(tier.rate),
      amount(tier.discount),
      ...(tier.next ? [chance(tier.next.rate), counted(tier.next.distance)] : ['–', '–']),
    ];
  });
  return (
    <Section title={title}>
      <DataTable label={title} head={tierHead(t)} rows={rows} textColumns={3} />
    </Section>
  );
}

function Curve({ goal, answer }: { goal: 'defects' | 'lateness'; answer: Award }): ReactNode {
  const { t, amount, quantity } = useFigures();
  const points = answer.curves?.filter((point) => point.goal === goal) ?? [];
  if (points.length < 2) return null;
  const about =
    goal === 'defects'
      ? t('What it costs extra to get no more than so many defective units.')
      : t('What it costs extra to get no more than so many late units.');
  const doubt = points.every(({ proven }) => proven) ? '' : t('Some points are not proven optimal.');
  return (
    <Chart
      title={goal === 'defects' ? t('Cost against defects') : t('Cost against lateness')}
      about={`${about} ${doubt}`}
      categories={points.map((point) => quantity(point[goal], 1))}
      series={[
        {
          name: t('Extra cost'),
          values: points.map(({ cost }) => Math.max(0, cost - answer.leastCost)),
        },
      ]}
      format={amount}
    />
  );
}
