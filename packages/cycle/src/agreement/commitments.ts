import { at, Lookup, lookupBy, pickerBy, remembered } from '@chainplan/lists';
import { partDueIn, type Plan, sumOf, tidy } from '@chainplan/planning';
import {
  type Calendar,
  calendarOfPeriods,
  type ChainCase,
  type ChainRow,
  type DefinitionData,
  keyOf,
  rowsIn,
} from '@chainplan/tables';
import { chainItemId, ownedBy } from './ids.js';
import type { Terms } from './terms.js';

type Agreed = DefinitionData['commitments'][number];

/** A commitment of the definition, whose `first` and `last` are periods. Quantities are in the chain's units. */
export interface Commitment extends Agreed {
  /** Its id in a case. */
  key: string;
  least: number;
  /** The chain's items that count. */
  items: string[];
  /** What the seller has refused in baselines, so that it never became an order. It counts towards the least. */
  refused?: number;
}

/** How much of a commitment's two volumes is used by what a plan does not ship itself. */
export interface Used {
  ofLeast: number;
  ofMost: number;
}

const UNUSED: Used = { ofLeast: 0, ofMost: 0 };

/** A date stands for the whole period in which it lies. */
export function commitmentsOf(
  tables: Pick<DefinitionData, 'items' | 'commitments'>,
  calendar?: Calendar,
): Commitment[] {
  const countedBy = itemsCounted(tables.items);
  return rowsIn(tables, 'commitments').map((row) => ({
    ...row,
    key: ownedBy(`${row.seller}+${row.buyer}`, row.id),
    first: calendar?.periodOf(row.first) ?? row.first,
    last: calendar?.periodOf(row.last) ?? row.last,
    least: row.least ?? 0,
    items: countedBy(row),
  }));
}

function itemsCounted(
  items: readonly Pick<ChainRow<'items'>, 'id' | 'family'>[],
): (row: Pick<Agreed, 'item' | 'family'>) => string[] {
  const byId = lookupBy(items, ({ id }) => id);
  return ({ item, family }) =>
    (item === undefined ? items : [byId.get(item)]).flatMap((each) =>
      each && (family === undefined || family === each.family) ? each.id : [],
    );
}

const lanesByTrade = remembered((lanes: DefinitionData['lanes']) =>
  pickerBy(lanes, ({ seller, buyer, item }) => keyOf(seller, buyer, item)),
);

export function lanesUnder(
  { seller, buyer, items }: Commitment,
  { tables }: Pick<Terms, 'tables'>,
): DefinitionData['lanes'] {
  return lanesByTrade(tables.lanes)(items.map((item) => keyOf(seller, buyer, item)));
}

/** Counts periods from the horizon's first. Labels of no calendar have to lie in the horizon. */
function placeIn(periods: readonly string[], period: string): number {
  return calendarOfPeriods(periods)?.between(at(periods, 0), period) ?? periods.indexOf(period);
}

/** The part of what is left of the least that falls to the cycle's horizon. */
export function partDue(commitment: Commitment, terms: Terms): number {
  const { periods, firmPeriods } = terms;
  const [first, last] = [Math.max(0, placeIn(periods, commitment.first)), placeIn(periods, commitment.last)];
  return partDueIn(periods.length, firmPeriods, { first, last, lanes: lanesUnder(commitment, terms) });
}

/** What is left of each commitment that reaches into the horizon, as rows of a case. */
export function commitmentsInCase(terms: Terms): ChainRow<'commitments'>[] {
  const { periods, tables, used = {} } = terms;
  return commitmentsOf(tables, calendarOfPeriods(periods)).flatMap((commitment) => {
    const { key, seller, buyer, item, family, least, most, shortfallPrice } = commitment;
    const [first, last] = [placeIn(periods, commitment.first), placeIn(periods, commitment.last)];
    if (last < 0 || first >= periods.length || lanesUnder(commitment, terms).length === 0) return [];
    const left = less({ least, most }, used[key] ?? UNUSED);
    return {
      ...{ id: key, seller, buyer, shortfallPrice },
      item: item && chainItemId(item),
      family: family && chainItemId(family),
      first: at(periods, Math.max(0, first)),
      last: at(periods, Math.min(last, periods.length - 1)),
      least: tidy(left.least * partDue(commitment, terms)),
      most: left.most,
    };
  });
}

function less(given: Pick<Agreed, 'least' | 'most'>, { ofLeast, ofMost }: Used): { least: number; most?: number } {
  const most = given.most === undefined ? undefined : Math.max(0, tidy(given.most - ofMost));
  const least = given.least ? Math.max(0, tidy(given.least - ofLeast)) : 0;
  return { least: Math.min(least, most ?? Infinity), most };
}

/** What a plan's firm periods ship under each of a case's commitments, by its id. */
export function takenWhileFirm(chainCase: ChainCase, { shipments }: Plan): Record<string, number> {
  const { periods, firmPeriods = 1, scenarios } = chainCase;
  // Firm periods are the same in every scenario.
  const firm = shipments.filter(({ scenario }) => scenario === null || scenario === scenarios[0]?.id);
  const countedBy = itemsCounted(chainCase.items);
  const owners = new Lookup(chainCase.sites.map(({ id, company }) => [id, company]));
  const shipmentsOf = pickerBy(firm, ({ from, to, item }) => keyOf(owners.of(from), owners.of(to), item));
  const taken = rowsIn(chainCase, 'commitments').map((row) => {
    const span = periods.slice(periods.indexOf(row.first), Math.min(firmPeriods, periods.indexOf(row.last) + 1));
    const own = shipmentsOf(countedBy(row).map((item) => keyOf(row.seller, row.buyer, item)));
    const shipped = sumOf(own, ({ period, quantity }) => (span.includes(period) ? quantity : 0));
    return [row.id, tidy(shipped)] as const;
  });
  return Object.fromEntries(taken);
}

/** A case's commitments over the periods after the firm ones, less what those have taken. */
export function commitmentsAfter(chainCase: ChainCase, taken: Record<string, number> = {}): ChainRow<'commitments'>[] {
  const rest = chainCase.periods.slice(chainCase.firmPeriods ?? 1);
  return rowsIn(chainCase, 'commitments')
    .filter(({ last }) => rest.includes(last))
    .map((row) => {
      const quantity = taken[row.id] ?? 0;
      const first = rest.includes(row.first) ? row.first : at(rest, 0);
      return { ...row, first, ...less(row, { ofLeast: quantity, ofMost: quantity }) };
    });
}
