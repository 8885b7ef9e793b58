// The entry of a thread that works on files. It has database connections of its own, so no row passes the main thread.
import 'reflect-metadata';
import { parentPort, workerData } from 'node:worker_threads';
import { describeFinding } from '@chainplan/sheets';
import { CaseError, inEachLanguage } from '@chainplan/tables';
import { type Actor, actorFor } from '../accounts/actor.js';
import { openDatabase } from '../database/database.js';
import { manyBadInputs, Refusal } from '../graphql/refusal.js';
import { editSales } from '../sales/sales.js';
import type { App } from '../server/app.js';
import { applyImport, undoImport } from './apply-import.js';
import { exportCase, exportCaseTemplate, openCase } from './case-files.js';
import { exportCompany } from './export-company.js';
import { exportTables, spreadsheet } from './exports.js';
import { previewImport } from './preview-import.js';

const WORK = {
  previewImport,
  applyImport,
  undoImport,
  exportTables,
  spreadsheet,
  exportCompany,
  exportCase,
  exportCaseTemplate,
  openCase,
  editSales,
};

export type Work = typeof WORK;
export type Start = Pick<App, 'settings' | 'url' | 'databaseUrl'>;
export interface Request {
  identity: Parameters<typeof actorFor>[1];
  name: keyof Work;
  args: unknown[];
}
export type Reply = { result: unknown } | { refusal: Pick<Refusal, 'code' | 'text' | 'details'> } | { fault: unknown };

const start = workerData as Start;
// This work signs nobody in and subscribes to nothing, so it needs neither `auth` nor `events`.
const app = { ...start, db: openDatabase(start.databaseUrl).db } as App;

async function answer({ identity, name, args }: Request): Promise<Reply> {
  try {
    return {
      result: await (WORK[name] as (actor: Actor, ...args: unknown[]) => unknown)(actorFor(app, identity), ...args),
    };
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

parentPort!.on('message', async (request: Request) => parentPort!.postMessage(await answer(request)));
