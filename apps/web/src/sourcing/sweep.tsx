import { at } from '@chainplan/lists';
import { NativeSelect, SimpleGrid } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useTask } from '../api/hooks';
import { graphql } from '../generated';
import type { SweepInput } from '../generated/graphql';
import { useSession } from '../session/session';
import type { Field, Row, TableDefinition } from '../tables/definitions';
import { Chart } from '../ui/chart';
import { Form, NumberField } from '../ui/form';
import { DataTable, Section } from '../ui/layout';
import { useFigures } from './figures';
import { RunState } from './run-state';
import { type Case, caseOf, type Named, nameIn, type Study } from './studies';

const SWEEP = graphql(`
  mutation SweepStudy($id: ID!, $range: SweepInput!) {
    sweepStudy(studyId: $id, range: $range) {
      id
    }
  }
`);

interface Point {
  value: number;
  cost: number;
  allocation: { stage?: string; id: string; share: number }[];
}

interface Swept extends SweepInput {
  complete: boolean;
  points: Point[];
  changes: Point[];
}

interface SweepProps {
  study: Study;
  tables: TableDefinition[];
  edited: boolean;
  /** Saves any edits, and says whether it could. */
  save: () => Promise<boolean>;
}

function rowName(study: Case, { id, name = id, stage }: Named): string {
  return stage === undefined ? name : `${nameIn(study.stages, stage)}: ${name}`;
}

function rowsOf(holder: { case: Row }, table: string): (Named & Row)[] {
  return holder.case[table] as (Named & Row)[];
}

/** A first range around the present value. */
function rangeAround({ name, unit }: Field, now: number): [number, number] {
  if (name === 'step') return [0.05, 0.5];
  if (name === 'maxSuppliers') return [1, 6];
  if (unit === 'FRACTION') return [0, name === 'failureProbability' ? Math.min(1, Math.max(0.2, 3 * now)) : 1];
  return now > 0 ? [now / 2, now * 2] : [0, 1];
}

export function Sweep({ study, tables, edited, save }: SweepProps): ReactNode {
  const { t } = useFigures();
  const inputs = tables.flatMap(({ name, label, fields }) =>
    fields.flatMap((field) =>
      field.type !== 'NUMBER'
        ? []
        : name === 'settings'
          ? { field, table: undefined, label: field.label }
          : { field, table: name, label: `${label}: ${field.label}` },
    ),
  );
  const { sweep: run } = study;
  const last = run?.result as Swept | null | undefined;
  const [chosen, choose] = useState(() =>
    inputs.findIndex(({ field, table }) => field.name === (last?.field ?? 'lossCost') && table === last?.table),
  );
  const [row, setRow] = useState(last?.row ?? 0);
  const { field, table } = at(inputs, chosen);
  const rows = table ? rowsOf(study, table) : [];
  const now = (table ? rows[Math.max(0, row - 1)]?.[field.name] : study.case[field.name]) as number | undefined;
  const [from, to] = rangeAround(field, now ?? 0);
  const start = useTask(async (api, range: SweepInput) => (await save()) && api.send(SWEEP, { id: study.id, range }), {
    inline: true,
  });
  return (
    <>
      <Section title={t('Where does the answer change?')} about={t('Solves the study over a range of one input.')}>
        <Form
          submit={t('Sweep')}
          state={start}
          disabled={!useSession().is('PLANNER')}
          onSubmit={({ number }) =>
            start.mutate({
              table,
              row: table && row ? row : null,
              field: field.name,
              from: number('from'),
              to: number('to'),
            })
          }
        >
          <SimpleGrid cols={{ base: 1, sm: 2, lg: 4 }}>
            <NativeSelect
              label={t('Input')}
              value={chosen}
              data={inputs.map(({ label }, i) => ({ label, value: `${i}` }))}
              onChange={({ target }) => (choose(+target.value), setRow(1))}
            />
            {table && (
              <NativeSelect
                label={t('Of')}
                value={row}
                data={[t('All at once'), ...rows.map((each) => rowName(caseOf(study), each))].map((label, i) => ({
                  label,
                  value: `${i}`,
                }))}
                onChange={({ target }) => setRow(+target.value)}
              />
            )}
            <NumberField key={`from ${chosen} ${row}`} name="from" label={t('From##sweep')} initial={from} required />
            <NumberField key={`to ${chosen} ${row}`} name="to" label={t('Up to')} initial={to} required />
          </SimpleGrid>
        </Form>
      </Section>
      {run && (
        <RunState study={study} run={run} edited={edited}>
          {(swept: Swept) => {
            const input = inputs.find((each) => each.field.name === swept.field && each.table === swept.table);
            if (!input) throw new Error('A sweep was over no input of its study.');
            const whose =
              swept.table && swept.row ? ` (${rowName(caseOf(run), at(rowsOf(run, swept.table), swept.row - 1))})` : '';
            return <SweepAnswer study={caseOf(run)} swept={swept} input={input.field.label + whose} />;
          }}
        </RunState>
      )}
    </>
  );
}

function SweepAnswer({ study, swept, input }: { study: Case; swept: Swept; input: string }): ReactNode {
  const { t, amount, quantity, percent } = useFigures();
  const { points, changes, complete, from, to } = swept;
  const show = (value: number): string =>
    quantity(value, Math.min(10, Math.max(0, Math.ceil(3 - Math.log10(to - from)))));
  const sources = study.sources ?? study.suppliers;
  const shareOf = ({ allocation }: Point, { id, stage }: Named): number =>
    allocation.find((row) => row.id === id && row.stage === stage)?.share ?? 0;
  const planOf = (point: Point): string =>
    sources
      .flatMap((source) =>
        shareOf(point, source) ? `${rowName(study, source)} ${percent(shareOf(point, source))}` : [],
      )
      .join(' · ');
  // A stage whose split never changes would only clutter the chart.
  const moves = (source: Named): boolean => new Set(points.map((point) => shareOf(point, source))).size > 1;
  const shown = sources.filter(
    (source) =>
      points.some((point) => shareOf(point, source)) &&
      sources.some((other) => other.stage === source.stage && moves(other)),
  );
  const [title, categories] = [t('Where the answer changes'), points.map(({ value }) => show(value))];
  const about = !complete
    ? t('The time ran out, so some changes may be missing.')
    : changes.length === 0 && t('The answer is the same over the whole range.');
  return (
    <>
      <SimpleGrid cols={{ base: 1, lg: 2 }}>
        <Chart
          title={t('Expected cost')}
          about={input}
          categories={categories}
          series={[{ name: t('Expected cost'), type: 'line', values: points.map(({ cost }) => cost) }]}
          format={amount}
        />
        {shown.length > 0 && (
          <Chart
            title={t('Shares, in percent')}
            about={input}
            categories={categories}
            series={shown.map((source) => ({
              name: rowName(study, source),
              stack: source.stage ?? 'all',
              values: points.map((point) => +(100 * shareOf(point, source)).toFixed(4)),
            }))}
            format={(value) => percent(value / 100)}
          />
        )}
      </SimpleGrid>
      <Section title={title} about={about}>
        <DataTable
          label={title}
          textColumns={2}
          head={[input, t('Best plan'), t('Expected cost')]}
          rows={[...points.slice(0, 1), ...changes].map((point) => [
            t('From {value}', { value: show(point.value) }),
            planOf(point),
            amount(point.cost),
          ])}
        />
      </Section>
    </>
  );
}
