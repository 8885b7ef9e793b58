import {
  type Actual,
  type Books,
  closingMovements,
  EMPTY_OPENING,
  flowOf,
  type Movement,
  onOrdersIn,
  type Opening,
  type Records,
  replayBooks,
  type Replayed,
  type Snapshot,
  type Trade,
} from '@chainplan/cycle';
import { Lookup, zip } from '@chainplan/lists';
import type { Evaluation } from '@chainplan/planning';
import { type CompanyData, msg } from '@chainplan/tables';
import { ledgersOf } from '../../core/books/ledger.js';
import { openingAt } from '../../core/books/openings.js';
import { findLaneOrders, ordersIn, type WholeOrder } from '../../core/books/orders.js';
import { findSupplierOrders } from '../../core/books/supplier-orders.js';
import { type Change, participantOf, type WholeCycle } from '../../core/cycles/change.js';
import { inputOf, snapshotOf, wholeOf } from '../../core/plans/plans.js';
import { agreedPlanIdOf } from '../../core/plans/standing.js';
import type { Participant } from '../../generated/client.js';
import type { Transaction } from '../../platform/database/database.js';
import { notNow } from '../../platform/refusals/refusal.js';
import type { LocalInput } from '../local-plan/local-plan.js';
import { entriesOfStep, type NewStep, stepOn } from '../orders/step-writer.js';
import { Transport } from '../trips/transport.js';

export function requireOwnPeriodsOpen(change: Change): void {
  change.requireStage('EXECUTION');
  if (change.me.closed) throw notNow(msg('Your company has closed these periods.'));
}

/** The data behind a member's approved plan, and the opening that its books had written into that. */
export interface Approved {
  data: CompanyData;
  opening: Opening;
  datasetId: string | null;
}

/** Everything recorded in a cycle, by all members. What is set here is not saved, so it can also hold what is expected. */
export class Execution {
  private constructor(
    private readonly tx: Transaction,
    readonly cycle: WholeCycle,
    readonly snapshot: Snapshot,
    public actuals: Actual[],
    /** On lanes. */
    readonly orders: WholeOrder[],
    readonly supplierOrders: WholeOrder[],
    /** By member's code. */
    readonly ledgers: Lookup<string, Movement[]>,
  ) {}

  static async of(tx: Transaction, cycle: WholeCycle): Promise<Execution> {
    const { id: cycleId, chainId, startPeriod, participants } = cycle;
    const actuals = await tx.actual.findMany({ where: { cycleId } });
    const ids = participants.map(({ companyId }) => companyId);
    const ledgers = await ledgersOf(tx, chainId, ids, startPeriod);
    return new Execution(
      tx,
      cycle,
      await snapshotOf(tx, cycleId),
      actuals.map((actual) => ({ ...actual, member: participantOf(cycle, actual.companyId).code })),
      await findLaneOrders(tx, ordersIn(cycle)),
      await findSupplierOrders(tx, ordersIn(cycle)),
      new Lookup(participants.map(({ code, companyId }) => [code, ledgers.of(companyId)])),
    );
  }

  /** All whose goods travel. */
  get allOrders(): WholeOrder[] {
    return [...this.orders, ...this.supplierOrders];
  }

  /** Takes a step on an order here, with its entries in the members' ledgers. */
  expect(order: WholeOrder, expected: NewStep): void {
    const { cycle } = this;
    const step = stepOn(cycle, order, expected);
    order.steps.push(step);
    for (const entry of entriesOfStep(cycle, order, step)) {
      const code = this.codeOf(entry.companyId);
      if (code !== null) this.ledgers.of(code).push(entry);
    }
  }

  async agreed(): Promise<Evaluation> {
    return (await wholeOf(this.tx, agreedPlanIdOf(this.cycle))).evaluation;
  }

  async approved(member: Participant): Promise<Approved> {
    const { data, opening, source } = await inputOf<LocalInput>(this.tx, { id: member.approvedPlanId ?? '' });
    return { data, opening: opening ?? this.openingAsBooked(member), datasetId: source.datasetId };
  }

  /** For a plan that was approved before the ledger existed. */
  private openingAsBooked({ code, companyId, isPrivate }: Participant): Opening {
    if (isPrivate) return EMPTY_OPENING;
    const start = this.cycle.startPeriod;
    const broughtForward = this.ledgers.of(code).filter(({ kind, happened }) => kind === 'OPENING' && happened < start);
    const orders = this.orders.map((order) => ({
      ...order,
      steps: order.steps.filter(({ booked }) => booked < start),
    }));
    return openingAt(this.cycle, start, companyId, broughtForward, orders);
  }

  async recordsOf(member: Participant): Promise<Records> {
    const { data, opening } = await this.approved(member);
    return {
      actuals: this.actuals.filter((actual) => actual.member === member.code),
      onOrders: onOrdersIn(data, opening),
      ledger: this.ledgers.of(member.code),
    };
  }

  /** Closes a member's periods here, with these figures beside those that it has recorded. Returns the new entries. */
  close({ code }: Participant, records: Records, further: Records['actuals']): Movement[] {
    const movements = closingMovements(this.snapshot, code, { ...records, actuals: [...records.actuals, ...further] });
    this.actuals = [...this.actuals, ...further.map((actual) => ({ ...actual, member: code }))];
    this.ledgers.set(code, [...records.ledger, ...movements]);
    return movements;
  }

  transport(): Promise<Transport> {
    return Transport.of(this.tx, this.cycle, this);
  }

  async replay(earlierFreight?: Books['earlierFreight']): Promise<Replayed> {
    const [{ snapshot, actuals, ledgers }, agreed] = [this, await this.agreed()];
    const books: Books = {
      actuals,
      ledgers,
      trades: this.orders.flatMap((order) => this.tradesOf(order)),
      refunds: this.refunds(),
      hauls: (await this.transport()).hauls(),
      earlierFreight,
    };
    return withOutlinesAsAgreed(snapshot, agreed, replayBooks(snapshot, agreed.plan, books));
  }

  private codeOf(id: string): string | null {
    return this.cycle.participants.find(({ companyId }) => companyId === id)?.code ?? null;
  }

  private refunds(): Books['refunds'] {
    return this.supplierOrders
      .flatMap((order) => this.tradesOf(order))
      .flatMap(({ buyer, period, credited, unitValue }) =>
        buyer === null ? [] : { member: buyer, period, amount: credited * unitValue },
      );
  }

  private tradesOf({ steps, lineKey, unitValue, sellerId, buyerId }: WholeOrder): Trade[] {
    return steps.flatMap((step) => {
      const flow = flowOf(step, steps);
      if (!flow || flow.kind === 'RECEIPT' || flow.kind === 'RETURN') return [];
      const [dispatched, credited] = flow.kind === 'DISPATCH' ? [flow.quantity, 0] : [0, flow.quantity];
      return {
        lineKey,
        seller: this.codeOf(sellerId),
        buyer: this.codeOf(buyerId),
        period: flow.period,
        dispatched,
        credited,
        unitValue,
      };
    });
  }
}

/** A private member's stock and costs are not known here. So its books cannot fall short, and its profit counts as planned. */
function withOutlinesAsAgreed({ outlined = [] }: Snapshot, agreed: Evaluation, replayed: Replayed): Replayed {
  const { evaluation, shortfalls } = replayed;
  const companies = zip(evaluation.companies, agreed.companies).map(([actual, planned]) =>
    outlined.includes(actual.id) ? planned : actual,
  );
  return {
    ...replayed,
    evaluation: { ...evaluation, companies },
    shortfalls: shortfalls.filter(({ companies }) => !companies.some((id) => outlined.includes(id))),
  };
}
