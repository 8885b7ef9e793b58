import type { ChainCase } from '@chainplan/tables';
import type { Breach } from '../breach.js';
import { buildChain } from '../chain/build-chain.js';
import type { Chain, Company, Subject } from '../chain/chain.js';
import { sumOf } from '../numbers.js';
import { type OrderPromise, promisesIn } from '../orders/promises.js';
import type { Decisions, Grid } from '../plan/decisions.js';
import { type Plan, readPlan, rowsOf, type Stamp, writePlan } from '../plan/plan.js';
import { replayPurchases } from './buying.js';
import { replayCommitments } from './commitments.js';
import { replayTransport } from './hauling.js';
import { replayOperations, replayResources } from './making.js';
import { type Observer, Replay } from './replay.js';
import { profitOf, type Statement } from './statements.js';
import { replaySites } from './storing.js';
import { replayLanes, replayMarkets } from './trading.js';

export interface CompanyProfit {
  id: string;
  name: string;
  profit: number;
  statement: Statement;
}

/** A plan with all that follows from it. Money is expected over the scenarios. */
export interface Evaluation {
  /** The sum of the companies' profits. */
  objective: number;
  companies: CompanyProfit[];
  plan: Plan;
  /** Closing stock. */
  stocks: (Stamp & { site: string; item: string; quantity: number })[];
  /** Demand that is lost in a period, or open at its end. */
  unmet: (Stamp & { customer: string; item: string; quantity: number })[];
  /** Only in a case that has any. */
  customerOrders?: OrderPromise[];
}

/** Replays a plan without a solver: what each company earns, and which rules the plan breaks. */
export function evaluatePlan(chainCase: ChainCase, plan: Partial<Plan>): Evaluation & { breaches: Breach[] } {
  const chain = buildChain(chainCase);
  const replay = replayPlan(chain, readPlan(chain, plan));
  return { ...evaluationOf(replay), breaches: replay.breaches };
}

/** Shares no code with the model's rules, so that each checks the other. */
export function replayPlan(chain: Chain, decisions: Decisions, observer?: Observer): Replay {
  const replay = new Replay(chain, decisions, observer);
  for (const when of chain.moments) {
    for (const step of [
      replayOperations,
      replayResources,
      replayPurchases,
      replayLanes,
      replayTransport,
      replayMarkets,
    ])
      step(replay, when);
  }
  for (const scenario of chain.scenarios) for (const step of [replaySites, replayCommitments]) step(replay, scenario);
  checkFirm(replay, chain.operations, decisions.regular);
  checkFirm(replay, chain.operations, decisions.overtime);
  checkFirm(replay, chain.purchases, decisions.purchases);
  checkFirm(replay, chain.lanes, decisions.shipments);
  checkFirm(replay, chain.routes, decisions.trips);
  return replay;
}

function checkFirm<S extends Subject>(replay: Replay, subjects: readonly S[], grid: Grid<S>): void {
  for (const when of replay.chain.decisionPoints.filter(({ moments }) => moments.length > 1)) {
    for (const subject of subjects) {
      const quantities = when.moments.map(({ index }) => grid.get(subject, index));
      replay.within(Math.max(...quantities), Math.min(...quantities), { rule: 'firmPeriod', subject, when });
    }
  }
}

export function chainProfit(replay: Replay): number {
  return profitOfAll(replay, replay.chain.companies);
}

export function profitOfAll({ statements }: Replay, companies: Iterable<Company>): number {
  return sumOf(companies, (company) => profitOf(statements.of(company)));
}

export function evaluationOf(replay: Replay): Evaluation {
  const { chain, statements } = replay;
  return {
    objective: chainProfit(replay),
    companies: chain.companies.map((company) => {
      const statement = statements.of(company);
      return { id: company.id, name: company.name, profit: profitOf(statement), statement };
    }),
    plan: writePlan(chain, replay.decisions),
    stocks: rowsOf(chain, chain.stocks, { quantity: replay.closing }),
    unmet: rowsOf(chain, chain.markets, { quantity: replay.unmet }),
    ...(!!chain.source.customerOrders?.length && { customerOrders: promisesIn(replay) }),
  };
}
