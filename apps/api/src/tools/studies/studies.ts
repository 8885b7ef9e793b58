import {
  CASE_KINDS,
  CaseError,
  checkCase,
  describeProblem,
  inEachLanguage,
  msg,
  type Problem,
  type SourcingCase,
  type Text,
} from '@chainplan/tables';
import { audit } from '../../core/audit/audit.js';
import type { Study } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import { announce } from '../../platform/database/events.js';
import { checked } from '../../platform/refusals/checks.js';
import { badInput, found, manyBadInputs, notNow, requireRevision } from '../../platform/refusals/refusal.js';

const MOST_STUDIES = 200;

export async function findStudy({ reader }: Actor, id: string): Promise<Study> {
  return found(await reader.study.findFirst({ where: { id } }));
}

/** One transaction on a study whose row is locked. Whoever watches the study hears of it. */
export async function changeStudy<Result>(
  actor: Actor,
  id: string,
  change: (tx: Transaction, study: Study) => Promise<Result>,
): Promise<Result> {
  await findStudy(actor, id);
  return actor.app.db.$transaction(async (tx) => {
    await tx.$executeRaw`SELECT FROM "Study" WHERE id = ${id} FOR NO KEY UPDATE`;
    const result = await change(tx, found(await tx.study.findUnique({ where: { id } })));
    await announce(tx, `solve:${id}`);
    return result;
  });
}

/** Names a problem's table and field as the grids of this kind of case do. */
export function describe(kind: unknown, problem: Problem): Text {
  const layout = Object.entries(CASE_KINDS).find(([name]) => name === kind)?.[1];
  const table = Object.entries(layout?.tables ?? {}).find(([name]) => name === problem.table)?.[1];
  const field = Object.entries(table?.fields ?? layout?.header ?? {}).find(([name]) => name === problem.field)?.[1];
  return inEachLanguage((language) =>
    describeProblem(
      { ...problem, table: table?.label[language] ?? problem.table, field: field?.label[language] ?? problem.field },
      language,
    ),
  );
}

/** Runs a check of a case, and refuses with each of its problems placed under this argument. */
export function placed<Result>(argument: string, { kind }: { kind?: unknown }, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    throw manyBadInputs(
      error.problems.map((problem) => ({
        path: [argument, problem.table, problem.row && problem.row - 1, problem.field].filter(
          (part) => part !== undefined,
        ),
        message: describe(kind, problem),
      })),
    );
  }
}

function columnsOf(document: object): { name: string; kind: string; case: SourcingCase } {
  const study = placed('case', document, () => checkCase(document));
  if (study.kind === 'chain') {
    const message = msg('This is a case of a whole chain. A study is of procurement, supplier-risk or make-or-buy.');
    throw badInput({ path: ['case', 'kind'], message });
  }
  const name = checked((checks) => checks.name(study.name ?? CASE_KINDS[study.kind].label.en, ['case', 'name']));
  return { name, kind: study.kind, case: { ...study, name } };
}

export function createStudy(actor: Actor, document: object): Promise<Study> {
  const [columns, companyId] = [columnsOf(document), actor.company.id];
  return actor.app.db.$transaction(async (tx) => {
    if ((await tx.study.count({ where: { companyId } })) >= MOST_STUDIES) {
      throw notNow(msg('You have {mostStudies} studies. Delete one first.', { mostStudies: MOST_STUDIES }));
    }
    const message = msg('Created the study "{name}".', { name: columns.name });
    await audit(tx, actor, { action: 'createStudy', message });
    return tx.study.create({ data: { ...columns, companyId } });
  });
}

export function saveStudy(actor: Actor, id: string, revision: number, document: object): Promise<Study> {
  return changeStudy(actor, id, async (tx, study) => {
    requireRevision(revision, study.revision);
    const columns = columnsOf(document);
    if (columns.kind !== study.kind) {
      const message = msg('A study keeps its kind. Create another.');
      throw badInput({ path: ['case', 'kind'], message });
    }
    const message = msg('Changed the study "{name}".', { name: columns.name });
    await audit(tx, actor, { action: 'saveStudy', message });
    return tx.study.update({ where: { id }, data: { ...columns, revision: { increment: 1 } } });
  });
}

export function deleteStudy(actor: Actor, id: string): Promise<boolean> {
  return changeStudy(actor, id, async (tx, { name }) => {
    await tx.study.delete({ where: { id } });
    const message = msg('Deleted the study "{name}".', { name });
    await audit(tx, actor, { action: 'deleteStudy', message });
    return true;
  });
}
