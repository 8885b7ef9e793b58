import { checkDeadline } from '../../core/cycles/check-deadline.js';
import { runSolve } from '../../core/solves/run-solve.js';
import type { App } from '../../platform/app/app.js';
import { sendMail } from '../../platform/mail/mail.js';
import type { Crew } from '../../platform/queue/worker.js';
import { expireInvitation } from '../../stages/chains/invitations.js';
import { helpSplit } from '../../stages/exchange/split.js';
import { runForecast } from '../../tools/forecasts/runs.js';
import { runPool } from '../../tools/pools/run-pool.js';
import { runStudy } from '../../tools/studies/runs.js';
import { SOLVERS } from './solvers.js';

/** Each kind of work has places of its own, so that long solves hold up no study, and neither holds up mail or a deadline. */
export function crewsOf(app: App, stopping: AbortSignal): Crew[] {
  const { solves, mail } = app.settings;
  const spare = Math.floor(solves / 2);
  const crews: Crew[] = [
    { places: solves - spare, tasks: { solve: ({ id }) => runSolve(app, SOLVERS, id, 'solve', stopping) } },
    {
      places: spare,
      tasks: {
        spareSolve: ({ id }) => runSolve(app, SOLVERS, id, 'spareSolve', stopping),
        helpSplit: ({ id }) => helpSplit(app, id, stopping),
      },
    },
    {
      places: solves - spare,
      tasks: {
        forecast: (job) => runForecast(app, job, stopping),
        study: ({ id }) => runStudy(app, id, stopping),
        pool: ({ id }) => runPool(app, id, stopping),
      },
    },
    {
      places: 1,
      tasks: {
        checkDeadline: ({ cycleId }) => checkDeadline(app, cycleId),
        expireInvitation: ({ id }) => expireInvitation(app, id),
      },
    },
    { places: mail ? 2 : 0, tasks: { sendMail: (letter) => sendMail(app, letter) } },
  ];
  return crews.filter(({ places }) => places > 0);
}
