import type { Actor } from './actor.js';

/** Calls a function in a file thread, for the same actor. It must be one of those that the thread's script lists. */
export function inThread<Args extends unknown[], Result>(
  { app, id, name, roles, company }: Actor,
  work: (actor: Actor, ...args: Args) => Result,
  ...args: Args
): Promise<Awaited<Result>> {
  const identity = { id, name, roles, company };
  return app.fileThreads.run({ name: work.name, args: [identity, ...args] }) as Promise<Awaited<Result>>;
}
