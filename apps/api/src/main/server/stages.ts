import type { Stages } from '../../core/cycles/transition.js';
import { raiseOverdue } from '../../core/exceptions/overdue.js';
import { cancelSolves } from '../../core/solves/solves.js';
import { answersToDeals } from '../../stages/deals/overdue.js';
import { END_OF_DEFINITION } from '../../stages/definition/transition.js';
import { END_OF_EXCHANGE } from '../../stages/exchange/transition.js';
import { openExecution } from '../../stages/execution/open-execution.js';
import { END_OF_EXECUTION } from '../../stages/execution/transition.js';
import { END_OF_LOCAL_PLAN } from '../../stages/local-plan/transition.js';
import { END_OF_NEGOTIATION } from '../../stages/negotiation/transition.js';
import { reportResults } from '../../stages/performance/report-results.js';
import { END_OF_PERFORMANCE } from '../../stages/performance/transition.js';
import { dropFromPools } from '../../tools/pools/leave.js';
import { goOnIfWaiting, stopForLeaver } from '../../tools/shadow/steps.js';

/** A stage says when it ends. Where the next one has to be opened, that is joined to it here. */
export const STAGES: Stages = {
  transitions: {
    DEFINITION: END_OF_DEFINITION,
    LOCAL_PLAN: END_OF_LOCAL_PLAN,
    EXCHANGE: END_OF_EXCHANGE,
    NEGOTIATION: { ...END_OF_NEGOTIATION, effect: openExecution },
    EXECUTION: { ...END_OF_EXECUTION, effect: reportResults },
    PERFORMANCE: END_OF_PERFORMANCE,
  },
  // A solve belongs to its stage.
  onLeaving: cancelSolves,
  async onDropping(change, companyId) {
    await dropFromPools(change, companyId);
    await stopForLeaver(change);
  },
  onApproval: goOnIfWaiting,
  onOverdue: async (change) => raiseOverdue(change, await answersToDeals(change)),
};
