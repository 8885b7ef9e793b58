import {
  type Forecast,
  jointSnapshot,
  outlineOf,
  plannedPosition,
  restOfHorizon,
  type Snapshot,
  type Terms,
} from '@chainplan/cycle';
import { type Evaluation, fromCents, sumOf, toCents, total } from '@chainplan/planning';
import type { CompanyData } from '@chainplan/tables';
import { Agent, type AgentOptions } from '../agent/agent.js';
import { type Account, type Agreement, type Answer, CANNOT, type Request } from '../messages.js';
import { ownCaseOf } from '../parts.js';
import type { SharedQuantity } from '../shared-quantities.js';

/** What a private member plans with: its own data, the terms that it sees, and its partners in outline. */
export function ownSnapshot(
  terms: Terms,
  code: string,
  data: CompanyData,
  consensus: ReadonlyMap<string, Forecast>,
): Snapshot {
  const all = new Map(
    terms.members.map((each) => [each.code, each.code === code ? data : outlineOf(terms, each.code)]),
  );
  return { ...jointSnapshot(terms, all, consensus), outlined: [...all.keys()].filter((other) => other !== code) };
}

/** Those after the baseline, and after one other plan. */
const KEPT_LATER_AGENTS = 2;

/** A member's agent in a cycle. It runs on the member's machine, or on the server for a hosted member. */
export class MemberAgent {
  readonly agent: Agent;
  private readonly later = new Map<string, Agent | undefined>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly code: string,
    private readonly options: AgentOptions = {},
  ) {
    this.agent = new Agent(ownCaseOf(snapshot.chainCase, code), code, options);
  }

  async answer(request: Request): Promise<Answer | Account> {
    if ('account' in request) return this.account(request);
    const { question, after } = request;
    const agent = after ? await this.agentAfter(after.agreement, after.isBaseline) : this.agent;
    return agent ? agent.answer(question) : CANNOT;
  }

  /** What the entries of an answer stand for, and the periods that they count in. */
  async subjectOf(request: Request): Promise<{ shared: readonly SharedQuantity[]; periods: string[] }> {
    const { periods, firmPeriods } = this.snapshot.chainCase;
    const after = 'after' in request && request.after;
    if (!after) return { shared: this.agent.shared, periods };
    const agent = await this.agentAfter(after.agreement, after.isBaseline);
    return { shared: agent?.shared ?? [], periods: periods.slice(firmPeriods) };
  }

  private async account({ account, later }: Extract<Request, { account: object }>): Promise<Account | typeof CANNOT> {
    const [before, after] = [await this.agent.baseline(account.baseline), await this.agent.plan(account.plan)];
    if (!before || !after) return CANNOT;
    const inFirmPeriods = ({ companies }: Evaluation): number =>
      sumOf(
        companies.flatMap(({ statement }) => Object.values(statement)),
        (amounts) => total(amounts.slice(0, this.snapshot.chainCase.firmPeriods)),
      );
    const firmChange = difference(inFirmPeriods(after), inFirmPeriods(before));
    if (!later) return { firmChange, carried: 0 };
    const alone = await (await this.agentAfter(account.baseline, true))?.baseline(later.baseline);
    const together = await (await this.agentAfter(account.plan, false))?.baseline(later.plan);
    return alone && together ? { firmChange, carried: difference(together.objective, alone.objective) } : CANNOT;
  }

  /** The agent for the periods after the firm ones, as a plan leaves them. */
  private async agentAfter(agreement: Agreement, isBaseline: boolean): Promise<Agent | undefined> {
    const { snapshot, code, later } = this;
    const key = JSON.stringify([agreement, isBaseline]);
    if (!later.has(key)) {
      const plan = await (isBaseline ? this.agent.baseline(agreement) : this.agent.plan(agreement));
      const rest = plan && restOfHorizon(snapshot, plannedPosition(snapshot, plan));
      const [oldest] = later.keys();
      if (oldest !== undefined && later.size === KEPT_LATER_AGENTS) later.delete(oldest);
      later.set(key, rest && new Agent(ownCaseOf(rest.chainCase, code), code, { ...this.options, limits: [] }));
    }
    return later.get(key);
  }
}

function difference(amount: number, less: number): number {
  return fromCents(toCents(amount) - toCents(less));
}
