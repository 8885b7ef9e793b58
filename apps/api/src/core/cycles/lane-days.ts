import { withLaneLeadTimes } from '@chainplan/planning';
import { type AnyRow, type Calendar, type DefinitionData, definitionTables, rowKey } from '@chainplan/tables';
import type { Transaction } from '../../platform/database/database.js';
import type { Reader } from '../../platform/database/reader.js';

/*
 * A lane's days are rounded together with lanes that its ends may not see. So the server does it when the lane is
 * entered, and keeps the figure with it. That stays, from cycle to cycle, until the lane's own days change.
 */

type Lane = DefinitionData['lanes'][number];

const keyOf = (lane: AnyRow): string => rowKey(definitionTables.lanes, lane);

/** The cycle's lanes, those in days with their whole periods as `leadTime`. */
export async function asPlanned(db: Transaction | Reader, cycleId: string, lanes: Lane[]): Promise<Lane[]> {
  if (lanes.every(({ leadDays }) => leadDays === undefined)) return lanes;
  const kept = await (db as Reader).termLanes.findMany({
    where: { cycleId },
    select: { key: true, leadPeriods: true },
  });
  const periods = new Map(kept.map(({ key, leadPeriods }) => [key, leadPeriods]));
  return lanes.map((lane) => ({ ...lane, leadTime: periods.get(keyOf(lane)) ?? lane.leadTime }));
}

/** The rows of an edit as they are stored. `present` holds all lanes before it, as they are planned. */
export function withLeadPeriods(
  present: readonly Lane[],
  { rows, removedKeys }: { rows: readonly AnyRow[]; removedKeys: readonly string[] },
  calendar: Calendar,
): AnyRow[] {
  const lanes = new Map(present.map((lane) => [keyOf(lane), lane]));
  for (const row of rows as Lane[]) {
    const { leadDays, daysBefore, leadTime } = lanes.get(keyOf(row)) ?? {};
    const keepsDays = leadDays !== undefined && leadDays === row.leadDays && daysBefore === row.daysBefore;
    lanes.set(keyOf(row), keepsDays ? { ...row, leadTime } : row);
  }
  const written = new Set(rows.map(keyOf));
  for (const key of removedKeys) if (!written.has(key)) lanes.delete(key);
  const planned = new Map(withLaneLeadTimes([...lanes.values()], calendar).map((lane) => [keyOf(lane), lane.leadTime]));
  return rows.map((row) => (row['leadDays'] === undefined ? row : { ...row, leadPeriods: planned.get(keyOf(row)) }));
}
