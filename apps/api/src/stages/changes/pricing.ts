import {
  jointSnapshot,
  linesOf,
  type Move,
  movesOf,
  priceOf,
  runningCase,
  type RunningMember,
  type Snapshot,
  toPayable,
  withOpening,
  withOpeningOf,
  writeMoney,
} from '@chainplan/cycle';
import { at, Lookup, lookupBy, zip } from '@chainplan/lists';
import {
  type ChangeAnswer,
  type ChangeQuestion,
  type Evaluation,
  isNoPlan,
  total,
  planChange,
  sumOf,
  tidy,
} from '@chainplan/planning';
import { msg } from '@chainplan/tables';
import { lastFirmPeriodOf } from '../../core/books/periods.js';
import { changeCycle } from '../../core/cycles/change-cycle.js';
import { type Change, participantOf } from '../../core/cycles/change.js';
import { calendarOf, periodsOf } from '../../core/cycles/horizon.js';
import { once } from '../../core/cycles/named-steps.js';
import { consensusOf, termsOf } from '../../core/cycles/terms.js';
import { countTrial, USUAL_TRIALS } from '../../core/cycles/trials.js';
import { standingLines } from '../../core/plans/standing.js';
import { startSolve } from '../../core/solves/solves.js';
import { type Saving, SolveFailure, type Task } from '../../core/solves/task.js';
import type { Solve } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { Execution, requireOwnPeriodsOpen } from '../execution/execution.js';
import { finishAsExpected } from '../execution/outlook.js';
import { todaysData } from '../execution/today.js';
import { takesOrders } from './change-orders.js';
import type { PricedPromise } from './types.js';
import { readWish, type Wish } from './wish.js';

export interface ChangeInput {
  /** Of the cycle as it runs, on today's data. */
  snapshot: Snapshot;
  question: ChangeQuestion;
  asked: Wish;
  /** Some member's present data could not be used. */
  isOnOldData: boolean;
}

/** Starts the solve that prices a wish. Its answer is an offer that only its author sees. */
export async function priceChange(
  actor: Actor,
  cycleId: string,
  asked: Wish,
  requestId?: string | null,
): Promise<Solve> {
  const ids = await changeCycle(actor, cycleId, (change) =>
    once(change.tx, actor, requestId, ['priceChange', cycleId, asked], async () => {
      requireOwnPeriodsOpen(change);
      const input = await inputFor(change, asked);
      await countTrial(change, change.cycle.mostTrials ?? USUAL_TRIALS);
      return [(await startSolve(change, 'CHANGE', input)).id];
    }),
  );
  return actor.app.db.solve.findUniqueOrThrow({ where: { id: at(ids, 0) } });
}

async function inputFor(change: Change, asked: Wish): Promise<ChangeInput> {
  const { tx, cycle, members, me } = change;
  const [execution, terms] = [await Execution.of(tx, cycle), await termsOf(tx, cycle)];
  const { wish, first } = readWish(change, execution.snapshot, asked);
  const today = await todaysData(change, execution, terms);
  const data = [...today].map(([code, { data: present, approved, opening }]) => {
    const opened = { ...approved.data, ...withOpening(approved.data, approved.opening, opening) };
    return [code, withOpeningOf(present, opened)] as const;
  });
  const { actuals, snapshot: agreed } = execution;
  const orders = execution.allOrders.map((order) => ({
    ...order,
    steps: [...order.steps],
    hasSellerClosed: members.some(({ companyId, closed }) => companyId === order.sellerId && closed),
  }));
  // A carrier that reports a breakdown asks to be priced for what it has cut.
  const hauls = (await execution.transport())
    .hauls()
    .map((haul) => (asked.kind === 'BREAKDOWN' && haul.runner === me.code ? { ...haul, confirmed: null } : haul));
  // What a count finds more or less is known only against all else that the period brings.
  await finishAsExpected(change, execution);
  const running = [...(await standingLines(tx, cycle))].map(([code, lines]): [string, RunningMember] => [
    code,
    {
      lines,
      actuals: actuals.filter(({ member }) => member === code),
      counts: execution.ledgers
        .of(code)
        .filter(({ kind, happened }) => kind === 'COUNT' && happened >= cycle.startPeriod),
    },
  ]);
  const { snapshot, ...plans } = runningCase(
    { ...jointSnapshot(terms, new Map(data), await consensusOf(tx, cycle.id)), outlined: agreed.outlined },
    agreed,
    new Map(running),
    orders,
    (await execution.agreed()).plan,
    hauls,
  );
  const unchanging = members.flatMap(({ code, isPrivate, closed }) => (isPrivate || closed ? code : []));
  return {
    snapshot,
    question: { ...plans, author: me.code, unchanging, from: firstFreePeriod(change, first), wish },
    asked,
    isOnOldData: [...today.values()].some(({ isOld }) => isOld),
  };
}

/** What is over by the calendar does not change, unless the wish itself lies there. */
function firstFreePeriod({ cycle }: Change, wished: string): string {
  const present = calendarOf(cycle).periodAt(new Date());
  return periodsOf(cycle).find((period) => period >= present || period === wished) ?? wished;
}

export async function solveChange({ solve, input, options, report }: Task<ChangeInput>): Promise<Saving> {
  const { snapshot, question, asked } = input;
  report('PLAN');
  const answer = await planChange(snapshot.chainCase, question, options);
  if (isNoPlan(answer)) throw new SolveFailure(answer.message);
  const moves = movesOf(snapshot, answer.before, answer.after);
  if (moves.of(question.author).length === 0)
    throw new SolveFailure(msg('The plan holds as it is, so nothing has to change.'));
  const { currency } = snapshot.chainCase;
  const profits = new Lookup(
    zip(answer.before.companies, answer.after.companies).map(([before, after]) => [
      after.id,
      toPayable(after.profit - before.profit, currency),
    ]),
  );

  return async (change) => {
    const { tx, cycle } = change;
    const author = participantOf(cycle, solve.companyId);
    const changesOrder = ({ line, period }: Move): boolean =>
      takesOrders(line) &&
      (period <= lastFirmPeriodOf(cycle) || (asked.kind !== 'BREAKDOWN' && asked.lineKeys.includes(line.key)));
    const others = change.members
      .filter((member) => member !== author)
      .map(({ code, companyId }) => ({
        companyId,
        moves: moves.of(code),
        profit: profits.of(code),
        mustAccept: moves.of(code).some(changesOrder),
      }))
      .filter((part) => part.moves.length > 0 || part.profit !== 0n);
    const { price, amounts } = priceOf(others, currency);
    const own = moves.of(author.code);
    await tx.changeRequest.create({
      data: {
        ...{
          cycleId: cycle.id,
          solveId: solve.id,
          authorId: author.companyId,
          authorName: author.name,
          seenBy: [author.companyId],
        },
        awaited: others.filter(({ mustAccept }) => mustAccept).length,
        parts: {
          create: [
            {
              companyId: author.companyId,
              amount: writeMoney(-price),
              moves: own,
              mustAccept: true,
              promise: promiseOf(input, own, answer),
            },
            ...zip(others, amounts).map(([part, amount]) => ({
              ...part,
              amount: writeMoney(amount),
              profit: writeMoney(part.profit),
            })),
          ],
        },
      },
    });
    return { ownCost: writeMoney(price) };
  };
}

function promiseOf(
  { snapshot, question, asked, isOnOldData }: ChangeInput,
  moves: readonly Move[],
  { before, after, proven }: ChangeAnswer,
): PricedPromise {
  const lines = lookupBy(linesOf(snapshot, question.author), ({ line }) => line.key);
  const { periods, currency } = snapshot.chainCase;
  const traded = moves.filter(({ line }) => line.kind === 'INBOUND' || line.kind === 'OUTBOUND');
  const invoiced = sumOf(traded, ({ line, period, before, after }) => {
    const { values, factor } = lines.of(line.key);
    return (line.kind === 'INBOUND' ? -1 : 1) * ((after - before) / factor) * at(values, periods.indexOf(period));
  });
  const wantedIn = asked.toPeriod ?? asked.period;
  const granted = sumOf(traded, ({ line, period, before, after }) =>
    asked.lineKeys.includes(line.key) && period === wantedIn ? Math.abs(after - before) : 0,
  );
  const isWhole = asked.kind === 'BREAKDOWN' || granted >= asked.quantity * (1 - 1e-6);
  return {
    ...asked,
    toPeriod: asked.toPeriod ?? null,
    granted: tidy(granted),
    isWhole,
    invoiced: writeMoney(toPayable(invoiced, currency)),
    freight: writeMoney(toPayable(freightIn(after, question.author) - freightIn(before, question.author), currency)),
    proven,
    isOnOldData,
  };
}

function freightIn({ companies }: Evaluation, code: string): number {
  const { freightEarned = [], freightPaid = [], haulage = [] } = lookupBy(companies, ({ id }) => id).of(code).statement;
  return total([...freightEarned, ...freightPaid, ...haulage]);
}
