import { useMemo, useState } from 'react';
import type { Api } from '../api/client';
import { useLoad } from '../api/hooks';
import type { KeyOf } from './merge';
import { type Draft, useDraft } from './use-draft';

/** Something in a list, with the saved rows that a grid shows of it. */
export interface WithRows<Row> {
  key: string;
  rows: Row[];
}

export interface PagedDraft<Node, Row> {
  /** Those on the page, and those with edits on other pages. */
  nodes: readonly Node[];
  saved: readonly Row[];
  draft: Draft<Row>;
  /** With their edits. */
  rowsOf: (nodes: readonly Node[]) => Row[];
}

/**
 * A draft of a list that is read page by page. What is edited is held when the page is turned, and `reload` keeps it
 * as fresh as the page. `name` tells those reads from all others.
 */
export function usePagedDraft<Row, Node extends WithRows<Row>>(
  name: unknown[],
  page: readonly Node[],
  keyOf: KeyOf<Row>,
  reload: (api: Api, keys: string[]) => Promise<Node[]>,
): PagedDraft<Node, Row> {
  const [held, hold] = useState<readonly Node[]>([]);
  const onPage = new Set(page.map(({ key }) => key));
  const elsewhere = held.flatMap(({ key }) => (onPage.has(key) ? [] : key));
  const fresh = useLoad([...name, elsewhere], (api) => reload(api, elsewhere), { enabled: elsewhere.length > 0 }).data;
  const latest = new Map([...(fresh ?? []), ...page].map((node) => [node.key, node]));
  const renewed = held.map((node) => latest.get(node.key) ?? node);
  if (renewed.some((node, i) => node !== held[i])) hold(renewed);

  const nodes = useMemo(() => [...new Map([...held, ...page].map((node) => [node.key, node])).values()], [held, page]);
  const saved = useMemo(() => nodes.flatMap(({ rows }) => rows), [nodes]);
  const draft = useDraft(saved, keyOf);
  if (!draft.unsaved && held.length > 0) hold([]);

  const edited = new Map(draft.rows.map((row) => [keyOf(row), row]));
  const rowsOf = (some: readonly Node[]): Row[] =>
    some.flatMap(({ rows }) => rows.map((row) => edited.get(keyOf(row)) ?? row));
  const edit: Draft<Row>['edit'] = (rows, from = draft.rows) => {
    const before = new Set(from);
    const changed = new Set(rows.filter((row) => !before.has(row)).map(keyOf));
    const touched = nodes.filter((node) => node.rows.some((row) => changed.has(keyOf(row))));
    hold([...new Set([...held, ...touched])]);
    // A row may have left the page while a cell of it was typed in.
    const isKnown = (row: Row): boolean => edited.has(keyOf(row));
    draft.edit(rows.filter(isKnown), from.filter(isKnown));
  };
  return { nodes, saved, draft: { ...draft, edit }, rowsOf };
}
