import { NativeSelect } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { Column } from '../grid/column';
import { Grid } from '../grid/grid';
import { lineKindNames } from '../language/names';
import { useWords } from '../language/preferences';
import type { Words } from '../language/words';
import { wordsColumn } from '../lines/line-grid';
import { itemOf, placeOf, sum } from '../lines/view';
import { Section } from '../ui/layout';
import { Tabs } from '../ui/tabs';
import { type FamilyLine, familyHeading, familyOf, type MonthlyPlan } from './level';

/** A family in one month, or one of its items. */
interface Row {
  family: FamilyLine;
  item?: FamilyLine['items'][number];
}

const [CLOSED, ALL] = ['closed', 'all'];

export function WeeksOfMonth({ plan, lines }: { plan: MonthlyPlan; lines: FamilyLine[] }): ReactNode {
  const words = useWords();
  const { t, period } = words;
  const months = [...new Set(plan.weeks.map(({ month }) => month))];
  const [chosen, choose] = useState<string>();
  const [opened, open] = useState(CLOSED);
  const month = months.find((each) => each === chosen) ?? months[0];
  if (!month) return null;
  const rows = lines.flatMap((family): Row[] => {
    const isOpen = opened === ALL || opened === `family ${family.name}`;
    const items = isOpen ? family.items.filter(({ weeks }) => weeks.some(Boolean)) : [];
    return [{ family }, ...items.map((item) => ({ family, item }))];
  });
  const opening = (
    <NativeSelect
      aria-label={t('Open to items')}
      value={opened}
      onChange={({ target }) => open(target.value)}
      data={[
        { value: CLOSED, label: t('Families only') },
        { value: ALL, label: t('Items of all families') },
        ...[...new Set(lines.map(({ name }) => name))].map((name) => ({
          value: `family ${name}`,
          label: t('Items of {name}', { name }),
        })),
      ]}
    />
  );
  return (
    <Section
      title={t('The weeks against their month')}
      about={t('Closed weeks show what was done, and the others what is planned. A total outside its band is marked.')}
      actions={opening}
    >
      <Tabs
        label={t('Month')}
        tabs={months.map((value) => ({ value, label: period(value) }))}
        value={month}
        onChange={choose}
      />
      <Grid
        label={t('The weeks of {month}', { month: period(month) })}
        rows={rows}
        columns={columnsOf(plan, month, rows, words)}
      />
    </Section>
  );
}

function columnsOf(plan: MonthlyPlan, month: string, rows: Row[], { t }: Words): Column<Row>[] {
  const place = plan.months.indexOf(month);
  const weeks = plan.weeks.map((week, i) => ({ ...week, i })).filter((week) => week.month === month);
  const figure = (label: string, get: (row: Row) => number | null | undefined): Column<Row> => ({
    ...{ id: label, label, width: 76, isNumber: true, decimals: 2 },
    get: (row) => get(row) ?? undefined,
  });
  const ofMonth = (field: 'quantities' | 'least' | 'most') => (row: Row) =>
    row.item ? null : row.family[field][place];
  const inWeek = (row: Row, { i }: { i: number }): number | null => (row.item ?? row.family).weeks[i] ?? null;
  // Stock is a level, so its last week stands for them all.
  const over = (row: Row, some: typeof weeks): number | undefined => {
    const known = some.flatMap((week) => inWeek(row, week) ?? []);
    return row.family.kind === 'STOCK' || known.length === 0 ? known.at(-1) : sum(known);
  };
  const isOutside = (row: Row): boolean => {
    const [total = 0, least, most] = [over(row, weeks), ofMonth('least')(row), ofMonth('most')(row)];
    const isWhole = weeks.every((week) => inWeek(row, week) !== null);
    return total > (most ?? Infinity) + 0.005 || (isWhole && total < (least ?? 0) - 0.005);
  };
  const done = weeks.filter(({ isDone }) => isDone);
  const hasBands = rows.some((row) => ofMonth('most')(row) !== null);
  return [
    wordsColumn(t('What'), rows, ({ family }) => lineKindNames(t)[family.kind]),
    wordsColumn(
      familyHeading(
        rows.map(({ family }) => family),
        t,
      ),
      rows,
      ({ family, item }) => (item ? `· ${itemOf(item.line)}` : familyOf(family)),
    ),
    wordsColumn(t('Where'), rows, ({ family, item }) => (item ? placeOf(item.line) : (family.partnerName ?? ''))),
    figure(t('Month'), ofMonth('quantities')),
    ...(hasBands ? [figure(t('Least'), ofMonth('least')), figure(t('Most'), ofMonth('most'))] : []),
    { ...figure(t('All weeks'), (row) => over(row, weeks)), mark: (row) => (isOutside(row) ? 'changed' : undefined) },
    ...(done.length > 0 ? [figure(t('So far'), (row) => over(row, done))] : []),
    ...weeks.map((week) => ({
      ...figure(t('W{week}', { week: week.week.slice(-2) }), (row) => inWeek(row, week)),
      width: 68,
      unit: week.isDone ? t('done') : t('planned'),
      mark: (row: Row) => (inWeek(row, week) ? undefined : ('quiet' as const)),
    })),
  ];
}
