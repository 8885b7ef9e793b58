import { useState } from 'react';
import type { Api } from '../api/client';
import { type Ask, type CountedPage, everyRow, IN_TABLE, type Paged, usePaged } from '../api/paged';
import { type PagedDraft, usePagedDraft, type WithRows } from '../drafts/use-paged-draft';
import type { LineKind } from '../generated/graphql';
import type { Value } from '../grid/column';
import type { LineFilter } from '../lines/lines';
import { countOf } from '../lines/view';
import { type Compared, comparedIdOf, type Pair, readPairs } from './pairs';

export const COUNTERED_KINDS: LineKind[] = [
  'INBOUND',
  'OUTBOUND',
  'PRODUCTION',
  'PURCHASE',
  'TRANSFER',
  'TRIPS',
  'LOAD',
];

/** A line's quantities in the baseline, or in the proposal as the planner has edited it. */
export interface Row {
  lineKey: string;
  isBaseline: boolean;
  quantities: Value[];
}

export type Countered = Pair & WithRows<Row>;

export interface CounterLines extends PagedDraft<Countered, Row> {
  list: Paged<Countered>;
  kind: LineKind | undefined;
  setKind: (kind: LineKind | undefined) => void;
}

export const keyOf = ({ lineKey, isBaseline }: Row): string => `${isBaseline} ${lineKey}`;

/** A load is countered by its carrier. Its shipper counters on its lanes. */
function withRows(pair: Pair): Countered {
  const { key: lineKey, now, before } = pair;
  const rows = [
    { lineKey, isBaseline: true, quantities: before.quantities },
    { lineKey, isBaseline: false, quantities: now.quantities },
  ];
  return { ...pair, rows: now.kind !== 'LOAD' || now.fromName ? rows : [] };
}

/** The lines that a company can counter. A few stand by their kinds, and of many the largest changes come first. */
export function useCounterLines({ proposal, proposed }: Compared): CounterLines {
  const [kind, setKind] = useState<LineKind>();
  const largest = countOf(proposed, COUNTERED_KINDS) > IN_TABLE ? 'VALUE' : undefined;
  const read = async (api: Api, asked: LineFilter & Ask): Promise<CountedPage<Countered>> => {
    const page = await readPairs(api, proposal, { ...asked, kinds: asked.kinds ?? COUNTERED_KINDS, largest });
    const rankOf = ({ now }: Pair): number => (largest ? 0 : COUNTERED_KINDS.indexOf(now.kind));
    return { ...page, nodes: page.nodes.map(withRows).sort((a, b) => rankOf(a) - rankOf(b)) };
  };
  const list = usePaged(['counter', proposal.baselineId], read, {
    size: IN_TABLE,
    filter: { kinds: kind },
    version: comparedIdOf(proposal),
    fixed: true,
  });
  const drafted = usePagedDraft(['countered', proposal.id], list.nodes, keyOf, (api, keys) =>
    everyRow((ask) => read(api, { ...ask, keys })),
  );
  return { ...drafted, list, kind, setKind };
}
