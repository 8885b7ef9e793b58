import { groupBy } from '@chainplan/lists';
import {
  type AnyRow,
  type CompanyData,
  companyTables,
  type DefinitionData,
  definitionTables,
  type Feature,
  featuresIn,
  rowKey,
  type Table,
} from '@chainplan/tables';
import { Prisma } from '../../generated/client.js';
import type { Transaction } from '../../platform/database/database.js';
import type { Reader } from '../../platform/database/reader.js';
import { inBatches } from '../../platform/database/rows.js';
import { type Page, type PageArgs, pageOf } from '../../platform/graphql/paging.js';

interface RowSource {
  findMany: (query: object) => Promise<(AnyRow & { key: string })[]>;
}

/** A family of tables in the database. Each has a model of its own, and a column for each field. */
export class TableStore<Data extends Record<string, AnyRow[]>> {
  constructor(
    private readonly prefix: 'Data' | 'Term',
    private readonly scope: 'datasetId' | 'cycleId',
    readonly tables: Record<keyof Data & string, Table>,
  ) {}

  get names(): (keyof Data & string)[] {
    return Object.keys(this.tables);
  }

  /** With a reader, only the rows that its company sees. */
  async read(db: Transaction | Reader, id: string): Promise<Data> {
    const data: Record<string, AnyRow[]> = {};
    for (const name of this.names) {
      data[name] = (await this.source(db, name).findMany({ where: { [this.scope]: id }, orderBy: { key: 'asc' } })).map(
        (row) => this.fieldsOf(name, row),
      );
    }
    return data as Data;
  }

  /** Those that the rows have values for. It reads one row for each table and feature. */
  async features(reader: Reader, id: string): Promise<Feature[]> {
    const samples: Record<string, AnyRow[]> = {};
    for (const name of this.names) {
      const { feature, fields } = this.tables[name];
      const optional = Object.entries(fields).filter(([, field]) => field.feature && !field.required);
      const filters = [...groupBy(optional, ([, field]) => field.feature).values()].map((own) => ({
        OR: own.map(([field, { type }]) => ({ [field]: { not: type === 'series' ? Prisma.DbNull : null } })),
      }));
      const rows = await Promise.all(
        [...(feature ? [{}] : []), ...filters].map((filter) =>
          this.source(reader, name).findMany({ where: { [this.scope]: id, ...filter }, take: 1 }),
        ),
      );
      samples[name] = rows.flat().map((row) => this.fieldsOf(name, row));
    }
    return featuresIn(this.tables, samples);
  }

  page(reader: Reader, id: string, name: keyof Data & string, args: PageArgs): Promise<Page<AnyRow>> {
    return pageOf<AnyRow>(
      args,
      (row) => rowKey(this.tables[name], row),
      async (take, after = '') => {
        const rows = await this.source(reader, name).findMany({
          where: { [this.scope]: id, key: { gt: after } },
          orderBy: { key: 'asc' },
          take,
        });
        return rows.map((row) => this.fieldsOf(name, row));
      },
    );
  }

  /** Rows replace those with the same key. A statement writes thousands, which is many times quicker than `createMany`. */
  async write(
    tx: Transaction,
    id: string,
    name: keyof Data & string,
    rows: readonly AnyRow[],
    removedKeys: readonly string[] = [],
  ): Promise<void> {
    const table = this.sqlName(name);
    const keyOf = (row: AnyRow): string => rowKey(this.tables[name], row);
    for (const keys of inBatches([...removedKeys, ...rows.map(keyOf)])) {
      await tx.$executeRaw`DELETE FROM ${table} WHERE ${Prisma.raw(`"${this.scope}"`)} = ${id} AND key IN (SELECT unnest(${keys}::text[]))`;
    }
    for (const batch of inBatches(rows)) {
      const records = batch.map((row) => ({ ...row, [this.scope]: id, key: keyOf(row) }));
      await tx.$executeRaw`INSERT INTO ${table} SELECT * FROM jsonb_populate_recordset(NULL::${table}, ${JSON.stringify(records)}::jsonb)`;
    }
  }

  async copy(tx: Transaction, fromId: string, toId: string): Promise<void> {
    for (const table of this.names.map((name) => this.sqlName(name))) {
      await tx.$executeRaw`
        INSERT INTO ${table}
        SELECT copied.* FROM ${table} AS original, jsonb_populate_record(original, ${JSON.stringify({ [this.scope]: toId })}::jsonb) AS copied
        WHERE original.${Prisma.raw(`"${this.scope}"`)} = ${fromId}`;
    }
  }

  private fieldsOf(name: keyof Data & string, row: AnyRow): AnyRow {
    return Object.fromEntries(
      Object.keys(this.tables[name].fields).flatMap((field) => (row[field] === null ? [] : [[field, row[field]]])),
    );
  }

  private source(db: Transaction | Reader, name: string): RowSource {
    const source = (db as unknown as Record<string, RowSource>)[this.prefix.toLowerCase() + capitalised(name)];
    if (!source) throw new Error(`The table ${name} has no model.`);
    return source;
  }

  /** Names come from the table definitions, never from a caller. */
  private sqlName(name: string): Prisma.Sql {
    return Prisma.raw(`"${this.prefix}${capitalised(name)}"`);
  }
}

function capitalised(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

export const companyStore = new TableStore<CompanyData>('Data', 'datasetId', companyTables);
export const definitionStore = new TableStore<DefinitionData>('Term', 'cycleId', definitionTables);
