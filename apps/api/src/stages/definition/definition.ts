import { type AnyRow, checkDefinition, type DefinitionTableName, definitionTables, msg } from '@chainplan/tables';
import { requireFitForAgents } from '../../core/agents/rules.js';
import { stepInCycle } from '../../core/cycles/change-cycle.js';
import { calendarOf } from '../../core/cycles/horizon.js';
import { asPlanned, withLeadPeriods } from '../../core/cycles/lane-days.js';
import { type Alongside, planEdit, type TableChange } from '../../core/tables/edit.js';
import { definitionStore } from '../../core/tables/store.js';
import type { Cycle } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { badInput, notNow } from '../../platform/refusals/refusal.js';
import { endedSpans } from '../commitments/review.js';
import { carrierGaps, keepCarriersFromTrade } from './carriage.js';
import { CHANGED, requireOpenDefinition, reviseDefinition } from './revise.js';
import { isParty, parties, rowChanges } from './term-changes.js';

export function editDefinition(
  actor: Actor,
  cycleId: string,
  revision: number,
  changes: TableChange<DefinitionTableName>[],
  alongside?: Alongside,
): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    requireOpenDefinition(change, revision);
    const { tx, cycle, members, me } = change;
    keepCarriersFromTrade(change, changes);

    const present = await definitionStore.read(tx, cycleId);
    const writes = planEdit<DefinitionTableName>(present, changes, {
      tables: definitionTables,
      check: (data) => {
        const problems = checkDefinition(
          data,
          calendarOf(cycle),
          members.map(({ code }) => code),
          changes.some(({ table }) => table === 'carriage') ? me.code : undefined,
        );
        const given = changes.find(({ table }) => table === 'commitments')?.upsert ?? [];
        return problems.length > 0 ? problems : endedSpans(cycle, given);
      },
      sees: (table, row) => isParty(me, 'see', table, row),
      mayEdit: (table, row) => isParty(me, 'edit', table, row),
    });
    const lanes = await asPlanned(tx, cycleId, present.lanes);
    for (const write of writes) {
      const { table, removedKeys } = write;
      const rows = table === 'lanes' ? withLeadPeriods(lanes, write, calendarOf(cycle)) : write.rows;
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
        message: msg('A shared market still uses an item that this removes.'),
      });
    }
    await reviseDefinition(change, 'editDefinition', CHANGED, { changesFor: rowChanges(cycle, present, writes) });
    await alongside?.(tx);
  });
}

export function signDefinition(actor: Actor, cycleId: string, revision: number): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    requireOpenDefinition(change, revision);
    if (change.me.silentIn.length > 0) await change.mark([actor.company.id], { silentIn: [] });
    if (change.me.signed) return;
    await requireFitForAgents(change);
    const [gap] = carrierGaps((await definitionStore.read(change.tx, cycleId)).carriage, change.me.code);
    if (gap) throw notNow(gap);
    await change.mark([actor.company.id], { signed: true, signedRevision: revision });
    await change.audit(
      'signDefinition',
      msg('Signed revision {revision} of the definition.', { revision }),
      change.everyone,
    );
  });
}
