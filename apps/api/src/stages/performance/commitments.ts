import {
  type Commitment,
  commitmentsOf,
  type Shortfall,
  shortfallOf,
  shortfallsPutOff,
  type Snapshot,
} from '@chainplan/cycle';
import { Lookup, zip } from '@chainplan/lists';
import type { Cents } from '@chainplan/planning';
import { definitionTables, keyOf, msg, rowKey } from '@chainplan/tables';
import type { WholeOrder } from '../../core/books/orders.js';
import { lastFirmPeriodOf, nextStartOf } from '../../core/books/periods.js';
import { type Change, WHOLE_CYCLE, type WholeCycle } from '../../core/cycles/change.js';
import { companyWith, ordersUnder, withRefusals } from '../../core/cycles/commitments.js';
import { calendarOf } from '../../core/cycles/horizon.js';
import { wholeOf } from '../../core/plans/plans.js';
import { definitionStore } from '../../core/tables/store.js';
import type { Transaction } from '../../platform/database/database.js';
import { correctCharges } from './corrections.js';
import type { Charge, Item } from './lines.js';

async function commitmentsIn(tx: Transaction, cycle: WholeCycle): Promise<Commitment[]> {
  if (!(await tx.termCommitments.count({ where: { cycleId: cycle.id } }))) return [];
  return commitmentsOf(await definitionStore.read(tx, cycle.id), calendarOf(cycle));
}

/** The commitments whose last period a cycle closes, on that cycle's terms and by all steps until now. */
export async function commitmentsEndedIn(
  tx: Transaction,
  cycle: WholeCycle,
): Promise<(Shortfall & { charge: Charge })[]> {
  const ended = (await commitmentsIn(tx, cycle)).filter(
    ({ last }) => last >= cycle.startPeriod && last <= lastFirmPeriodOf(cycle),
  );
  const orders = await ordersUnder(tx, cycle, ended);
  return (await withRefusals(tx, cycle, ended)).map((commitment) => {
    const [{ id, key, seller, buyer }, shortfall] = [commitment, shortfallOf(commitment, orders, cycle.chain.currency)];
    const charge = {
      ...{ key: `commitment:${keyOf(key)}`, amount: shortfall.amount },
      ...{ payer: companyWith(cycle, buyer), payee: companyWith(cycle, seller) },
      label: msg('Reserved and not taken, under commitment {id}', { id }),
      correction: msg('Correction to cycle {cycle}: reserved and not taken, under commitment {id}', {
        cycle: cycle.number,
        id,
      }),
    };
    return { ...shortfall, charge };
  });
}

/** What the steps since the last settlement change in the shortfalls of spans that had ended. */
export async function commitmentCorrections({ tx, cycle }: Change, orders: readonly WholeOrder[]): Promise<Item[]> {
  const { chainId, number } = cycle;
  const touched = orders.filter(({ steps }) => steps.some(({ settledIn }) => settledIn === number));
  const since = touched.reduce((least, { cycleNumber }) => Math.min(least, cycleNumber), number);
  const earlier = await tx.cycle.findMany({
    where: { chainId, number: { gte: since, lt: number }, commitments: { some: {} } },
    include: WHOLE_CYCLE,
    orderBy: { number: 'asc' },
  });
  const items = [];
  for (const settled of earlier) {
    const charges = (await commitmentsEndedIn(tx, settled)).map(({ charge }) => charge);
    items.push(...(await correctCharges(tx, settled, number, charges)));
  }
  return items;
}

/** By member's code: the part of a plan's firm profit that is the shortfall of a span that goes on. */
export async function putOffIn(
  { tx, cycle }: Change,
  { chainCase }: Snapshot,
  planId: string,
): Promise<Lookup<string, Cents>> {
  const commitments = cycle.firmPeriods < cycle.horizon ? [] : await commitmentsIn(tx, cycle);
  const goingOn = commitments.filter(({ last }) => last > lastFirmPeriodOf(cycle));
  const codes = chainCase.companies.map(({ id }) => id);
  if (goingOn.length === 0) return new Lookup(codes.map((code) => [code, 0n]));
  return new Lookup(zip(codes, shortfallsPutOff(chainCase, (await wholeOf(tx, planId)).evaluation.plan, goingOn)));
}

/** The next cycle's definition lacks those that are over. */
export async function dropEndedCommitments({ tx, cycle }: Change, nextId: string): Promise<void> {
  const over = (await commitmentsIn(tx, cycle)).filter(({ last }) => last < nextStartOf(cycle));
  const keys = over.map((commitment) => rowKey(definitionTables.commitments, { ...commitment }));
  await definitionStore.write(tx, nextId, 'commitments', [], keys);
}
