import { describeFinding } from '@chainplan/sheets';
import { CaseError, inEachLanguage, msg } from '@chainplan/tables';
import { manyBadInputs, Refusal } from '../refusals/refusal.js';
import { ThreadLost } from '../threads/threads.js';
import { type Actor, type Identity, identityOf } from './actor.js';

export interface FileTask {
  /** Of the function to call. */
  name: string;
  identity: Identity;
  args: unknown[];
}

const TOO_LARGE = new Refusal(
  'BAD_INPUT',
  msg('This needs more memory than one request may use. Split the data, and send it in parts.'),
);

/** Calls a function in a thread, for the same actor: in this one, if it is one. It must be in `main/server/file-work.ts`. */
export async function inThread<Args extends unknown[], Result>(
  actor: Actor,
  work: (actor: Actor, ...args: Args) => Result,
  ...args: Args
): Promise<Awaited<Result>> {
  const { threads } = actor.app;
  try {
    if (!threads) return await work(actor, ...args);
    const task: FileTask = { name: work.name, identity: identityOf(actor), args };
    return (await threads.run('file', task)) as Awaited<Result>;
  } catch (error) {
    if (error instanceof ThreadLost && error.isOutOfMemory) throw TOO_LARGE;
    throw error instanceof CaseError ? refusalOf(error) : error;
  }
}

function refusalOf({ problems }: CaseError): Refusal {
  return manyBadInputs(
    problems.map((problem) => ({
      path: [],
      message: inEachLanguage((language) => describeFinding(problem, language)),
    })),
  );
}
