import { at } from '@chainplan/lists';
import { checkEvents, type EventRow, eventsTable } from '@chainplan/sheets';
import { msg, rowKey } from '@chainplan/tables';
import { audit } from '../../core/audit/audit.js';
import { planEdit, type TableChange } from '../../core/tables/edit.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import type { Reader } from '../../platform/database/reader.js';
import { badInput, requireRevision } from '../../platform/refusals/refusal.js';

const MOST_EVENTS = 5000;

/** In the order of their starts, without their empty fields. */
export async function storedEvents(db: Transaction | Reader, companyId: string): Promise<EventRow[]> {
  const rows = await (db as Reader).salesEvent.findMany({
    where: { companyId },
    omit: { companyId: true },
    orderBy: [{ from: 'asc' }, { kind: 'asc' }, { item: 'asc' }, { customer: 'asc' }],
  });
  return rows.map(
    (row) => Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null && value !== '')) as EventRow,
  );
}

/** Events are part of the sales history, and share its revision, so a forecast knows when either has changed. */
export function editEvents(actor: Actor, revision: number, change: Omit<TableChange, 'table'>): Promise<number> {
  const companyId = actor.company.id;
  return actor.app.db.$transaction(async (tx) => {
    const company = await tx.company.update({ where: { id: companyId }, data: { salesRevision: { increment: 1 } } });
    requireRevision(revision, company.salesRevision - 1);
    const events = await storedEvents(tx, companyId);
    const rules = {
      tables: { events: eventsTable },
      check: (data: { events: TableChange['upsert'] }) => checkEvents(data.events),
    };
    const { rows, removedKeys } = at(planEdit<'events'>({ events }, [{ ...change, table: 'events' }], rules), 0);
    const gone = new Set(removedKeys);
    const next = [...events.filter((event) => !gone.has(rowKey(eventsTable, event))), ...(rows as EventRow[])];
    if (next.length > MOST_EVENTS) {
      const message = msg('There can be {most} events. Leave the item or the customer empty to mark many at once.', {
        most: MOST_EVENTS,
      });
      throw badInput({ path: ['changes'], message });
    }
    await tx.salesEvent.deleteMany({ where: { companyId } });
    await tx.salesEvent.createMany({ data: next.map((event) => ({ item: '', customer: '', ...event, companyId })) });
    await audit(tx, actor, { action: 'editSalesEvents', message: msg('Changed the events of the sales history.') });
    return company.salesRevision;
  });
}
