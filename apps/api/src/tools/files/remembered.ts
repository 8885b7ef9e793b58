import type { Mapping } from '@chainplan/sheets';
import type { Import } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';

export interface GivenMapping extends Mapping {
  /** Whether what was said of the last file with these headings is true of this one too. */
  asLastTime?: boolean;
}

/** What a mapping says that may be true of one file only. `columns` are those with a factor. */
type OfOneFile = Pick<Mapping, 'item'> & Required<Pick<Mapping, 'constants' | 'columns' | 'units'>>;

export interface UsedMapping {
  mapping: Mapping;
  remembered: boolean;
  /** It is not applied until a person has said whether it holds again. */
  lastTime?: OfOneFile;
}

const NOTHING: OfOneFile = { constants: [], columns: [], units: [] };

/** The mappings of earlier imports, with the given ones over them. */
export async function withRemembered(
  { reader }: Actor,
  { into }: Import,
  given: readonly GivenMapping[],
): Promise<UsedMapping[]> {
  const stored = await reader.importMapping.findMany({ where: { into } });
  return withGiven(
    stored.map(({ mapping }) => recalled(mapping)),
    given,
  );
}

/** One mapping for each layout, with what is given over what was said earlier. */
export function withGiven(earlier: readonly UsedMapping[], given: readonly GivenMapping[]): UsedMapping[] {
  const mappings = new Map(earlier.map((used) => [used.mapping.layout, used]));
  for (const { asLastTime, ...next } of given) {
    const { layout } = next;
    const old = mappings.get(layout) ?? { mapping: { layout }, remembered: false };
    const { remembered, lastTime = NOTHING } = old;
    // Another table has other fields.
    const isOther = next.table !== undefined && next.table !== old.mapping.table;
    const kept = isOther ? { layout } : asLastTime ? merged(old.mapping, { layout, ...lastTime }) : old.mapping;
    const open = isOther || asLastTime !== undefined ? undefined : unanswered(lastTime, next);
    mappings.set(layout, { mapping: merged(kept, next), remembered, lastTime: open });
  }
  return [...mappings.values()];
}

/** How many a box of one item holds stays true. What all rows are of, or in which unit a column is, may not. */
function recalled({ item, constants = [], columns = [], units = [], ...rest }: Mapping): UsedMapping {
  const mapping = {
    ...rest,
    columns: columns.map(({ heading, field }) => ({ heading, field })),
    units: units.filter((each) => each.item !== undefined),
  };
  const lastTime = {
    item,
    constants,
    columns: columns.filter(({ factor }) => factor !== undefined),
    units: units.filter((each) => each.item === undefined),
  };
  return { mapping, remembered: true, lastTime: unanswered(lastTime, { layout: rest.layout }) };
}

function unanswered({ item, constants, columns, units }: OfOneFile, given: Mapping): OfOneFile | undefined {
  const isGiven = (field: string): boolean =>
    'constants' in given ||
    (field === 'item' && ('item' in given || given.sheetsAre === 'item')) ||
    !!given.columns?.some((column) => column.field === field);
  const open = {
    item: isGiven('item') ? undefined : item,
    constants: constants.filter(({ field }) => !isGiven(field)),
    columns: columns.filter(({ heading }) => !given.columns?.some((column) => column.heading === heading)),
    units: units.filter(({ unit }) => !given.units?.some((each) => each.unit === unit)),
  };
  return open.item || [open.constants, open.columns, open.units].some((list) => list.length > 0) ? open : undefined;
}

function merged(old: Mapping, next: Mapping): Mapping {
  const latest = <Entry>(entries: Entry[], keyOf: (entry: Entry) => string): Entry[] => [
    ...new Map(entries.map((entry) => [keyOf(entry), entry])).values(),
  ];
  return {
    ...old,
    ...next,
    columns: latest([...(old.columns ?? []), ...(next.columns ?? [])], ({ heading }) => heading),
    units: latest([...(old.units ?? []), ...(next.units ?? [])], ({ unit, item }) => `${unit}\n${item}`),
  };
}
