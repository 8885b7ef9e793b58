import { caseTemplate, type Choices, describeFinding, type Finding, readCase, sheetsOfCase } from '@chainplan/sheets';
import { CASE_KINDS, CaseError, type CaseKindName, checkCase, inEachLanguage } from '@chainplan/tables';
import type { Actor } from '../../platform/app/actor.js';
import type { FileType } from '../../platform/graphql/file.js';
import { type Output, spreadsheet } from './exports.js';

export function exportCase(actor: Actor, document: object, output: Output): FileType {
  const checked = checkCase(document);
  return spreadsheet(
    actor,
    checked.name ?? CASE_KINDS[checked.kind].label[output.language],
    sheetsOfCase(checked, output.language),
    output,
  );
}

export function exportCaseTemplate(actor: Actor, kind: CaseKindName, output: Output): FileType {
  return spreadsheet(actor, CASE_KINDS[kind].label[output.language], caseTemplate(kind, output.language), output);
}

export async function openCase(_: Actor, files: { name: string; base64: string }[], choices: Choices): Promise<object> {
  const shown = ({ sheet, cell, asks, ...problem }: Finding): object => ({
    sheet,
    cell,
    asks,
    message: inEachLanguage((language) =>
      describeFinding(cell ? { ...problem, table: undefined, row: undefined } : problem, language),
    ),
  });
  try {
    const reading = await readCase(
      files.map(({ name, base64 }) => ({ name, bytes: Buffer.from(base64, 'base64') })),
      choices,
    );
    return { case: reading.case, problems: [], notes: reading.notes.map(shown) };
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    return { problems: error.problems.map(shown), notes: [] };
  }
}
