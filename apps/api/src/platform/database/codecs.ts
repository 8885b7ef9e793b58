import type { Database } from './database.js';

/** A JSON column, as `Model.column`. `main/server/stored-json.ts` gives the type of each. */
export type Column = keyof PrismaJson.Stored;

/** Turns a value of one version into one of the next. It gets and gives plain JSON, as the types of today may differ. */
export type Upgrade = (value: Record<string, unknown>) => object;

/** For each column whose shape has changed, the steps from version 1 on. */
export type Upgrades = Partial<Record<Column, readonly Upgrade[]>>;

/** A value says its `version`, and one that does not is of the first. Signed records are never rewritten, so this is done on every read. */
export function upgraded(column: string, steps: readonly Upgrade[], stored: unknown): unknown {
  if (stored === null) return null;
  const { version = 1 } = stored as { version?: number };
  if (version > steps.length + 1) throw new Error(`${column} holds version ${version}, of a newer Chainplan.`);
  return steps
    .slice(version - 1)
    .reduce((value, step, i) => ({ ...step(value), version: version + i + 1 }), stored as Record<string, unknown>);
}

/** A client through which every value is read in its latest version, also in rows that another one includes. */
export function withUpgrades(db: Database, upgrades: Upgrades): Database {
  const result: Record<string, Record<string, object>> = {};
  for (const [column, steps] of Object.entries(upgrades)) {
    const [model = '', field = ''] = column.split('.');
    (result[model.replace(/^./, (first) => first.toLowerCase())] ??= {})[field] = {
      needs: { [field]: true },
      compute: (row: Record<string, unknown>) => upgraded(column, steps, row[field]),
    };
  }
  return db.$extends({ result } as never) as unknown as Database;
}
