import { inEachLanguage, type Language, msg, type Text } from './text.js';

/** Where in a case something is. Rows count from 1. */
export interface Location {
  table?: string;
  row?: number;
  field?: string;
}

export interface Problem extends Location {
  cause: Text;
}

const ROW = msg('row');
const FIELD = msg('field');

export function describeProblem({ table, row, field, cause }: Problem, language: Language): string {
  const place = [table, row && `${ROW[language]} ${row}`, field && `${FIELD[language]} ${field}`].filter(Boolean);
  return place.length > 0 ? `${place.join(', ')}: ${cause[language]}` : cause[language];
}

/** Input that cannot be used, with everything that is wrong with it. */
export class CaseError extends Error {
  override readonly name = 'CaseError';
  readonly text: Text;

  constructor(readonly problems: readonly Problem[]) {
    const lines = inEachLanguage((language) =>
      problems.map((problem) => describeProblem(problem, language)).join('\n'),
    );
    super(lines.en);
    this.text = lines;
  }
}
