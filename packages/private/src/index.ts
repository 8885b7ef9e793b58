export { collaboratePrivately, type PrivateCollaboration } from './collaborate-privately.js';
export { AgentFault } from './coordinator/table.js';
export { CycleRun, type PrivatePlan } from './cycle/cycle-run.js';
export { describeAnswer, describeLocalPlan } from './cycle/describe.js';
export { outlinePlan, planLocally } from './cycle/local-plan.js';
export { MemberAgent, ownSnapshot } from './cycle/member-agent.js';
export { type Agreement, REQUEST, type Request } from './messages.js';
export { whyNotPrivate } from './sharing.js';
export { judgeGain } from './private-gain.js';
