import { at } from '@chainplan/lists';
import { NativeSelect, SimpleGrid } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useTask } from '../api/hooks';
import { graphql } from '../generated';
import type { SheetInput, SweepInput } from '../generated/graphql';
import { useSession } from '../session/session';
import type { Field, Row, TableDefinition } from '../tables/definitions';
import { Chart } from '../ui/chart';
import { Form, NumberField, PercentField } from '../ui/form';
import { DataTable, Section } from '../ui/layout';
import { AnswerExport, type AnswerProps } from './answer-export';
import { inCents } from './cents';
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
  /** Saves any edits, and gives nothing if it could not. */
  save: () => Promise<unknown>;
}

function rowName(study: Case, { id, stage }: Named, table = study.sources ?? study.suppliers): string {
  const name = nameIn(table, id, stage);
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
  const { sweep: run, swept: done } = study;
  const last = done?.result as Swept | null | undefined;
  const [chosen, choose] = useState(() =>
    inputs.findIndex(({ field, table }) => field.name === (last?.field ?? 'lossCost') && table === last?.table),
  );
  const [row, setRow] = useState(last?.row ?? 0);
  const { field, table } = at(inputs, chosen);
  const rows = table ? rowsOf(study, table) : [];
  const now = (table ? rows[Math.max(0, row - 1)]?.[field.name] : study.case[field.name]) as number | undefined;
  const [from, to] = rangeAround(field, now ?? 0);
  const isShare = field.unit === 'FRACTION';
  const Bound = isShare ? PercentField : NumberField;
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
          onSubmit={({ number, fraction }) =>
            start.mutate({
              table,
              row: table && row ? row : null,
              field: field.name,
              from: (isShare ? fraction : number)('from'),
              to: (isShare ? fraction : number)('to'),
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
                data={[t('All at once'), ...rows.map((each) => rowName(caseOf(study), each, rows))].map((label, i) => ({
                  label,
                  value: `${i}`,
                }))}
                onChange={({ target }) => setRow(+target.value)}
              />
            )}
            <Bound key={`from ${chosen} ${row}`} name="from" label={t('From##sweep')} initial={from} required />
            <Bound key={`to ${chosen} ${row}`} name="to" label={t('Up to')} initial={to} required />
          </SimpleGrid>
        </Form>
      </Section>
      {run && (
        <RunState study={study} run={run} done={done} edited={edited}>
          {(shown, outdated) => {
            const swept = shown.result as unknown as Swept;
            const input = inputs.find((each) => each.field.name === swept.field && each.table === swept.table);
            if (!input) throw new Error('A sweep was over no input of its study.');
            const all = swept.table ? rowsOf(shown, swept.table) : [];
            const whose = swept.row ? ` (${rowName(caseOf(shown), at(all, swept.row - 1), all)})` : '';
            const about = { input: input.field.label + whose, isShare: input.field.unit === 'FRACTION' };
            return <SweepAnswer study={caseOf(shown)} answer={swept} outdated={outdated} {...about} />;
          }}
        </RunState>
      )}
    </>
  );
}

function SweepAnswer({
  study,
  answer,
  outdated,
  input,
  isShare,
}: AnswerProps<Swept> & { input: string; isShare: boolean }): ReactNode {
  const { t, amount, quantity, percent, chance } = useFigures();
  const { points, changes, complete, from, to } = answer;
  const decimals = Math.min(10, Math.max(0, Math.ceil(3 - Math.log10(to - from))));
  const show = (value: number): string =>
    isShare ? chance(value, Math.max(0, decimals - 2)) : quantity(value, decimals);
  const sources = study.sources ?? study.suppliers;
  const shareOf = ({ allocation }: Point, { id, stage }: Named): number =>
    allocation.find((row) => row.id === id && row.stage === stage)?.share ?? 0;
  const planOf = (point: Point): string =>
    sources
      .flatMap((source) =>
        shareOf(point, source) ? `${rowName(study, source)}: ${percent(shareOf(point, source))}` : [],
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
  const [head, turns] = [
    [input, t('Best plan'), t('Expected cost')],
    [...points.slice(0, 1), ...changes],
  ];
  const sheetOf = (name: string, some: Point[]): SheetInput => ({
    name,
    rows: [head, ...some.map((point) => [point.value, planOf(point), inCents(point.cost)])],
  });
  return (
    <>
      <AnswerExport
        study={study}
        answer={undefined}
        outdated={outdated}
        headlines={[[t('Input'), input], ...(about ? [[t('Note'), about]] : [])]}
        sheets={() => [sheetOf(title, turns), sheetOf(t('Expected cost'), points)]}
      />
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
          head={head}
          rows={turns.map((point) => [
            t('From {value}', { value: show(point.value) }),
            planOf(point),
            amount(point.cost),
          ])}
        />
      </Section>
    </>
  );
}
