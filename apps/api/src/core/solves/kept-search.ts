import type { StepOptions, Steps } from '@chainplan/planning';
import { Prisma } from '../../generated/client.js';
import type { Change } from '../cycles/change.js';
import type { Task } from './task.js';

/** The joint solve itself, the baseline behind sellers' refusals, and those that follow each plan's firm periods. */
type Name = 'joint' | 'refusals' | 'afterBaseline' | 'afterProposal';

const PARTS = ['baseline', 'joint', 'groups'] as const;
/** Rounds and groups may take milliseconds each. A finished baseline or joint plan is written at once. */
const EVERY_MS = 2000;

/** Lets a search go on from where the cycle's last one of this name stood, and keeps how far it comes. */
export async function goingOn<Result>(
  task: Task<unknown>,
  name: Name,
  search: (steps: StepOptions) => Promise<Result>,
): Promise<Result> {
  const from = await read(task, name);
  let [latest, written] = [from, from];
  let writing = Promise.resolve();
  const flush = (): Promise<void> =>
    (writing = writing
      .then(async () => {
        const steps = latest;
        if (steps && steps !== written) await write(task, name, steps, written);
        written = steps;
      })
      .catch(task.options.onFault));
  const onStep = (steps: Steps): unknown => {
    const isMilestone = steps.baseline?.found !== latest?.baseline?.found || steps.joint !== latest?.joint;
    latest = steps;
    return isMilestone && flush();
  };
  const timer = setInterval(() => void flush(), EVERY_MS);
  try {
    return await search({ from, onStep });
  } finally {
    clearInterval(timer);
    await flush();
  }
}

/** How long the cycle's baseline took, or 0 if that is not known. */
export async function secondsOfBaseline({ db, solve }: Task<unknown>): Promise<number> {
  const [row] = await db.$queryRaw<{ seconds: number | null }[]>`
    SELECT baseline -> 'seconds' AS seconds FROM "KeptSearch" WHERE "cycleId" = ${solve.cycleId} AND name = 'joint'`;
  return row?.seconds ?? 0;
}

/** For when no solve of the cycle can go on any more. */
export async function forgetSearches({ tx, cycle }: Change): Promise<void> {
  await tx.keptSearch.deleteMany({ where: { cycleId: cycle.id } });
}

async function read({ db, solve: { cycleId } }: Task<unknown>, name: Name): Promise<Steps | undefined> {
  const row = await db.keptSearch.findUnique({ where: { cycleId_name: { cycleId, name } } });
  if (!row) return undefined;
  const { digest, baseline, joint, groups } = row;
  return { of: digest, baseline: baseline ?? undefined, joint: joint ?? undefined, groups: groups ?? undefined };
}

/** Only the parts that are new, and only while this attempt is the solve's latest: two would mix their parts. */
async function write({ db, solve }: Task<unknown>, name: Name, steps: Steps, before?: Steps): Promise<void> {
  const { id, cycleId, attempts } = solve;
  const parts = PARTS.filter((part) => before?.of !== steps.of || steps[part] !== before[part]);
  // Prisma's own statements would copy a large plan several times.
  const news = parts.map(
    (part) => Prisma.sql`"${Prisma.raw(part)}" = ${steps[part] ? JSON.stringify(steps[part]) : null}::jsonb`,
  );
  await db.$transaction(async (tx) => {
    const { count } = await tx.solve.updateMany({ where: { id, status: 'RUNNING', attempts }, data: { attempts } });
    if (count === 0) return;
    await tx.keptSearch.createMany({ data: { cycleId, name, digest: steps.of }, skipDuplicates: true });
    await tx.$executeRaw`
      UPDATE "KeptSearch" SET ${Prisma.join([Prisma.sql`digest = ${steps.of}`, ...news])}
      WHERE "cycleId" = ${cycleId} AND name = ${name}`;
  });
}
