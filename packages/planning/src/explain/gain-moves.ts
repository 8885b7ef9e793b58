import { obtain, zip } from '@chainplan/lists';
import { inEachLanguage, msg, type Text } from '@chainplan/tables';
import type { Chain, Lane, Market, Moment, Operation, Purchase, Resource, Stock, Subject } from '../chain/chain.js';
import type { Commitment } from '../chain/commitments.js';
import type { Consignment, Route } from '../chain/transport.js';
import { takenUnder } from '../evaluator/commitments.js';
import { replayPlan } from '../evaluator/evaluate.js';
import type { Replay } from '../evaluator/replay.js';
import { isUsedInAnyScenario } from '../evaluator/steps.js';
import type { MoveKind } from '../model/rule.js';
import { COST_LINES } from '../model/rulebook.js';
import { sumOf, tidy } from '../numbers.js';
import type { Decisions } from '../plan/decisions.js';
import { type Cents, fromCents, roundTogether } from '../sharing/money.js';
import { writeNumber } from './terms.js';

const MOVES: Record<MoveKind, Text> = {
  sell: msg('sell'),
  buy: msg('buy'),
  make: msg('make'),
  ship: msg('ship'),
  hold: msg('hold'),
  handle: msg('load and unload'),
};

/** What the moves of each kind are called together. */
export const MOVE_KINDS: Record<MoveKind, Text> = {
  sell: msg('Selling'),
  buy: msg('Buying'),
  make: msg('Making'),
  ship: msg('Shipping'),
  hold: msg('Holding stock'),
  handle: msg('Loading and unloading'),
};

interface Apart {
  words: (change: number, amount: string) => Text;
  /** Where the quantity is as it was. */
  same?: Text;
  quantityOf: (plan: Replay, subject: Subject, when: Moment) => number;
}

const FREIGHT: Apart = {
  words: (change, amount) =>
    change > 0 ? msg('freight on {amount} more', { amount }) : msg('freight on {amount} less', { amount }),
  same: msg('freight on as much, in other periods'),
  quantityOf: ({ decisions }, subject, when) => decisions.loadOn(subject as Consignment, when),
};

const SHORTFALL: Apart = {
  words: (change, amount) =>
    change > 0 ? msg('{amount} more left untaken', { amount }) : msg('{amount} less left untaken', { amount }),
  quantityOf({ decisions }, subject, { period, scenario }) {
    const commitment = subject as Commitment;
    return period === commitment.last ? Math.max(0, commitment.least - takenUnder(commitment, decisions, scenario)) : 0;
  },
};

/** The lines of a statement that make moves of their own, since they go by something else than the rest of their kind. */
const APART = {
  ordering: {
    words: (change) =>
      change > 0
        ? msg('place {count, plural, one {# order} other {# orders}} more', { count: change })
        : msg('place {count, plural, one {# order} other {# orders}} fewer', { count: -change }),
    quantityOf: ({ chain, decisions }, subject, when) =>
      Number(isUsedInAnyScenario(chain, decisions.purchases, subject as Purchase, when)),
  },
  shifts: {
    words: (change) =>
      change > 0
        ? msg('book {count, plural, one {# extra shift} other {# extra shifts}} more', { count: change })
        : msg('book {count, plural, one {# extra shift} other {# extra shifts}} fewer', { count: -change }),
    quantityOf: ({ decisions }, subject, { period }) => decisions.shifts.get(subject as Resource, period),
  },
  scrap: {
    words: (change, amount) =>
      change > 0 ? msg('scrap {amount} more', { amount }) : msg('scrap {amount} less', { amount }),
    quantityOf: ({ decisions }, subject, { index }) => decisions.scrap.get(subject as Stock, index),
  },
  trips: {
    words: (change) =>
      change > 0
        ? msg('run {count, plural, one {# trip} other {# trips}} more', { count: change })
        : msg('run {count, plural, one {# trip} other {# trips}} fewer', { count: -change }),
    quantityOf: ({ decisions }, subject, { index }) => decisions.trips.get(subject as Route, index),
  },
  haulage: FREIGHT,
  freightPaid: FREIGHT,
  freightEarned: FREIGHT,
  shortfallPaid: SHORTFALL,
  shortfallEarned: SHORTFALL,
} satisfies Partial<Record<keyof typeof COST_LINES, Apart>>;

/** One thing that the joint plan does otherwise than the baseline. */
export interface Move {
  kind: MoveKind;
  /** Where the quantity counts orders, extra shifts, units scrapped, trips, the size of loads or units left untaken. */
  of?: keyof typeof APART;
  at: Subject['ids'];
  /** The change over the horizon, expected over the scenarios. Stock counts once for each period that it is held. */
  quantity: number;
  /** For trips, where both plans have some: the part of each leg's room that is used. */
  fills?: { leg: string | null; before: number; after: number }[];
  /** For a lane: another mode between the same sites moves the other way. */
  changesMode?: true;
  /** What it adds to the profit. */
  amount: number;
  message: Text;
}

/** A change in total that is too small to be shown. */
const SAME = 0.005;

type Facts = Pick<Move, 'kind' | 'of' | 'quantity' | 'fills' | 'changesMode'>;

/** `factor` is the reader's units in one of the case's. */
export function describeMove(place: string, move: Facts, factor = 1): Text {
  const change = describeChange(place, move, factor);
  if (move.changesMode)
    return move.quantity > 0
      ? msg('{change}, in place of another mode', { change })
      : msg('{change}, in favour of another mode', { change });
  const fills = (move.fills ?? []).map(({ leg, before, after }) => {
    const fill = msg('{after, number, percent} full instead of {before, number, percent}', { before, after });
    return leg === null ? fill : inEachLanguage((language) => `${leg} ${fill[language]}`);
  });
  return inEachLanguage((language) => [change, ...fills].map((part) => part[language]).join('; '));
}

function describeChange(place: string, move: Facts, factor: number): Text {
  const { kind, of } = move;
  const quantity = of === 'ordering' ? move.quantity : move.quantity * factor;
  return inEachLanguage((language) => {
    const amount = writeNumber(Math.abs(quantity), language);
    if (of) {
      const apart: Apart = APART[of];
      const words =
        Math.abs(quantity) < SAME
          ? (apart.same ?? msg('{line}, in other periods', { line: COST_LINES[of].label }))
          : apart.words(quantity, amount);
      return `${place}: ${words[language]}`;
    }
    const change =
      Math.abs(quantity) < SAME
        ? msg('as much, at other times or costs')
        : quantity > 0
          ? msg('{amount} more', { amount })
          : msg('{amount} less', { amount });
    return `${place}: ${MOVES[kind][language]} ${change[language]}`;
  });
}

interface Change extends Pick<Move, 'kind' | 'of'> {
  subject: Subject;
  amount: number;
}

/** The moves between two plans, from the evaluator's own entries. */
export class Moves {
  /** By company, and under `undefined` for the chain, in which payments between members cancel. */
  private readonly changes = new Map<string | undefined, Map<string, Change>>();
  private readonly before: Replay;
  private readonly after: Replay;

  constructor(chain: Chain, baseline: Decisions, joint: Decisions) {
    const replay = (decisions: Decisions, sign: number): Replay =>
      replayPlan(chain, decisions, {
        onEntry: ({ id }, line, subject, amount) => {
          this.book(id, line, subject, sign * amount);
          if (COST_LINES[line].kind !== 'betweenMembers') this.book(undefined, line, subject, sign * amount);
        },
      });
    [this.before, this.after] = [replay(baseline, -1), replay(joint, 1)];
  }

  /** Largest first, rounded so that they sum to `change`: that in the chain's profit, or in one company's. */
  summingTo(change: Cents, company?: string): Move[] {
    const all = [...(this.changes.get(company)?.values() ?? [])].sort(
      (a, b) => Math.abs(b.amount) - Math.abs(a.amount),
    );
    if (all.length === 0) return [];
    const amounts = roundTogether(
      all.map(({ amount }) => amount),
      change,
    );
    return zip(all, amounts).flatMap(([{ kind, of, subject }, cents]) => {
      if (cents === 0n) return [];
      const quantity = this.changeIn((plan, when) =>
        of ? APART[of].quantityOf(plan, subject, when) : quantityOf(plan, kind, subject, when, company),
      );
      const move = {
        kind,
        ...(of && { of }),
        at: subject.ids,
        quantity,
        ...(of === 'trips' && { fills: this.fillsOf(subject as Route) }),
        ...(kind === 'ship' && !of && this.changesMode(subject as Lane, quantity) && { changesMode: true as const }),
      };
      return { ...move, amount: fromCents(cents), message: describeMove(subject.label, move) };
    });
  }

  private changeIn(figure: (plan: Replay, when: Moment) => number): number {
    return tidy(expected(this.after, figure) - expected(this.before, figure));
  }

  private fillsOf(route: Route): Move['fills'] {
    const roomIn = (plan: Replay): number =>
      route.vehicleCapacity * expected(plan, ({ decisions }, { index }) => decisions.trips.get(route, index));
    if (roomIn(this.before) === 0 || roomIn(this.after) === 0) return [];
    return route.legs.map((leg) => {
      const fillIn = (plan: Replay): number =>
        tidy(expected(plan, ({ decisions }, when) => decisions.loadOn(leg, when)) / roomIn(plan));
      const name = route.legs.length > 1 ? (leg.ids['leg'] ?? null) : null;
      return { leg: name, before: fillIn(this.before), after: fillIn(this.after) };
    });
  }

  private changesMode({ from, to }: Lane, quantity: number): boolean {
    const modes = from.departures.filter((lane) => lane.to === to);
    const changes = modes.map((lane) => this.changeIn((plan, when) => quantityOf(plan, 'ship', lane, when)));
    return Math.abs(quantity) >= SAME && changes.some((change) => change * Math.sign(quantity) <= -SAME);
  }

  private book(company: string | undefined, line: keyof typeof COST_LINES, subject: Subject, amount: number): void {
    const [kind, of] = [COST_LINES[line].move, line in APART ? (line as Move['of']) : undefined];
    const changes = obtain(this.changes, company, () => new Map());
    obtain(changes, `${of ?? kind} ${subject.index}`, () => ({ kind, of, subject, amount: 0 })).amount += amount;
  }
}

function expected(plan: Replay, figure: (plan: Replay, when: Moment) => number): number {
  return sumOf(plan.chain.moments, (when) => when.probability * figure(plan, when));
}

function quantityOf(plan: Replay, kind: MoveKind, subject: Subject, when: Moment, company?: string): number {
  const { decisions, closing } = plan;
  const { index } = when;
  switch (kind) {
    case 'sell':
      return sumOf((subject as Market).outlets, (outlet) =>
        (company ?? outlet.site.company.id) === outlet.site.company.id ? decisions.deliveries.get(outlet, index) : 0,
      );
    case 'buy':
      return decisions.purchases.get(subject as Purchase, index);
    case 'make':
      return decisions.started(subject as Operation, index);
    case 'ship':
      return decisions.shipments.get(subject as Lane, index);
    case 'hold':
      return closing.get(subject as Stock, index);
    case 'handle': {
      const { arrivals, departures, outlets } = subject as Stock;
      return (
        sumOf([...arrivals, ...departures], (lane) => decisions.shipments.get(lane, index)) +
        sumOf(outlets, (outlet) => decisions.deliveries.get(outlet, index))
      );
    }
  }
}
