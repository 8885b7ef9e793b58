import { hasSome, type Some } from '@chainplan/lists';
import { NativeSelect, SimpleGrid, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useCycle } from '../cycle/cycle';
import { ExportMenu, fileOfSheets } from '../files/export-menu';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { hasScenarios, itemOf, sum, type View } from '../lines/view';
import { Chart, COLOURS } from '../ui/chart';
import { DataTable, Section } from '../ui/layout';
import { PlanLists } from './plan-lists';
import { planSheets } from './plan-sheets';
import { QuantityGrid } from './quantity-grid';
import { Transport } from './transport';
import { isCarriers } from './transport-tables';

const PLAN_DATA = graphql(`
  query PlanData($id: ID!, $format: FileFormat!) {
    exportPlanData(planId: $id, format: $format) {
      name
      mediaType
      base64
    }
  }
`);

/** The `children` stand between the quantities and the money. */
export function PlanDetails({
  view,
  localPlanId,
  children,
}: {
  view: View;
  localPlanId?: string;
  children: ReactNode;
}): ReactNode {
  const words = useWords();
  const { t } = words;
  const { currency, chain } = useCycle();
  const rows = view.lines.filter(({ quantities }) => quantities.some(Boolean));
  const onlyCarries = isCarriers(view);
  const title = onlyCarries ? t('Loads and trips') : t('Buy, make, ship and stock');
  return (
    <>
      <Section
        title={title}
        actions={
          <>
            {localPlanId && (
              <ExportMenu
                label={t('Export its data')}
                file={async (api, format) => (await api.send(PLAN_DATA, { id: localPlanId, format })).exportPlanData}
              />
            )}
            <ExportMenu
              label={t('Export the plan')}
              file={fileOfSheets(`${chain.name} - plan`, () => planSheets(view, currency, words))}
            />
          </>
        }
        about={
          hasScenarios(view) && t('Each figure is the mean of the demand scenarios, weighted by their probabilities.')
        }
      >
        {rows.length > 0 ? (
          <QuantityGrid label={title} periods={view.periods} lines={rows} />
        ) : (
          <Text size="sm">
            {onlyCarries
              ? t('In this plan, nobody ships on your routes.')
              : t(
                  'This plan does nothing. Check that you have demand or a forecast, a way to get the goods, and a price above their cost.',
                )}
          </Text>
        )}
      </Section>
      <PlanLists view={view} />
      {view.transport && <Transport periods={view.periods} transport={view.transport} />}
      {!onlyCarries && (
        <SimpleGrid cols={{ base: 1, lg: view.loads.length > 0 && rows.some(({ kind }) => kind === 'STOCK') ? 2 : 1 }}>
          {hasSome(view.loads) && <LoadChart loads={view.loads} periods={view.periods} />}
          <StockChart view={view} />
        </SimpleGrid>
      )}
      {children}
      <Statement view={view} />
    </>
  );
}

function LoadChart({ loads, periods }: { loads: Some<View['loads'][number]>; periods: string[] }): ReactNode {
  const { t, period, quantity } = useWords();
  const [chosen, setChosen] = useState(0);
  const { regular, overtime, capacity } = loads[chosen] ?? loads[0];
  const choice = (
    <NativeSelect
      size="xs"
      aria-label={t('Resource')}
      value={chosen}
      data={loads.map(({ site, resource }, i) => ({ value: String(i), label: `${site}, ${resource}` }))}
      onChange={(event) => setChosen(Number(event.target.value))}
    />
  );
  return (
    <Chart
      title={t('Load against capacity')}
      actions={loads.length > 1 && choice}
      categories={periods.map(period)}
      format={quantity}
      series={[
        { name: t('Regular time'), values: regular, stack: 'load' },
        { name: t('Overtime'), values: overtime, stack: 'load', colour: COLOURS.bad },
        { name: t('Regular capacity'), values: capacity, type: 'limit', colour: '#868e96' },
      ]}
    />
  );
}

const MOST_STOCKS_DRAWN = 8;

function StockChart({ view: { lines, periods } }: { view: View }): ReactNode {
  const { t, period, quantity } = useWords();
  const held = lines
    .filter(({ kind, quantities }) => kind === 'STOCK' && quantities.some(Boolean))
    .sort((a, b) => sum(b.quantities) - sum(a.quantities));
  const title = t('Stock over time');
  if (held.length === 0) return <Section title={title} about={t('This plan ends every period without stock.')} />;
  const series = held
    .slice(0, MOST_STOCKS_DRAWN)
    .map((line) => ({ name: `${itemOf(line)}, ${line.site}`, values: line.quantities, type: 'line' as const }));
  return (
    <Chart
      title={title}
      about={held.length > series.length && t('The largest stocks.')}
      categories={periods.map(period)}
      format={quantity}
      series={series}
    />
  );
}

function Statement({ view: { statement, periods, profit } }: { view: View }): ReactNode {
  const { t, period, amount } = useWords();
  const { currency } = useCycle();
  const title = t('Profit statement');
  return (
    <Section title={title} about={t('In {currency}, at contract prices and before compensation.', { currency })}>
      <DataTable
        label={title}
        head={['', ...periods.map(period), t('Total')]}
        rows={statement.map(({ label, amounts, total }) => [label, ...amounts.map(amount), amount(total)])}
        foot={[
          t('Profit'),
          ...periods.map((_, i) => amount(sum(statement.map(({ amounts }) => Number(amounts[i]))))),
          amount(profit),
        ]}
      />
    </Section>
  );
}
