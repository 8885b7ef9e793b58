import { isDeepStrictEqual } from 'node:util';
import { at } from '@chainplan/lists';
import {
  type AnyRow,
  CASE_KINDS,
  CaseError,
  checkCase,
  describeProblem,
  type Field,
  inEachLanguage,
  msg,
  type Problem,
  type SourcingCase,
  type Text,
} from '@chainplan/tables';
import { audit } from '../../core/audit/audit.js';
import { once } from '../../core/cycles/named-steps.js';
import type { Study } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import { announce } from '../../platform/database/events.js';
import { checked } from '../../platform/refusals/checks.js';
import { badInput, found, manyBadInputs, notNow, requireRevision } from '../../platform/refusals/refusal.js';

const MOST_STUDIES = 200;

type Links = NonNullable<Study['links']>;

export async function findStudy({ reader }: Actor, id: string): Promise<Study> {
  return found(await reader.study.findFirst({ where: { id } }));
}

/** Until the transaction ends, nobody else changes the study or its runs. */
export async function lockStudy(tx: Transaction, id: string): Promise<void> {
  await tx.$executeRaw`SELECT FROM "Study" WHERE id = ${id} FOR NO KEY UPDATE`;
}

/** One transaction on a study whose row is locked. Whoever watches the study hears of it. */
export async function changeStudy<Result>(
  actor: Actor,
  id: string,
  change: (tx: Transaction, study: Study) => Promise<Result>,
): Promise<Result> {
  await findStudy(actor, id);
  return actor.app.db.$transaction(async (tx) => {
    await lockStudy(tx, id);
    const result = await change(tx, found(await tx.study.findUnique({ where: { id } })));
    await announce(tx, `solve:${id}`);
    return result;
  });
}

function definitionAt(kind: unknown, problem: Problem): { table?: { label: Text }; field?: Field } {
  const layout = Object.entries(CASE_KINDS).find(([name]) => name === kind)?.[1];
  const table = Object.entries(layout?.tables ?? {}).find(([name]) => name === problem.table)?.[1];
  const field = Object.entries(table?.fields ?? layout?.header ?? {}).find(([name]) => name === problem.field)?.[1];
  // The fields at the top of a case are in a grid of their own.
  return { table: table ?? (field && { label: msg('Settings') }), field };
}

/** The grids take shares in per cent too, so one that is too large is answered in per cent. */
function inPercent(document: AnyRow, problem: Problem): Problem {
  const { table, row = 1, field = '' } = problem;
  const value = (table === undefined ? document : (document[table] as AnyRow[] | undefined)?.[row - 1])?.[field];
  const definition = definitionAt(document['kind'], problem).field;
  if (definition?.type !== 'number' || definition.unit !== 'fraction' || typeof value !== 'number' || value <= 1)
    return problem;
  const percent = +(100 * value).toPrecision(12);
  return {
    ...problem,
    cause: msg('This is {percent}%, and a share is at most 100%. For five per cent, write 5% or 0.05.', { percent }),
  };
}

/** Names a problem's table and field as the grids of this kind of case do. */
export function describe(kind: unknown, problem: Problem): Text {
  const { table, field } = definitionAt(kind, problem);
  return inEachLanguage((language) =>
    describeProblem(
      { ...problem, table: table?.label[language] ?? problem.table, field: field?.label[language] ?? problem.field },
      language,
    ),
  );
}

/** Runs a check of a case, and refuses with each of its problems placed under this argument. */
export function placed<Result>(argument: string, document: AnyRow, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    throw manyBadInputs(
      error.problems.map((problem) => ({
        path: [argument, problem.table, problem.row && problem.row - 1, problem.field].filter(
          (part) => part !== undefined,
        ),
        message: describe(document['kind'], inPercent(document, problem)),
      })),
    );
  }
}

function columnsOf(document: object): { name: string; kind: string; case: SourcingCase } {
  const study = placed('case', document as AnyRow, () => checkCase(document));
  if (study.kind === 'chain') {
    const message = msg('This is a case of a whole chain. A study is of procurement, supplier-risk or make-or-buy.');
    throw badInput({ path: ['case', 'kind'], message });
  }
  const name = checked((checks) => checks.name(study.name ?? CASE_KINDS[study.kind].label.en, ['case', 'name']));
  return { name, kind: study.kind, case: { ...study, name } };
}

/** `given` tells one request for a study that is drawn from data from another. */
export function createStudy(
  actor: Actor,
  document: object,
  requestId?: string | null,
  { given, links }: { given: unknown; links?: Links } = { given: document },
): Promise<Study> {
  const [columns, companyId] = [columnsOf(document), actor.company.id];
  return actor.app.db.$transaction(async (tx) => {
    await tx.$executeRaw`SELECT FROM "Company" WHERE id = ${companyId} FOR NO KEY UPDATE`;
    const ids = await once(tx, actor, requestId, ['createStudy', given], async () => {
      if ((await tx.study.count({ where: { companyId } })) >= MOST_STUDIES) {
        throw notNow(msg('You have {mostStudies} studies. Delete one first.', { mostStudies: MOST_STUDIES }));
      }
      const message = msg('Created the study "{name}".', { name: columns.name });
      await audit(tx, actor, { action: 'createStudy', message });
      return [(await tx.study.create({ data: { ...columns, companyId, links } })).id];
    });
    return found(await tx.study.findUnique({ where: { id: at(ids, 0) } }));
  });
}

export function saveStudy(actor: Actor, id: string, revision: number, document: object): Promise<Study> {
  return changeStudy(actor, id, async (tx, study) => {
    requireRevision(revision, study.revision);
    const saved = await replaceCase(tx, study, document);
    await audit(tx, actor, { action: 'saveStudy', message: msg('Changed the study "{name}".', { name: saved.name }) });
    return saved;
  });
}

/** The study's row must be locked. */
export async function replaceCase(tx: Transaction, study: Study, document: object, links?: Links): Promise<Study> {
  const [{ id, revision }, columns] = [study, columnsOf(document)];
  if (columns.kind !== study.kind) {
    const message = msg('A study keeps its kind. Create another.');
    throw badInput({ path: ['case', 'kind'], message });
  }
  if (isDeepStrictEqual(substanceOf(study.case), substanceOf(columns.case))) {
    const data = { revision: revision + 1, case: columns.case };
    await tx.studyRun.updateMany({ where: { studyId: id, revision }, data });
  }
  return tx.study.update({ where: { id }, data: { ...columns, links, revision: { increment: 1 } } });
}

/** All that an answer depends on, as it is stored. So a corrected name or currency needs no new solve. */
function substanceOf(study: SourcingCase): unknown {
  return JSON.parse(JSON.stringify({ ...study, name: undefined, source: undefined, currency: undefined }));
}

export function deleteStudy(actor: Actor, id: string): Promise<boolean> {
  return changeStudy(actor, id, async (tx, { name }) => {
    await tx.study.delete({ where: { id } });
    const message = msg('Deleted the study "{name}".', { name });
    await audit(tx, actor, { action: 'deleteStudy', message });
    return true;
  });
}
