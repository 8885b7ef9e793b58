import { searched } from '@chainplan/lists';
import { useMemo, useState } from 'react';
import { allPages, type Api, type Page } from './client';
import { type Reading, useLoad } from './hooks';

/** The rows that a page of a grid holds, and those of a table, whose rows are all drawn. */
export const [IN_GRID, IN_TABLE] = [200, 100];
/** Small enough that the server answers others in between. */
const AT_ONCE = 1000;
const NONE: never[] = [];

/** One page of what a search finds in a list. */
export interface Part<Node> {
  nodes: readonly Node[];
  /** On all pages. */
  total: number;
  size: number;
  /** From 0. */
  page: number;
  turnTo: (page: number) => void;
  search: string;
  setSearch: (search: string) => void;
  /** Whether it has needed a second page. A short list shows no search and no pages. */
  isLong: boolean;
}

export interface Paged<Node> extends Part<Node> {
  reading: Reading<unknown>;
  /** Every row, whatever the search and the filter. */
  all: (api: Api) => Promise<Node[]>;
  /** Every row that they leave. */
  found: (api: Api) => Promise<Node[]>;
}

export interface Ask {
  first: number;
  skip?: number;
  after?: string | null;
  search?: string;
}

export type CountedPage<Node> = Page<Node> & { totalCount: number };

type Place = Omit<Part<never>, 'nodes' | 'total'>;

/** Another search or filter starts on the first page. `fit` takes the list's length, once that is known. */
function usePlace(size: number, filter?: unknown): Place & { fit: (total: number) => void } {
  const [search, setSearch] = useState('');
  const [isLong, setIsLong] = useState(false);
  const asked = JSON.stringify([search, filter]);
  const [turned, setTurned] = useState({ asked, page: 0 });
  if (turned.asked !== asked) setTurned({ asked, page: 0 });
  const page = turned.asked === asked ? turned.page : 0;
  const turnTo = (to: number): void => setTurned({ asked, page: to });
  const fit = (total: number): void => {
    if (total > size && !isLong) setIsLong(true);
    if (page > 0 && page * size >= total) turnTo(Math.max(0, Math.ceil(total / size) - 1));
  };
  return { size, page, turnTo, search, setSearch, isLong, fit };
}

/** A list that the server searches and cuts. The last page stays on the screen while the next one loads. */
export function usePaged<Node, Filter extends object = object>(
  key: unknown[],
  read: (api: Api, ask: Ask & Partial<Filter>) => Promise<CountedPage<Node>>,
  options: { size: number; filter?: Filter; version?: string; fixed?: boolean; enabled?: boolean },
): Paged<Node> {
  const { size, filter, version, ...loading } = options;
  const { fit, ...place } = usePlace(size, filter);
  const { page, search } = place;
  const narrowed = { ...filter, search };
  const readPage = (api: Api, ask: Ask): Promise<CountedPage<Node>> => read(api, ask as Ask & Partial<Filter>);
  const reading = useLoad(key, (api) => readPage(api, { ...narrowed, first: size, skip: page * size }), {
    ...loading,
    part: [narrowed, size, page, version],
  });
  if (reading.data && !reading.isPlaceholderData) fit(reading.data.totalCount);
  return {
    ...place,
    reading,
    nodes: reading.data?.nodes ?? NONE,
    total: reading.data?.totalCount ?? 0,
    all: (api) => everyRow((ask) => readPage(api, ask)),
    found: (api) => everyRow((ask) => readPage(api, { ...narrowed, ...ask })),
  };
}

export function everyRow<Node>(read: (ask: Ask) => Promise<Page<Node>>): Promise<Node[]> {
  return allPages((after) => read({ first: AT_ONCE, after }));
}

/** The same for a list that is at hand. */
export function usePart<Node>(
  rows: readonly Node[],
  textsOf: (row: Node) => readonly (string | null | undefined)[],
  size: number,
): Part<Node> {
  const { fit, ...place } = usePlace(size);
  const { page, search } = place;
  const found = useMemo(() => searched(rows, search, textsOf), [rows, search, textsOf]);
  fit(found.length);
  return { ...place, nodes: found.slice(page * size, (page + 1) * size), total: found.length };
}
