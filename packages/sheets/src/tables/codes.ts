import { obtain } from '@chainplan/lists';
import { type AnyRow, matchNames } from '@chainplan/tables';

/** The tables whose codes the others use. They are read first. */
export const LISTS = ['items', 'sites'];
/** Odoo shows a product as "[code] name". */
const SHOWN_CODE = /^\[([^\]]+)\] ./;

/** The items and sites that are stored or have been read. */
export class Codes {
  readonly firstUnits = new Map<string, string>();
  private readonly rows = new Map<string, Map<string, AnyRow>>();
  private readonly finders = new Map<string, (name: string) => string>();

  /** Without `stored`, as in a case, a code is only ever taken as it is written. */
  constructor(readonly stored?: Record<string, readonly AnyRow[]>) {
    for (const table of LISTS) this.learn(table, stored?.[table] ?? []);
  }

  learn(table: string, rows: readonly AnyRow[]): void {
    if (!LISTS.includes(table)) return;
    const known = obtain(this.rows, table, () => new Map());
    for (const row of rows)
      if (typeof row['id'] === 'string') known.set(row['id'], { ...known.get(row['id']), ...row });
    this.finders.delete(table);
  }

  of(table: string | undefined): string[] {
    return [...(this.rows.get(table ?? '')?.keys() ?? [])];
  }

  unitOf(item: string): string | undefined {
    return this.rows.get('items')?.get(item)?.['unit'] as string | undefined;
  }

  /** An item without a unit of its own keeps the first that any sheet gives it. */
  firstUnitOf(item: string, unit: string): string {
    return obtain(this.firstUnits, item, () => unit);
  }

  /** The code that a person means by this spelling or this name. What fits none, or several, stays as it is. */
  find(table: string | undefined, name: string): string {
    const known = this.stored && this.rows.get(table ?? '');
    if (!table || !known || known.has(name)) return name;
    return obtain(this.finders, table, () => {
      const match = matchNames(known, ([id, row]) => [id, row['name'] as string | undefined]);
      const found = new Map<string, string>();
      return (words) =>
        obtain(found, words, () => {
          const code = SHOWN_CODE.exec(words)?.[1] ?? words;
          return (match(words) ?? match(code))?.[0] ?? code;
        });
    })(name);
  }
}
