import { hasSome, type Some } from '@chainplan/lists';
import { SimpleGrid, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { IN_TABLE, type Part, usePart } from '../api/paged';
import { useCycle } from '../cycle/cycle';
import { ExportMenu, fileOfSheets } from '../files/export-menu';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { allLines, type PlanLine, useLines } from '../lines/lines';
import { hasScenarios, itemOf, sum, type View } from '../lines/view';
import { Chart, COLOURS } from '../ui/chart';
import { Choice } from '../ui/finder';
import { DataTable, Section } from '../ui/layout';
import { Loaded } from '../ui/states';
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
const MOST_STOCKS_DRAWN = 8;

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
  const stocks = useLines(
    view.id,
    { kinds: 'STOCK', having: 'QUANTITY', largest: 'QUANTITY' },
    { size: MOST_STOCKS_DRAWN },
  );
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
              file={fileOfSheets(`${chain.name} - plan`, async (api) =>
                planSheets(view, await allLines(api, view.id), currency, words),
              )}
            />
          </>
        }
        about={
          hasScenarios(view) && t('Each figure is the mean of the demand scenarios, weighted by their probabilities.')
        }
      >
        <QuantityGrid
          label={title}
          view={view}
          empty={
            <Text size="sm">
              {onlyCarries
                ? t('In this plan, nobody ships on your routes.')
                : t(
                    'This plan does nothing. Check that you have demand or a forecast, a way to get the goods, and a price above their cost.',
                  )}
            </Text>
          }
        />
      </Section>
      <PlanLists view={view} />
      {view.transport && <Transport periods={view.periods} transport={view.transport} />}
      {!onlyCarries && (
        <SimpleGrid cols={{ base: 1, lg: view.loads.length > 0 && stocks.total > 0 ? 2 : 1 }}>
          {hasSome(view.loads) && <LoadChart loads={view.loads} periods={view.periods} />}
          <Loaded reading={stocks.reading}>{() => <StockChart stocks={stocks} periods={view.periods} />}</Loaded>
        </SimpleGrid>
      )}
      {children}
      <Statement view={view} />
    </>
  );
}

type Load = View['loads'][number];

function LoadChart({ loads, periods }: { loads: Some<Load>; periods: string[] }): ReactNode {
  const { t, period, quantity } = useWords();
  const [chosen = loads[0], setChosen] = useState<Load>();
  const { regular, overtime, capacity } = chosen;
  const list = usePart(loads, ({ site, resource }) => [site, resource], IN_TABLE);
  const choice = (
    <Choice
      size="xs"
      label={t('Resource')}
      isBare
      list={list}
      optionOf={({ site, resource }) => ({ value: JSON.stringify([site, resource]), label: `${site}, ${resource}` })}
      chosen={chosen}
      onChoose={setChosen}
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

function StockChart({ stocks, periods }: { stocks: Part<PlanLine>; periods: string[] }): ReactNode {
  const { t, period, quantity } = useWords();
  const title = t('Stock over time');
  if (stocks.total === 0) return <Section title={title} about={t('This plan ends every period without stock.')} />;
  const series = stocks.nodes.map((line) => ({
    name: `${itemOf(line)}, ${line.site}`,
    values: line.quantities,
    type: 'line' as const,
  }));
  return (
    <Chart
      title={title}
      about={stocks.total > series.length && t('The largest stocks.')}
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
