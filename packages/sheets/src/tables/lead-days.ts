import type { Tables } from '@chainplan/tables';
import type { Column } from '../layout/outline.js';
import { plain } from '../spelling/words.js';
import { meaningsOf } from '../vocabulary/meanings.js';
import { spanIn } from '../vocabulary/units.js';
import { type MappedTable, statedFor } from './mapped-table.js';

const WORKING = /\b(work(ing|days?)|business|habiles|laborables|laborales|in-house|dzeit)\b/;

/** A lead time whose heading says that it counts days stays in days, so that it is rounded along its paths. */
export function keepingDays(mapped: MappedTable, tables: Tables): MappedTable {
  const fields = tables[mapped.table ?? '']?.fields ?? {};
  const taken = new Set(mapped.fields.values());
  const fieldFor = (column: Column, name: string): string => {
    const { heading } = column;
    const isDays = (spanIn(heading) ?? (meaningsOf(heading).includes('leadDays') && 'day')) === 'day';
    if (name !== 'leadTime' || !isDays || mapped.matrix || statedFor(mapped.mapping, column)) return name;
    const inDays = WORKING.test(plain(heading)) && 'leadWorkDays' in fields ? 'leadWorkDays' : 'leadDays';
    return inDays in fields && !taken.has(inDays) ? inDays : name;
  };
  return { ...mapped, fields: new Map([...mapped.fields].map(([column, name]) => [column, fieldFor(column, name)])) };
}
