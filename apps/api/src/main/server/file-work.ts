import { Lookup } from '@chainplan/lists';
import { type Actor, actorFor } from '../../platform/app/actor.js';
import type { App } from '../../platform/app/app.js';
import { type FileTask, inThread } from '../../platform/app/in-thread.js';
import { applyImport, undoImport } from '../../tools/files/apply-import.js';
import { exportCase, exportCaseTemplate, openCase } from '../../tools/files/case-files.js';
import { exportCompany } from '../../tools/files/export-company.js';
import { exportPlanData, exportTables, spreadsheet } from '../../tools/files/exports.js';
import { previewImport } from '../../tools/files/preview-import.js';
import { editSales } from '../../tools/sales/sales.js';
import { previewStart } from '../../tools/start/preview-start.js';
import { saveStart } from '../../tools/start/save-start.js';

const WORK = new Lookup<string, (actor: Actor, ...args: never[]) => unknown>(
  Object.entries({
    previewImport,
    applyImport,
    undoImport,
    exportTables,
    exportPlanData,
    spreadsheet,
    exportCompany,
    exportCase,
    exportCaseTemplate,
    openCase,
    editSales,
    previewStart,
    saveStart,
  }),
);

/** In the thread that `inThread` has called. */
export function workOnFiles(app: App, { name, identity, args }: FileTask): Promise<unknown> {
  return inThread(actorFor(app, identity), WORK.of(name), ...(args as never[]));
}
