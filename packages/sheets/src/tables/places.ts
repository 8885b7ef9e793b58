import { type AnyRow, nameKey } from '@chainplan/tables';
import { type MappedTable, wordsIn } from './mapped-table.js';

export type Kind = 'site' | 'customer';

/** The sites and customers that the data and the files name. They tell a transfer from a delivery. */
export class Places {
  private readonly known = { site: new Set<string>(), customer: new Set<string>() };

  constructor(stored: Record<string, readonly AnyRow[]>, sheets: readonly MappedTable[]) {
    for (const [table, rows] of Object.entries(stored))
      for (const row of rows) for (const field of ['id', 'customer']) this.learn(table, field, row[field]);
    for (const mapped of sheets)
      for (const [column, field] of mapped.fields)
        for (const words of wordsIn(mapped, column)) this.learn(mapped.table, field, words);
  }

  /** What most of these names are, as far as anything shows it. */
  kindOf(names: readonly string[]): Kind | undefined {
    const keys = [...new Set(names.map(nameKey))];
    const [sites = 0, customers = 0] = [this.known.site, this.known.customer].map(
      (known) => keys.filter((key) => known.has(key)).length,
    );
    if (customers > sites) return 'customer';
    return sites * 2 > keys.length ? 'site' : undefined;
  }

  /** Whether goods that go from these to those stay within the company. Nothing if nothing shows it. */
  isTransfer(origins: readonly string[], destinations: readonly string[]): boolean | undefined {
    const kind = this.kindOf(destinations);
    if (kind) return kind === 'site';
    const from = new Set(origins.map(nameKey));
    if (destinations.every((name) => from.has(nameKey(name)))) return true;
    return this.kindOf(origins) === 'site' ? false : undefined;
  }

  private learn(table: string | undefined, field: string, name: unknown): void {
    if (typeof name !== 'string') return;
    if (field === 'customer') this.known.customer.add(nameKey(name));
    else if (field === 'site' || (table === 'sites' && field === 'id')) this.known.site.add(nameKey(name));
  }
}
