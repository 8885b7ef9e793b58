import { jsonOfCase } from '@chainplan/sheets';
import { type Language, msg } from '@chainplan/tables';
import { strToU8, zipSync } from 'fflate';
import { audit } from '../../core/audit/audit.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Reader } from '../../platform/database/reader.js';
import type { FileType } from '../../platform/graphql/file.js';
import { exportTables } from './exports.js';

const FORMAT_VERSION = 1;

/** Each names its own table. A reader filters only the table that is asked for, so nothing here includes another. */
const RECORDS: Record<string, (reader: Reader) => Promise<object[]>> = {
  people: (reader) => reader.user.findMany({ select: { id: true, name: true, email: true, language: true } }),
  roles: (reader) => reader.membership.findMany(),
  'api-keys': (reader) => reader.apiKey.findMany({ omit: { secretHash: true } }),
  invitations: (reader) => reader.invitation.findMany({ omit: { tokenHash: true, proofHash: true, hasFounded: true } }),
  'sign-on': (reader) => reader.signOnProvider.findMany({ omit: { sealedSecret: true } }),
  'sign-on-domains': (reader) => reader.signOnDomain.findMany(),
  'audit-trail': (reader) => reader.auditEntry.findMany({ orderBy: { id: 'asc' } }),
  notifications: (reader) => reader.notification.findMany({ orderBy: { id: 'asc' } }),
  chains: (reader) => reader.chain.findMany(),
  cycles: (reader) => reader.cycle.findMany({ omit: { results: true }, orderBy: { id: 'asc' } }),
  members: (reader) =>
    reader.participant.findMany({ select: { cycleId: true, companyId: true, code: true, name: true, weight: true } }),
  datasets: (reader) => reader.dataset.findMany(),
  imports: (reader) => reader.import.findMany(),
  'import-mappings': (reader) => reader.importMapping.findMany(),
  'sales-events': (reader) => reader.salesEvent.findMany(),
  start: (reader) => reader.start.findMany(),
  'start-files': (reader) => reader.startFile.findMany(),
  'forecast-runs': (reader) => reader.forecastRun.findMany(),
  forecasts: (reader) => reader.forecastSeries.findMany(),
  'forecast-takes': (reader) => reader.forecastTake.findMany(),
  plans: (reader) => reader.plan.findMany({ orderBy: { id: 'asc' } }),
  'plan-views': (reader) => reader.planView.findMany(),
  'separate-deals': (reader) => reader.separateDeal.findMany({ orderBy: { id: 'asc' } }),
  'deal-parts': (reader) => reader.dealPart.findMany(),
  'monthly-plans': (reader) => reader.monthlyView.findMany(),
  'smaller-deals': (reader) => reader.curveView.findMany(),
  'commitment-refusals': (reader) => reader.commitmentRefusal.findMany({ omit: { seenBy: true } }),
  publications: (reader) => reader.publication.findMany(),
  'carrier-answers': (reader) => reader.carrierAnswer.findMany(),
  'shared-markets': (reader) =>
    reader.sharedMarket.findMany({ omit: { forecasts: true, scores: true, backlog: true } }),
  exceptions: (reader) => reader.exception.findMany(),
  comments: (reader) => reader.comment.findMany({ orderBy: { id: 'asc' } }),
  orders: (reader) => reader.order.findMany({ orderBy: { id: 'asc' } }),
  'order-lines': (reader) => reader.orderSide.findMany(),
  'order-steps': (reader) => reader.orderStep.findMany({ orderBy: { id: 'asc' } }),
  'order-links': (reader) => reader.orderLink.findMany(),
  'trip-steps': (reader) => reader.tripStep.findMany({ orderBy: { id: 'asc' } }),
  freight: (reader) => reader.freightLine.findMany({ orderBy: { id: 'asc' } }),
  'received-documents': (reader) => reader.receivedDocument.findMany(),
  actuals: (reader) => reader.actual.findMany(),
  results: (reader) => reader.memberResult.findMany(),
  payments: (reader) => reader.payment.findMany(),
  ledger: (reader) => reader.movement.findMany({ orderBy: { id: 'asc' } }),
  'actual-corrections': (reader) => reader.actualCorrection.findMany(),
  changes: (reader) => reader.changeRequest.findMany({ omit: { seenBy: true, solveId: true } }),
  'change-parts': (reader) => reader.changePart.findMany(),
  'settlement-lines': (reader) => reader.settlementLine.findMany(),
  disputes: (reader) => reader.dispute.findMany(),
  'study-runs': (reader) => reader.studyRun.findMany(),
  pools: (reader) => reader.pool.findMany(),
  'pool-entries': (reader) => reader.poolEntry.findMany(),
  'shadow-years': (reader) => reader.shadowYear.findMany(),
  'shadow-year-parts': (reader) => reader.shadowPart.findMany(),
};

/** One archive: workbooks and cases that can be opened again, and every record as JSON. Files are named by ids, which the records explain. */
export async function exportCompany(actor: Actor, language: Language): Promise<FileType> {
  const { app, reader, company } = actor;
  const json = (value: object): Uint8Array => strToU8(`${JSON.stringify(value, null, 1)}\n`);
  const workbook = async (set: 'DATA' | 'DEFINITION' | 'SALES', id: string): Promise<Uint8Array> =>
    Buffer.from((await exportTables(actor, set, id, { format: 'xlsx', language })).base64, 'base64');

  const files: Record<string, Uint8Array> = {
    'company.json': json({ formatVersion: FORMAT_VERSION, id: company.id, name: company.name }),
    'sales.xlsx': await workbook('SALES', company.id),
  };
  for (const { id } of await reader.dataset.findMany()) files[`data/${id}.xlsx`] = await workbook('DATA', id);
  for (const { id } of await reader.cycle.findMany())
    files[`definitions/${id}.xlsx`] = await workbook('DEFINITION', id);
  for (const study of await reader.study.findMany())
    files[`studies/${study.id}.json`] = strToU8(jsonOfCase(study.case));
  for (const [name, read] of Object.entries(RECORDS)) files[`records/${name}.json`] = json(await read(reader));
  await audit(app.db, actor, {
    action: 'exportCompany',
    message: msg("Exported all of the company's data."),
  });
  return {
    name: 'chainplan-export.zip',
    mediaType: 'application/zip',
    base64: Buffer.from(zipSync(files)).toString('base64'),
  };
}
