// The entry of a thread that works on files. It has database connections of its own, so no row passes the main thread.
import { Lookup } from '@chainplan/lists';
import { describeFinding } from '@chainplan/sheets';
import { CaseError, inEachLanguage } from '@chainplan/tables';
import { workerData } from 'node:worker_threads';
import 'reflect-metadata';
import { type Actor, actorFor } from '../../platform/app/actor.js';
import type { App } from '../../platform/app/app.js';
import { withUpgrades } from '../../platform/database/codecs.js';
import { openDatabase } from '../../platform/database/database.js';
import { manyBadInputs, Refusal } from '../../platform/refusals/refusal.js';
import type { Reply, FileTask } from '../../platform/threads/file-threads.js';
import { portToParent } from '../../platform/threads/parent.js';
import { applyImport, undoImport } from '../../tools/files/apply-import.js';
import { exportCase, exportCaseTemplate, openCase } from '../../tools/files/case-files.js';
import { exportCompany } from '../../tools/files/export-company.js';
import { exportPlanData, exportTables, spreadsheet } from '../../tools/files/exports.js';
import { previewImport } from '../../tools/files/preview-import.js';
import { editSales } from '../../tools/sales/sales.js';
import { previewStart } from '../../tools/start/preview-start.js';
import { saveStart } from '../../tools/start/save-start.js';
import { STAGES } from './stages.js';
import { UPGRADES } from './stored-json.js';

const WORK = new Lookup<string, (actor: Actor, ...args: never) => unknown>(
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

const start = workerData as Pick<App, 'settings' | 'url' | 'databaseUrl'>;
// This work signs nobody in and subscribes to nothing, so it needs neither `auth` nor `events`.
const app = { ...start, stages: STAGES, db: withUpgrades(openDatabase(start.databaseUrl).db, UPGRADES) } as App;

async function answer({ name, args: [identity, ...args] }: FileTask): Promise<Reply> {
  try {
    return { result: await WORK.of(name)(actorFor(app, identity as Actor), ...(args as never)) };
  } catch (thrown) {
    const error =
      thrown instanceof CaseError
        ? manyBadInputs(
            thrown.problems.map((problem) => ({
              path: [],
              message: inEachLanguage((language) => describeFinding(problem, language)),
            })),
          )
        : thrown;
    return error instanceof Refusal
      ? { refusal: { code: error.code, text: error.text, details: error.details } }
      : { fault: error };
  }
}

const port = portToParent();
port.on('message', async (request: FileTask) => port.postMessage(await answer(request)));
