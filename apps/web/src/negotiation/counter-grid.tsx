import { at, type Lookup, lookupBy } from '@chainplan/lists';
import type { ReactNode } from 'react';
import { useMemberName } from '../cycle/cycle';
import { clashAt, Clashes } from '../drafts/clashes';
import type { Draft } from '../drafts/use-draft';
import type { Column, Value } from '../grid/column';
import { Grid } from '../grid/grid';
import { useWords } from '../language/preferences';
import type { Words } from '../language/words';
import { periodColumns, wordsColumn } from '../lines/line-grid';
import { headOfItems, itemOf, placeOf, type PlanLine, type View } from '../lines/view';
import { DataTable } from '../ui/layout';
import type { Proposal } from './outcome';

const COUNTERED_KINDS = ['INBOUND', 'OUTBOUND', 'PRODUCTION', 'PURCHASE', 'TRANSFER', 'TRIPS', 'LOAD'];

/** A load is countered by its carrier. Its shipper counters on its lanes. */
const isCountered = ({ kind, fromName }: PlanLine): boolean => kind !== 'LOAD' || !!fromName;

export interface Compared {
  proposal: Proposal;
  baseline: View;
  proposed: View;
}

/** A line's quantities in the baseline, or in the proposal as the planner has edited it. */
export interface Row {
  lineKey: string;
  isBaseline: boolean;
  quantities: Value[];
}

export const keyOf = ({ lineKey, isBaseline }: Row): string => `${isBaseline} ${lineKey}`;

const byKey = ({ lines }: View): Lookup<string, PlanLine> => lookupBy(lines, ({ key }) => key);

export function rowsOf(baseline: View, proposed: View): Row[] {
  const before = byKey(baseline);
  return COUNTERED_KINDS.flatMap((kind) =>
    proposed.lines.filter((line) => line.kind === kind && isCountered(line)),
  ).flatMap(({ key: lineKey, quantities }) => [
    { lineKey, isBaseline: true, quantities: before.of(lineKey).quantities },
    { lineKey, isBaseline: false, quantities },
  ]);
}

function whereIs(line: PlanLine, { t }: Words): string {
  if (line.kind === 'TRIPS') return t('Trips');
  return line.kind === 'PURCHASE' && !line.supplier ? t('Outside → {site}', { site: line.site }) : placeOf(line);
}

export function CounterGrid({
  label,
  proposal,
  baseline,
  proposed,
  draft,
  editable,
  busy,
}: Compared & { label: string; draft: Draft<Row>; editable: boolean; busy: boolean }): ReactNode {
  const words = useWords();
  const { t } = words;
  const { periods } = proposed;
  const [before, now] = [byKey(baseline), byKey(proposed)];
  const fixed = new Set(proposal.bounds.map(({ lineKey, period }) => period + lineKey));
  const cell = (i: number): Partial<Column<Row>> => ({
    set: (row, value) => ({ ...row, quantities: row.quantities.with(i, value ?? now.of(row.lineKey).quantities[i]) }),
    locked: ({ isBaseline }) => isBaseline,
    mark({ lineKey, isBaseline, quantities }) {
      if (isBaseline) return 'quiet';
      const planned = at(now.of(lineKey).quantities, i);
      if (quantities[i] !== planned) return 'edited';
      if (fixed.has(at(periods, i) + lineKey)) return 'fixed';
      return Math.abs(planned - at(before.of(lineKey).quantities, i)) > 0.005 ? 'changed' : undefined;
    },
  });
  const { rows } = draft;
  const columns = [
    wordsColumn(
      headOfItems(
        rows.map(({ lineKey }) => now.of(lineKey)),
        t,
      ),
      rows,
      ({ lineKey, isBaseline }) => (isBaseline ? itemOf(now.of(lineKey)) : ''),
    ),
    wordsColumn(t('Lane or site'), rows, ({ lineKey, isBaseline }) =>
      isBaseline ? whereIs(now.of(lineKey), words) : '',
    ),
    wordsColumn(t('Version'), rows, ({ isBaseline }) => (isBaseline ? t('Baseline') : t('Proposal'))),
    ...periodColumns<Row>(periods, words, cell),
  ];
  const nameOf = ({ lineKey }: Pick<Row, 'lineKey'>): string =>
    `${itemOf(now.of(lineKey))}, ${whereIs(now.of(lineKey), words)}`;
  return (
    <>
      <Clashes draft={draft} columns={columns} nameOf={nameOf} />
      <Grid
        label={label}
        rows={rows}
        columns={columns}
        keyOf={keyOf}
        onChange={editable ? draft.edit : undefined}
        errorAt={clashAt(draft, words)}
        busy={busy}
      />
      {proposal.bounds.length > 0 && <Bounds bounds={proposal.bounds} nameOf={nameOf} />}
    </>
  );
}

function Bounds({
  bounds,
  nameOf,
}: Pick<Proposal, 'bounds'> & { nameOf: (bound: { lineKey: string }) => string }): ReactNode {
  const { t, period, quantity } = useWords();
  const memberName = useMemberName();
  const limitOf = ({ least, most }: Proposal['bounds'][number]): string => {
    if (typeof least !== 'number') return t('at most {most}', { most: quantity(most ?? 0) });
    if (typeof most !== 'number') return t('at least {least}', { least: quantity(least) });
    return least === most ? quantity(least) : `${quantity(least)} – ${quantity(most)}`;
  };
  const title = t('Fixed by a counter');
  const rows = bounds.map((bound) => [nameOf(bound), period(bound.period), memberName(bound.member), limitOf(bound)]);
  return (
    <div className="short-list">
      <DataTable label={title} head={[title, t('Period'), t('Company'), t('Quantity')]} rows={rows} textColumns={3} />
    </div>
  );
}
