import { at, lookupBy } from '@chainplan/lists';
import type { ReactNode } from 'react';
import { useMemberName } from '../cycle/cycle';
import { clashAt, Clashes } from '../drafts/clashes';
import type { LineWordsFragment } from '../generated/graphql';
import type { Column } from '../grid/column';
import type { GridContent } from '../grid/edits';
import { PagedGrid } from '../grid/paged-grid';
import { useWords } from '../language/preferences';
import type { Words } from '../language/words';
import { KindFilter } from '../lines/kind-filter';
import { periodColumns, wordsColumn } from '../lines/line-grid';
import { useLineNames } from '../lines/lines';
import { headOfItems, itemOf, placeOf } from '../lines/view';
import { DataTable } from '../ui/layout';
import { type Countered, COUNTERED_KINDS, type CounterLines, keyOf, type Row } from './counter-lines';
import type { Proposal } from './outcome';
import { type Compared, comparedNameOf } from './pairs';

function whereIs(line: LineWordsFragment, { t }: Words): string {
  if (line.kind === 'TRIPS') return t('Trips');
  return line.kind === 'PURCHASE' && !line.supplier ? t('Outside → {site}', { site: line.site }) : placeOf(line);
}

const nameOf = (line: LineWordsFragment, words: Words): string => `${itemOf(line)}, ${whereIs(line, words)}`;

export function CounterGrid({
  label,
  proposal,
  proposed,
  lines: { list, nodes, draft, rowsOf, kind, setKind },
  editable,
  busy,
}: Compared & { label: string; lines: CounterLines; editable: boolean; busy: boolean }): ReactNode {
  const words = useWords();
  const { t } = words;
  const { periods } = proposed;
  const bounds = proposal.withDeals ? [] : proposal.bounds;
  const fixed = new Set(bounds.map(({ lineKey, period }) => period + lineKey));
  const contentOf = (some: readonly Countered[]): GridContent<Row> => {
    const [pairs, rows] = [lookupBy(some, ({ key }) => key), rowsOf(some)];
    const lineOf = ({ lineKey }: Row): Countered['now'] => pairs.of(lineKey).now;
    const cell = (i: number): Partial<Column<Row>> => ({
      set: (row, value) => ({ ...row, quantities: row.quantities.with(i, value ?? lineOf(row).quantities[i]) }),
      locked: ({ isBaseline }) => isBaseline,
      mark({ lineKey, isBaseline, quantities }) {
        if (isBaseline) return 'quiet';
        const { now, before } = pairs.of(lineKey);
        const planned = at(now.quantities, i);
        if (quantities[i] !== planned) return 'edited';
        if (fixed.has(at(periods, i) + lineKey)) return 'fixed';
        return Math.abs(planned - at(before.quantities, i)) > 0.005 ? 'changed' : undefined;
      },
    });
    const columns = [
      wordsColumn(headOfItems(rows.map(lineOf), t), rows, (row) => (row.isBaseline ? itemOf(lineOf(row)) : '')),
      wordsColumn(t('Lane or site'), rows, (row) => (row.isBaseline ? whereIs(lineOf(row), words) : '')),
      wordsColumn(t('Version'), rows, ({ isBaseline }) =>
        isBaseline ? t('Baseline') : comparedNameOf(proposal, words),
      ),
      ...periodColumns<Row>(periods, words, cell),
    ];
    return { rows, columns };
  };
  const known = lookupBy(nodes, ({ key }) => key);
  return (
    <>
      <Clashes
        draft={draft}
        columns={contentOf(nodes).columns}
        nameOf={({ lineKey }) => nameOf(known.of(lineKey).now, words)}
      />
      <PagedGrid
        label={label}
        list={list}
        contentOf={contentOf}
        filters={<KindFilter view={proposed} among={COUNTERED_KINDS} value={kind} onChange={setKind} />}
        keyOf={keyOf}
        onChange={editable ? draft.edit : undefined}
        errorAt={clashAt(draft, words)}
        busy={busy}
      />
      {bounds.length > 0 && <Bounds {...proposal} />}
    </>
  );
}

function Bounds({ id, bounds }: Proposal): ReactNode {
  const words = useWords();
  const { t, period, quantity } = words;
  const lines = useLineNames(id, { keys: [...new Set(bounds.map(({ lineKey }) => lineKey))] }).data;
  const names = new Map(lines?.map((line) => [line.key, nameOf(line, words)]));
  const memberName = useMemberName();
  const limitOf = ({ least, most }: Proposal['bounds'][number]): string => {
    if (typeof least !== 'number') return t('at most {most}', { most: quantity(most ?? 0) });
    if (typeof most !== 'number') return t('at least {least}', { least: quantity(least) });
    return least === most ? quantity(least) : `${quantity(least)} – ${quantity(most)}`;
  };
  const title = t('Fixed by a counter');
  const rows = bounds.map((bound) => [
    names.get(bound.lineKey),
    period(bound.period),
    memberName(bound.member),
    limitOf(bound),
  ]);
  return (
    <div className="short-list">
      <DataTable label={title} head={[title, t('Period'), t('Company'), t('Quantity')]} rows={rows} textColumns={3} />
    </div>
  );
}
