import {
  type AnyRow,
  checkDefinition,
  DEFINITION_PARTIES,
  type DefinitionTableName,
  definitionTables,
  text,
} from '@chainplan/tables';
import type { Actor } from '../accounts/actor.js';
import { stepInCycle } from '../cycles/change-cycle.js';
import { calendarOf } from '../cycles/horizon.js';
import type { Cycle } from '../generated/client.js';
import { badInput } from '../graphql/refusal.js';
import { planEdit, type TableChange } from '../tables/edit.js';
import { definitionStore } from '../tables/store.js';
import { CHANGED, requireOpenDefinition, reviseDefinition } from './revise.js';

export function editDefinition(
  actor: Actor,
  cycleId: string,
  revision: number,
  changes: TableChange<DefinitionTableName>[],
): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    requireOpenDefinition(change, revision);
    const { tx, cycle, members, me } = change;
    const parties = (table: DefinitionTableName, row: AnyRow, who: 'see' | 'edit'): unknown[] | undefined =>
      DEFINITION_PARTIES[table]?.[who].map((field) => row[field]);
    const writes = planEdit<DefinitionTableName>(await definitionStore.read(tx, cycleId), changes, {
      tables: definitionTables,
      check: (data) =>
        checkDefinition(
          data,
          calendarOf(cycle),
          members.map(({ code }) => code),
        ),
      sees: (table, row) => parties(table, row, 'see')?.includes(me.code) ?? true,
      mayEdit: (table, row) => parties(table, row, 'edit')?.includes(me.code) ?? true,
    });
    for (const { table, rows, removedKeys } of writes) {
      const seenBy = (row: AnyRow): string[] =>
        parties(table, row, 'see')?.map((code) => change.memberWith(code as string).companyId) ?? [];
      await definitionStore.write(
        tx,
        cycleId,
        table,
        rows.map((row) => ({ ...row, seenBy: seenBy(row) })),
        removedKeys,
      );
    }
    const items = (await tx.termItems.findMany({ where: { cycleId } })).map(({ id }) => id);
    if (await tx.sharedMarket.count({ where: { cycleId, item: { notIn: items } } })) {
      throw badInput({
        path: ['changes'],
        message: text(
          'A shared market still uses an item that this removes.',
          'Un mercado compartido aún usa un artículo que esto elimina.',
        ),
      });
    }
    await reviseDefinition(change, 'editDefinition', CHANGED);
  });
}

export function signDefinition(actor: Actor, cycleId: string, revision: number): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    requireOpenDefinition(change, revision);
    if (change.me.signed) return;
    await change.mark([actor.company.id], { signed: true });
    await change.audit(
      'signDefinition',
      text(`Signed revision ${revision} of the definition.`, `Firmó la revisión ${revision} de la definición.`),
      change.everyone,
    );
  });
}
