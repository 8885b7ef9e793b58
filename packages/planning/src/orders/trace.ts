import { at, lookupBy, obtain } from '@chainplan/lists';
import { type ChainCase, msg, type Text } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import type { Company, Operation, Subject } from '../chain/chain.js';
import type { Timing } from '../days/steps.js';
import type { OrderDates } from '../days/timetable.js';
import { replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import type { PlanOptions } from '../find-plan.js';
import { finder, type Plan, readPlan } from '../plan/plan.js';
import { type Hindrance, HINDRANCES } from './hindrances.js';
import { isOnTime } from './open.js';
import { type Link, type Peg, Pegging } from './pegging.js';
import { type OrderPromise, promisesIn } from './promises.js';
import { whyLate } from './why-late.js';

export const STEP_KINDS = {
  delivery: msg('Delivery'),
  stock: msg('Opening stock'),
  receipt: msg('Goods already on their way'),
  purchase: msg('Purchase'),
  production: msg('Production'),
  transfer: msg('Transfer'),
  partner: msg("Partner's shipment"),
} as const satisfies Record<Peg['kind'], Text>;

/** A link in the way of an order's goods. Those that it waits for follow it, one deeper. */
export interface TraceStep extends Pick<Peg, 'depth' | 'kind'> {
  /** The key of its row in the case, and what a person calls that. */
  at: Subject['ids'];
  place: string;
  item: string;
  /** These three are null where the plan has nothing on the link for the order. */
  quantity: number | null;
  /** When it is ordered, started or sent, and when it is there: dates where the plan's rows have them, or else periods. */
  start: string | null;
  end: string | null;
  isCause: boolean;
}

export interface OrderTrace {
  steps: TraceStep[];
  /** Without those that are not orders it would be on time, and so it would without those that are. */
  causes: { kind: Hindrance['kind']; at: Subject['ids']; place: string }[];
  /** Why a late order has no causes. */
  note: Text | null;
}

export function describeHindrance(kind: Hindrance['kind'], place: string): Text {
  return HINDRANCES[kind](place);
}

const OVERDUE = msg('It was overdue when the plan began.');
const LATER_IN_PERIOD = msg(
  'Its goods come in the period in which it is due, but after its due date. To have them sooner, make it due in the period before, or plan by day.',
);
const UNKNOWN = msg('The search ended before it knew what holds this order up.');
const NOTHING = msg(
  'Nothing stands in its way but the choices of this plan: a bound, a time limit or an order that it keeps.',
);

/** Says what the orders of a plan wait for. A `listener` hears of nothing beyond a partner's shipment. */
export class OrderTracer {
  /** Dated by the `timing`, where the case itself no longer has its days. */
  readonly promises: OrderPromise[];
  private readonly plan: Replay;
  private readonly listener: Company | undefined;
  private readonly pegging: Pegging;
  private readonly dates = new Map<Link, Map<string, OrderDates>>();

  constructor(chainCase: ChainCase, plan: Plan, listener?: string, timing?: Timing) {
    const chain = buildChain(chainCase);
    this.plan = replayPlan(chain, readPlan(chain, plan));
    this.promises = promisesIn(this.plan, timing);
    this.listener = listener === undefined ? undefined : lookupBy(chain.companies, ({ id }) => id).of(listener);
    this.pegging = new Pegging(this.plan, this.listener);
    const noteDates = (links: readonly Link[], rows: readonly (Partial<OrderDates> & { period: string })[]): void => {
      const find = finder(links);
      for (const { startDate, dueDate, ...row } of rows) {
        const link = find(row);
        if (link && startDate && dueDate)
          obtain(this.dates, link, () => new Map()).set(row.period, { startDate, dueDate });
      }
    };
    noteDates(chain.purchases, plan.purchases);
    noteDates(chain.operations, plan.production);
    noteDates(chain.lanes, plan.shipments);
  }

  /** An order that has no part in the plan, or is not the listener's, waits for nothing. */
  async trace(id: string, item: string, { solver, signal, timeLimit }: PlanOptions = {}): Promise<OrderTrace> {
    const { plan, listener } = this;
    const order = plan.chain.orders.find((each) => each.id === id && each.item.id === item);
    if (!order || (listener && order.company !== listener)) return { steps: [], causes: [], note: null };
    const pegs = this.pegging.of(order);
    if (isOnTime(plan.decisions, order)) {
      const isLate = this.promises.some((each) => each.order === id && each.item === item && each.status !== 'onTime');
      const note = order.isOverdue ? OVERDUE : isLate ? LATER_IN_PERIOD : null;
      return { steps: pegs.map((peg) => this.stepOf(peg, false)), causes: [], note };
    }

    const found = await whyLate(plan, order, listener, { solver, signal, timeLimit });
    // A plan has no more from a partner than it can use, so beside another cause that is only a consequence.
    const own = found?.filter(({ kind }) => kind !== 'partner') ?? [];
    const causes = [...own, ...(found ?? []).filter((cause) => !own.includes(cause))];
    const marked = own.some(({ kind }) => kind !== 'order') ? own : causes;
    const isCause = ({ link }: Peg): boolean =>
      marked.some(
        ({ subject }) =>
          subject === link || (link as Partial<Operation>).loads?.some(({ resource }) => resource === subject),
      );
    // What the plan does not bring in time is what the order is late for, and not its early parts.
    const isLate = (i: number): boolean => {
      const delivery = pegs.slice(0, i + 1).findLast(({ depth }) => depth === 0);
      return (delivery?.planned?.end ?? Infinity) > order.due;
    };
    const steps = pegs.map((peg, i) => this.stepOf(peg, isLate(i) && isCause(peg)));
    const unshown = marked.filter(({ way }) => !pegs.some((peg, i) => isLate(i) && peg.link === way.at(-1)?.link));
    return {
      steps: [...steps, ...merged(unshown.map(({ way }) => way)).map((peg) => this.stepOf(peg, isCause(peg)))],
      causes: causes.map(({ kind, subject }) => ({ kind, at: subject.ids, place: subject.label })),
      note: !found ? UNKNOWN : found.length === 0 ? NOTHING : null,
    };
  }

  private stepOf({ depth, kind, link, item, planned }: Peg, isCause: boolean): TraceStep {
    const { periods } = this.plan.chain;
    const [start, end] = planned ? [at(periods, planned.start), at(periods, planned.end)] : [null, null];
    const dates = this.dates.get(link)?.get(start ?? '');
    return {
      ...{ depth, kind, at: link.ids, place: link.label, item: item.id, quantity: planned?.quantity ?? null },
      ...{ start: dates?.startDate ?? start, end: dates?.dueDate ?? end, isCause },
    };
  }
}

/** Ways from the customer as one tree, in which a shared beginning stands once. */
function merged(ways: readonly Peg[][]): Peg[] {
  const firsts = new Set(ways.flatMap((way) => way.slice(0, 1)));
  return [...lookupBy(firsts, ({ link }) => link).values()].flatMap((first) => [
    first,
    ...merged(ways.filter((way) => way[0]?.link === first.link).map((way) => way.slice(1))),
  ]);
}
