import type { AgentBrief } from '@chainplan/api';
import { reasonsFor, type Snapshot } from '@chainplan/cycle';
import type { NoPlan } from '@chainplan/planning';
import { describeAnswer, describeLocalPlan, MemberAgent, ownSnapshot, planLocally, REQUEST } from '@chainplan/private';
import type { Choices } from '@chainplan/sheets';
import { msg } from '@chainplan/tables';
import { warn } from '../commands/reading.js';
import { money } from '../output/format.js';
import type { Folder } from './folder.js';
import { AgentError, type Server, type Turn } from './server.js';
import { readWorkbook } from './workbook.js';

/** While it works on an answer, the agent says this often that it is still there. */
const BEAT_MS = 10_000;

interface Setting {
  server: Server;
  folder: Folder;
  cycleId: string;
  workbook: string;
  choices: Choices;
  say: (news: string) => void;
}

/** An agent's part in one cycle, from its local plan to the plan that is agreed. */
export class Attendance {
  private seat?: { snapshot: Snapshot; code: string; member: MemberAgent };
  private stage?: string;
  private readonly written = new Set<string>();

  constructor(private readonly setting: Setting) {}

  async run(): Promise<void> {
    const { server, cycleId } = this.setting;
    let knows: string | undefined;
    let reply: Parameters<Server['turn']>[2];
    for (;;) {
      const turn = await server.turn(cycleId, knows, reply);
      reply = undefined;
      const beat = setInterval(() => void server.turn(cycleId).catch(() => undefined), BEAT_MS);
      try {
        if (turn.state !== knows && (await this.follow(await server.brief(cycleId)))) return;
        knows = turn.state;
        if (turn.questionId) reply = { questionId: turn.questionId, answer: await this.answer(turn) };
      } finally {
        clearInterval(beat);
      }
    }
  }

  /** Does what the cycle's state calls for. Returns whether the agent's work in it is done. */
  private async follow(brief: AgentBrief): Promise<boolean> {
    const { folder, say } = this.setting;
    const { stage, code, plans, consensus, approvedPlanId } = brief;
    const hasJustStarted = this.stage === undefined;
    if (stage !== this.stage) say(`The cycle is at the stage ${stage.toLowerCase().replace('_', ' ')}.`);
    this.stage = stage;
    this.seat = undefined;
    // Proposals that are set aside are numbered anew.
    if (plans.length === 0) this.written.clear();
    if (stage === 'LOCAL_PLAN' && (hasJustStarted || approvedPlanId === null)) await this.planAlone(brief);
    if (stage === 'DEFINITION' || stage === 'LOCAL_PLAN') return false;

    const { approved } = folder;
    if (!approved || (approved.planId ?? approvedPlanId) !== approvedPlanId)
      throw new AgentError(
        `${folder.path} does not hold the data that your local plan was made from. Give the --folder that does, or reopen the local plans.`,
      );
    const forecasts = new Map(consensus);
    if (!approved.terms.markets.every(({ id }) => forecasts.has(id))) return false;
    const snapshot = ownSnapshot(approved.terms, code, approved.data, forecasts);
    const member = new MemberAgent(snapshot, code);
    this.seat = { snapshot, code, member };
    for (const { name, agreement } of plans.flatMap((plan) =>
      plan.isAgreed ? [plan, { ...plan, name: 'agreed' }] : plan,
    )) {
      if (this.written.has(name)) continue;
      if (!/^[a-z]+(-\d+)?$/.test(name) || name === 'approved')
        throw new AgentError('The server sent a plan that cannot be read.');
      const plan = await member.agent.plan(agreement);
      if (!plan) throw new AgentError(`Your data cannot carry out the plan "${name}". Was ${folder.path} changed?`);
      const profit = folder.writePlan(name, snapshot, code, plan);
      say(`Wrote ${name}.xlsx: a profit of ${money(Number(profit))} before compensation.`);
      this.written.add(name);
    }
    return this.written.has('agreed');
  }

  private async planAlone(brief: AgentBrief): Promise<void> {
    const { server, folder, cycleId, workbook, choices, say } = this.setting;
    const { terms, code, revision } = brief;
    const { data, warnings } = await readWorkbook(workbook, choices, brief);
    warn(warnings);
    const local = await planLocally(terms, code, data, {});
    if ('noPlan' in local) throw new AgentError(whyNot(local.snapshot, code, local.noPlan), 'NO_PLAN');
    const before = folder.approved;
    folder.keep({ terms, data });
    folder.log(describeLocalPlan(terms, code, local.snapshot, local.sent));
    try {
      folder.keep({ terms, data, planId: await server.approve(cycleId, revision, local.sent) });
    } catch (error) {
      if (!(error instanceof AgentError && (error.code === 'NOT_NOW' || error.code === 'STALE'))) throw error;
      // The cycle has moved on meanwhile, and may have done so with the plan that was approved before.
      if (before?.planId === (await server.brief(cycleId)).approvedPlanId) folder.keep(before);
      return;
    }
    const profit = folder.writePlan('local-plan', local.snapshot, code, local.evaluation);
    say(`Wrote local-plan.xlsx, and approved it: a profit of ${money(Number(profit))}.`);
  }

  private async answer({ request: sent }: Turn): Promise<object> {
    const { data: request } = REQUEST.safeParse(sent);
    const unfit = new AgentError('The server sent a question that does not fit this agent. Are both of one version?');
    if (!request || !this.seat) throw unfit;
    const { member, snapshot, code } = this.seat;
    const answer = await member.answer(request).catch((error: unknown) => {
      throw error instanceof RangeError ? unfit : error;
    });
    const { reasons } = member.agent;
    if ('cannot' in answer && 'question' in request && request.question.ask === 'order' && !request.after && reasons) {
      const message = msg('You have no feasible plan with what partners confirm.');
      this.setting.say(whyNot(snapshot, code, { status: 'infeasible', message, ...reasons }));
    }
    this.setting.folder.log(await describeAnswer(member, request, answer));
    return answer;
  }
}

/** It is shown here, and never sent. */
function whyNot(snapshot: Snapshot, code: string, noPlan: NoPlan): string {
  const { reasons } = reasonsFor(snapshot, code, noPlan, true);
  return [noPlan.message.en, ...reasons.map(({ en }) => `  ${en}`)].join('\n');
}
