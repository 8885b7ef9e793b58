import { Button, NativeSelect } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useNamedAction, useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { itemOf, placeOf } from '../lines/view';
import { useSession } from '../session/session';
import { Dialog, Form, NumberField } from '../ui/form';
import { DataTable, Section } from '../ui/layout';

const STOCKS = graphql(`
  query ManagedStocks($id: ID!) {
    managedStocks(cycleId: $id) {
      low
      high
      level
      onOrder
      needed
      line {
        ...LineWords
      }
    }
  }
`);
const REPLENISH = graphql(`
  mutation Replenish($id: ID!, $lineKey: String!, $period: String!, $quantity: Float!, $requestId: String) {
    replenish(cycleId: $id, lineKey: $lineKey, period: $period, quantity: $quantity, requestId: $requestId) {
      id
    }
  }
`);

export function ManagedStocks(): ReactNode {
  const { t, quantity, period } = useWords();
  const { id, stage, me, periods, firmPeriods } = useCycle();
  const mayOrder = useSession().is('PLANNER') && stage === 'EXECUTION' && !me.closed;
  const stocks = useRead(STOCKS, { id }).data?.managedStocks ?? [];
  const replenish = useNamedAction(REPLENISH);
  const [chosen, setChosen] = useState<(typeof stocks)[number]>();
  if (stocks.length === 0) return null;
  const [title, verb, close] = [t('Vendor-managed stock'), t('Replenish'), () => setChosen(undefined)];
  const rows = stocks.map((stock) => [
    itemOf(stock.line),
    placeOf(stock.line),
    ...[stock.level, stock.onOrder, stock.low, stock.high].map((each) =>
      typeof each === 'number' ? quantity(each) : '∞',
    ),
    mayOrder && stock.line.kind === 'OUTBOUND' && (
      <Button
        key={stock.line.key}
        size="compact-xs"
        variant={stock.needed > 0 ? 'filled' : 'default'}
        onClick={() => setChosen(stock)}
      >
        {verb}
      </Button>
    ),
  ]);
  return (
    <Section title={title} about={t('The buyer’s stock, by what is recorded so far.')}>
      <DataTable
        label={title}
        textColumns={2}
        rows={rows}
        head={[t('Item'), t('Lane'), t('In stock'), t('On order'), t('Low level'), t('High level'), '']}
      />
      {chosen && (
        <Dialog title={verb} onClose={close}>
          <Form
            submit={t('Place the order')}
            state={replenish}
            onSubmit={({ text, number }) =>
              replenish.mutate(
                { id, lineKey: chosen.line.key, period: text('period'), quantity: number('quantity') },
                { onSuccess: close },
              )
            }
          >
            <NumberField name="quantity" required initial={chosen.needed || undefined} label={itemOf(chosen.line)} />
            <NativeSelect
              name="period"
              label={t('Leaves in')}
              data={periods.slice(0, firmPeriods).map((value) => ({ value, label: period(value) }))}
            />
          </Form>
        </Dialog>
      )}
    </Section>
  );
}
