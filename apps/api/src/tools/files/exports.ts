import { helpSheet, memberExamples, writeFile, writeTable, type WrittenSheet } from '@chainplan/sheets';
import { featuresIn, isAmong, type Language, msg, rowsIn, withParts } from '@chainplan/tables';
import { findCycle } from '../../core/cycles/change-cycle.js';
import { participantOf } from '../../core/cycles/change.js';
import { participantsOf, withChain } from '../../core/cycles/loaders.js';
import { inputOf } from '../../core/plans/plans.js';
import type { TableSet } from '../../generated/enums.js';
import type { Actor } from '../../platform/app/actor.js';
import type { FileType } from '../../platform/graphql/file.js';
import { found, notNow } from '../../platform/refusals/refusal.js';
import type { LocalInput } from '../../stages/local-plan/local-plan.js';
import { TABLE_SETS, type TableRows } from './destinations.js';

export interface Output {
  format: 'xlsx' | 'csv';
  language: Language;
}

export interface Selection extends Output {
  /** Without it, all of the set. */
  table?: string | null;
  /** Help and example rows, in place of the stored ones. */
  template?: boolean;
}

export function spreadsheet(_: Actor, title: string, sheets: WrittenSheet[], { format, language }: Output): FileType {
  const { bytes, ...file } = writeFile(title, sheets, format, language);
  return { ...file, base64: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64') };
}

export async function exportTables(actor: Actor, set: TableSet, id: string, selection: Selection): Promise<FileType> {
  const { table: only, template, language } = selection;
  const { title, cycle, stored, offered, needs = [] } = await TABLE_SETS[set].open(actor, id);
  const all = TABLE_SETS[set].tables;
  const own = template && !cycle ? {} : await stored();
  const features = featuresIn(all, own, [...needs, all[only ?? '']?.feature ?? []].flat());
  const isWanted = (name: string): boolean =>
    only ? name === only : !offered || offered.includes(name) || rowsIn(own, name).length > 0;
  const tables = Object.entries(withParts(all, isAmong(features))).filter(([name]) => isWanted(name));
  const periods = cycle?.horizon ?? [];
  const rows = template
    ? memberExamples(language, periods, cycle?.own ?? '', cycle?.partner ?? '', features)[set]
    : own;
  const sheets = tables.map(([name, table]) => writeTable(name, table, rowsIn(rows, name), { language, periods }));
  return spreadsheet(
    actor,
    title[language],
    template ? [helpSheet(Object.fromEntries(tables), language), ...sheets] : sheets,
    selection,
  );
}

/** The tables as they stood when one of the company's own plans was made. */
export async function exportPlanData(actor: Actor, planId: string, output: Output): Promise<FileType> {
  const { reader, app, company } = actor;
  const plan = found(await reader.plan.findFirst({ where: { id: planId, kind: 'LOCAL', ownerId: company.id } }));
  const cycle = await withChain(actor, await findCycle(actor, plan.cycleId));
  if (participantOf({ participants: await participantsOf(actor, cycle.id) }, company.id).isPrivate)
    throw notNow(msg('In private mode your data stays with your agent.'));
  const { data, snapshot } = await inputOf<LocalInput>(app.db, { id: planId });
  const options = { language: output.language, periods: snapshot.chainCase.periods };
  const { tables } = TABLE_SETS.DATA;
  const sheets = Object.entries(withParts(tables, isAmong(featuresIn(tables, data)))).map(([name, table]) =>
    writeTable(name, table, rowsIn<TableRows, string>(data, name), options),
  );
  const title = msg('{name} - data of cycle {cycle}, plan {number}', {
    name: cycle.chain.name,
    cycle: cycle.number,
    number: plan.number,
  });
  return spreadsheet(actor, title[output.language], sheets, output);
}
