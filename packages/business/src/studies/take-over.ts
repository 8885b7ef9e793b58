import { isDeepStrictEqual } from 'node:util';
import { at, lookupBy } from '@chainplan/lists';
import {
  type AnyRow,
  CASE_KINDS,
  type Field,
  figureIn,
  inEachLanguage,
  keyFields,
  msg,
  type ProcurementCase,
  quote,
  rowKey,
  type SourcingCase,
  type Table,
  type Text,
} from '@chainplan/tables';

/** A case, or one of its parts: as it was last drawn from the data, as it would be now, and as the study has it. */
interface Versions<Part> {
  basis: Part;
  fresh: Part;
  own: Part;
}

/** These start as guesses, so the planner's own figure is the better one. */
const GUESSES = ['emergencyCost', 'lossCost'];
/** A row has only one of a price and these. */
const IN_PLACE_OF_A_PRICE = ['lotPrice', 'rate'];

/**
 * A study with all that has changed in the data since its `basis` was drawn, and each change in words.
 * Whatever the data has not changed stays as the study has it: its own rows, figures and deletions.
 */
export function takenOver(cases: Versions<SourcingCase>): { study: AnyRow; changes: Text[] } {
  const merge = new Merge(cases);
  return { study: merge.study, changes: [...merge.changes, ...doubledFees(cases.own, merge.study)] };
}

/** Adopting puts a supplier's order cost on its purchases, so one that comes back from there may be the same cost. */
function doubledFees(own: SourcingCase, merged: AnyRow): Text[] {
  if (own.kind !== 'procurement') return [];
  const { suppliers, offers } = merged as ProcurementCase;
  const feesOf = (some: typeof offers, id: string): number =>
    some.filter(({ supplier, orderCost }) => supplier === id && orderCost).length;
  return suppliers
    .filter(({ id, orderCost }) => orderCost && feesOf(offers, id) > feesOf(own.offers, id))
    .map(({ id }) =>
      msg('{supplier} also has an order cost under Suppliers, which counts on top. Clear it if it is the same cost.', {
        supplier: quote(id),
      }),
    );
}

class Merge {
  readonly study: Record<string, unknown>;
  readonly changes: Text[] = [];
  private readonly periods: Versions<readonly string[]>;
  private readonly horizon: readonly string[];
  private readonly tables: [string, Table][];

  constructor(private readonly cases: Versions<AnyRow & Pick<SourcingCase, 'kind'>>) {
    const { header, tables } = CASE_KINDS[cases.own.kind];
    const { basis, fresh, own } = (this.periods = each(cases, ({ periods = [] }) => periods as string[]));
    this.horizon = isDeepStrictEqual(basis, fresh) ? own : fresh;
    this.tables = Object.entries(tables);
    if (!isDeepStrictEqual(this.horizon, own))
      this.changes.push(msg('The periods now run from {first} to {last}.', { first: fresh[0], last: fresh.at(-1) }));
    const isKept = (name: string): boolean =>
      header[name]?.type === 'text' || (GUESSES.includes(name) && cases.own[name] !== cases.basis[name]);
    const settings = Object.entries(header).filter(([name]) => !isKept(name));
    this.study = this.row(settings, cases, msg('Settings'));
    if (own.length > 0) this.study['periods'] = this.horizon;
    // A table refers only to those before it.
    for (const [name, table] of this.tables) this.study[name] = this.withNew(name, table);
    for (const [name, table] of this.tables.toReversed()) this.study[name] = this.withoutGone(name, table);
  }

  private withNew(name: string, table: Table): AnyRow[] {
    const { basis, fresh, own } = this.byKey(name, table);
    const fields = Object.entries(table.fields).filter(([, field]) => !field.key);
    const rows = Array.from(own, ([key, row]) => {
      const now = fresh.get(key);
      const versions = { basis: (now && basis.get(key)) ?? {}, fresh: now ?? {}, own: row };
      return { key, row: this.row(fields, versions, placeOf(table, row)) };
    });
    let before: string | undefined;
    for (const [key, row] of fresh) {
      const isNew = !own.has(key) && !basis.has(key) && this.hasAllThatItNames(table, row);
      if (isNew) {
        const placed = { key, row: this.overHorizon(table, row) };
        rows.splice(rows.findIndex((other) => other.key === before) + 1, 0, placed);
        this.changes.push(msg('{place}: new.', { place: placeOf(table, row) }));
      }
      if (isNew || own.has(key)) before = key;
    }
    return rows.map(({ row }) => row);
  }

  /** A supplier or an item stays for as long as one of the study's own rows names it. */
  private withoutGone(name: string, table: Table): AnyRow[] {
    const { basis, fresh } = this.byKey(name, table);
    return this.rowsOf(name).filter((row) => {
      const key = rowKey(table, row);
      if (!basis.has(key) || fresh.has(key) || this.isNamed(name, row['id'])) return true;
      this.changes.push(msg('{place}: no longer in the data.', { place: placeOf(table, row) }));
      return false;
    });
  }

  private row(fields: [string, Field][], rows: Versions<AnyRow>, place: Text): Record<string, unknown> {
    const merged = { ...rows.own };
    for (const [name, field] of fields) {
      const given = each(rows, (row) => row[name]);
      const labels = field.type === 'series' ? this.horizon : [undefined];
      const cells = labels.map((label) => ({
        label,
        ...each(given, (value, version) => valueAt(field, value, this.periods[version], label)),
      }));
      const taken = cells.filter(({ basis, fresh, own }) => fresh !== basis && fresh !== own);
      const values = cells.map((cell) => (taken.includes(cell) ? cell.fresh : cell.own));
      if (taken.length > 0 || Array.isArray(given.own)) merged[name] = written(field, values, given.own);
      // A period that is new to the study is a change of its own.
      const told = taken.filter(({ label }) => label === undefined || this.periods.own.includes(label));
      if (told.length > 0) this.changes.push(describe(place, field, told, told.length === cells.length));
      if (name !== 'price' || taken.length === 0) continue;
      if (given.own === undefined)
        merged[name] = written(
          field,
          cells.map(({ fresh }) => fresh),
          undefined,
        );
    }
    if (merged['price'] !== undefined) for (const other of IN_PLACE_OF_A_PRICE) delete merged[other];
    return merged;
  }

  private overHorizon({ fields }: Table, row: AnyRow): AnyRow {
    const cells = Object.entries(fields).flatMap(([name, field]) => {
      const given = row[name];
      const values = (): unknown[] => this.horizon.map((label) => valueAt(field, given, this.periods.fresh, label));
      return Array.isArray(given) ? [[name, written(field, values(), given)]] : [];
    });
    return { ...row, ...Object.fromEntries(cells) } as AnyRow;
  }

  private byKey(name: string, table: Table): Versions<ReadonlyMap<string, AnyRow>> {
    return each(this.cases, (one) => lookupBy(one[name] as AnyRow[], (row) => rowKey(table, row)));
  }

  private rowsOf(name: string): AnyRow[] {
    return this.study[name] as AnyRow[];
  }

  private hasAllThatItNames(table: Table, row: AnyRow): boolean {
    return referencesOf(table).every(
      ([field, other]) => row[field] === undefined || this.rowsOf(other).some(({ id }) => id === row[field]),
    );
  }

  private isNamed(name: string, id: unknown): boolean {
    return this.tables.some(([other, table]) =>
      referencesOf(table).some(
        ([field, refers]) => refers === name && this.rowsOf(other).some((row) => row[field] === id),
      ),
    );
  }
}

function each<From, To>(versions: Versions<From>, map: (one: From, version: keyof Versions<From>) => To): Versions<To> {
  return { basis: map(versions.basis, 'basis'), fresh: map(versions.fresh, 'fresh'), own: map(versions.own, 'own') };
}

/** Each field that names a row of another table, with that table. */
function referencesOf({ fields }: Table): [string, string][] {
  return Object.entries(fields).flatMap(([name, field]) =>
    field.type === 'id' && field.refers ? [[name, field.refers]] : [],
  );
}

/** With its default put in. In a period that a list lacks, a flow is 0 and any other series keeps its last value. */
function valueAt(field: Field, given: unknown, periods: readonly string[], label: string | undefined): unknown {
  const absent = 'default' in field ? field.default : undefined;
  if (!Array.isArray(given)) return given ?? absent;
  const t = periods.findIndex((period) => period === label);
  return (t >= 0 ? given[t] : field.type === 'series' && field.flow ? 0 : given.at(-1)) ?? absent;
}

/** One figure where all periods agree, unless the study has a list there. */
function written(field: Field, values: unknown[], own: unknown): unknown {
  if (field.type === 'series' && (Array.isArray(own) || values.some((value) => value !== values[0])))
    return values.map((value) => (value === Infinity ? null : value));
  return 'default' in field && values[0] === field.default ? undefined : values[0];
}

function placeOf(table: Table, row: AnyRow): Text {
  const key = keyFields(table).flatMap((name) => (row[name] === undefined ? [] : quote(row[name])));
  return inEachLanguage((language) => [table.label[language], ...key].join(', '));
}

function shown(value: unknown): Text | string {
  if (typeof value === 'boolean') return value ? msg('Yes') : msg('No');
  if (value === Infinity) return msg('no limit');
  if (typeof value !== 'number') return value === undefined ? '–' : quote(value);
  return inEachLanguage((language) => figureIn(language, value, { maximumSignificantDigits: 10 }));
}

function describe(
  place: Text,
  { label: field }: Field,
  cells: (Versions<unknown> & { label?: string })[],
  isAll: boolean,
): Text {
  const { label: period, own, fresh } = at(cells, 0);
  const [before, after] = [shown(own), shown(fresh)];
  const change =
    isAll && cells.every((cell) => cell.own === own && cell.fresh === fresh)
      ? msg('{place}: {field} goes from {before} to {after}.', { place, field, before, after })
      : msg(
          '{place}: {field} goes from {before} to {after} in {period}{more, plural, =0 {} one {, and changes in one more period} other {, and changes in # more periods}}.',
          { place, field, before, after, period, more: cells.length - 1 },
        );
  return cells.some((cell) => cell.own !== cell.basis)
    ? msg("{change} This replaces the study's own figure.", { change })
    : change;
}
