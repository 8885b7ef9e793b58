import { inEachLanguage, type Language, msg, type Text } from '@chainplan/tables';
import { GraphQLError } from 'graphql';

export type RefusalCode =
  | 'UNAUTHENTICATED'
  | 'CODE_NEEDED'
  | 'FORBIDDEN'
  | 'NOT_FOUND'
  | 'BAD_INPUT'
  | 'STALE'
  | 'NOT_NOW'
  | 'RATE_LIMITED'
  | 'INTERNAL';

/** From an argument's name down to the value at fault. */
export type Path = readonly (string | number)[];

export interface InputProblem {
  path: Path;
  message: Text;
}

interface Details {
  problems?: readonly InputProblem[];
  /** The members from which something is still needed. */
  awaited?: readonly { code: string; name: string }[];
}

const MOST_PROBLEMS_IN_MESSAGE = 3;

/** An answer of "no" that is safe to show. Any other error is a fault, and the caller learns nothing of it. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly code: RefusalCode,
    readonly text: Text,
    readonly details: Details = {},
  ) {
    super(text.en);
  }

  toGraphQL(language: Language): GraphQLError {
    const { problems, awaited } = this.details;
    const extensions = {
      code: this.code,
      ...(problems && { problems: problems.map(({ path, message }) => ({ path, message: message[language] })) }),
      ...(awaited && { awaited: awaited.map(({ code, name }) => ({ code, name })) }),
    };
    return new GraphQLError(this.text[language], { extensions });
  }
}

/** The one answer for what does not exist and for what is someone else's. */
export function found<Thing>(thing: Thing | null | undefined): Thing {
  if (thing === null || thing === undefined)
    throw new Refusal('NOT_FOUND', msg('There is no such thing, or it is not yours to see.'));
  return thing;
}

export function notNow(reason: Text, details?: Details): Refusal {
  return new Refusal('NOT_NOW', reason, details);
}

export function badInput(...problems: InputProblem[]): Refusal {
  return manyBadInputs(problems);
}

export function manyBadInputs(problems: readonly InputProblem[]): Refusal {
  const more = problems.length - MOST_PROBLEMS_IN_MESSAGE;
  const rest = more > 0 ? msg(' And {more} more.', { more }) : inEachLanguage(() => '');
  const summary = inEachLanguage(
    (language) =>
      problems
        .slice(0, MOST_PROBLEMS_IN_MESSAGE)
        .map(({ message }) => message[language])
        .join(' ') + rest[language],
  );
  return new Refusal('BAD_INPUT', summary, { problems });
}

/** Refuses an edit that was made on an older revision than the present one. */
export function requireRevision(given: number, present: number): void {
  if (given === present) return;
  throw new Refusal('STALE', msg('This was changed after you loaded it. Load it again, and redo your step.'));
}
