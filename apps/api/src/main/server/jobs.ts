import { trackAddressLink } from '../../core/accounts/addresses.js';
import { deadlineJob } from '../../core/cycles/check-deadline.js';
import { jobOf } from '../../core/runs/run.js';
import { solveRun } from '../../core/solves/run-solve.js';
import type { App } from '../../platform/app/app.js';
import { sendMail } from '../../platform/mail/mail.js';
import { doLongJob, type JobTask, type LongJob } from '../../platform/queue/long-job.js';
import type { Jobs } from '../../platform/queue/queue.js';
import type { Crew } from '../../platform/queue/worker.js';
import { expireInvitation, trackInvitation } from '../../stages/chains/invitations.js';
import { splitJob } from '../../stages/exchange/split.js';
import { forecastRun } from '../../tools/forecasts/runs.js';
import { poolRun } from '../../tools/pools/run-pool.js';
import { shadowRun } from '../../tools/shadow/run.js';
import { studyRun } from '../../tools/studies/runs.js';
import { SOLVERS } from './solvers.js';

const LONG_JOBS = {
  solve: (app, { id }) => jobOf(app, solveRun(app, SOLVERS, id, 'solve')),
  spareSolve: (app, { id }) => jobOf(app, solveRun(app, SOLVERS, id, 'spareSolve')),
  helpSplit: (app, { id }) => splitJob(app, id),
  forecast: (app, request) => jobOf(app, forecastRun(app, request)),
  study: (app, { id }) => jobOf(app, studyRun(app, id)),
  pool: (app, { id }) => jobOf(app, poolRun(app, id)),
  shadowYear: (app, { id }) => jobOf(app, shadowRun(app, id)),
  checkDeadline: (app, { cycleId }) => deadlineJob(app, cycleId),
} satisfies { [Name in keyof Jobs]?: (app: App, payload: Jobs[Name]) => object };

const MAIL_TRACKERS = { Invitation: trackInvitation, AddressLink: trackAddressLink };

type LongJobName = keyof typeof LONG_JOBS;

function longJob(app: App, { name, payload }: Omit<JobTask, 'claim'>): LongJob<unknown> {
  return LONG_JOBS[name as LongJobName](app, payload as never) as LongJob<unknown>;
}

/** In the thread that a large job is handed to. */
export function goOnWithJob(app: App, task: JobTask, stopping: AbortSignal): Promise<void> {
  return longJob(app, task).work(task.claim, stopping);
}

/** Each kind of work has places of its own, so that long solves hold up no study, and neither holds up mail or a deadline. */
export function crewsOf(app: App, stopping: AbortSignal): Crew[] {
  const { solves, mail } = app.settings;
  const spare = Math.floor(solves / 2);
  const long = (...names: LongJobName[]): Crew['tasks'] =>
    Object.fromEntries(
      names.map((name) => [
        name,
        (payload: unknown) => doLongJob(app, longJob(app, { name, payload }), { name, payload }, stopping),
      ]),
    );
  const crews: Crew[] = [
    { places: solves - spare, tasks: long('solve') },
    { places: spare, tasks: long('spareSolve', 'helpSplit') },
    { places: solves - spare, tasks: long('forecast', 'study', 'pool') },
    { places: Math.min(solves, 1), tasks: long('shadowYear') },
    { places: 1, tasks: { ...long('checkDeadline'), expireInvitation: ({ id }) => expireInvitation(app, id) } },
    { places: mail ? 2 : 0, tasks: { sendMail: (letter) => sendMail(app, letter, MAIL_TRACKERS) } },
  ];
  return crews.filter(({ places }) => places > 0);
}
