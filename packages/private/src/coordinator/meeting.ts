import { at, lookupBy, zip } from '@chainplan/lists';
import {
  buildChain,
  type Chain,
  type Company,
  demandAt,
  during,
  planningOrder,
  sameToBuyer,
  sumOf,
  total,
} from '@chainplan/planning';
import { type ChainCase, msg, type Text } from '@chainplan/tables';
import { type Answer, ANSWERS, type Ask, type Question, type QuestionTo } from '../messages.js';
import { sharedQuantities, type SharedQuantity } from '../shared-quantities.js';

/** Carries a question to a member's agent, and brings back whatever it says. */
export type Channel = (member: string, question: Question) => Promise<unknown>;

/** An agent that stays away, or whose answer cannot be used. */
export class AgentFault extends Error {
  override readonly name = 'AgentFault';

  constructor(
    readonly member: string,
    readonly text: Text,
  ) {
    super(text.en);
  }
}

/** A member's side of a shared quantity. */
export interface End {
  /** Its place among all ends. */
  index: number;
  seat: Seat;
  link: Link;
  /** −1 for a lane's buyer, else 1. */
  sign: number;
}

/** A shared quantity is agreed when its ends, by their signs, add up to `total`: 0 on a lane, a market's demand. */
export interface Link {
  shared: SharedQuantity;
  ends: End[];
  total: number;
}

export interface Seat {
  company: Company;
  ends: End[];
}

/** A number for each end. */
export type Quantities = number[];

export function quantityAt(quantities: Quantities, { index }: End): number {
  return at(quantities, index);
}

type Choices = ReturnType<typeof sameToBuyer>;

/** Solvers may miss a bound by this much. */
const TOLERANCE = 1e-6;

/** The members, what they share, and the one door through which their answers come in. */
export class Meeting {
  readonly chain: Chain;
  /** In listed order. */
  readonly seats: Seat[];
  /** Buyers before their sellers. */
  readonly upstream: Seat[];
  readonly links: Link[];
  readonly ends: End[] = [];
  rounds = 0;
  private readonly choices: Choices;

  constructor(
    terms: ChainCase,
    private readonly channel: Channel,
    private readonly onRound?: (round: number) => void,
  ) {
    const chain = (this.chain = buildChain(terms));
    const links = new Map<string, Link>();
    this.seats = chain.companies.map((company) => {
      const seat: Seat = { company, ends: [] };
      for (const shared of sharedQuantities(chain, company.id)) {
        const demand = 'market' in shared ? demandAt(shared.market, shared.when) : 0;
        const link = links.get(shared.key) ?? { shared, ends: [], total: demand };
        links.set(shared.key, link);
        const sign = 'lane' in shared && shared.lane.buyer === company ? -1 : 1;
        const end = { index: this.ends.length, seat, link, sign };
        for (const list of [this.ends, seat.ends, link.ends]) list.push(end);
      }
      return seat;
    });
    this.choices = sameToBuyer(chain);
    this.links = [...links.values()];
    this.upstream = planningOrder(chain).map(({ id }) => this.seatOf(id));
  }

  seatOf(member: string): Seat {
    return lookupBy(this.seats, ({ company }) => company.id).of(member);
  }

  nextRound(): void {
    this.rounds++;
    this.onRound?.(this.rounds);
  }

  async ask<A extends Ask>(seat: Seat, question: QuestionTo<A> & { ask: A }): Promise<Answer<A>> {
    const { data } = ANSWERS[question.ask].safeParse(await this.channel(seat.company.id, question));
    if (!data || ('quantities' in data && !fits(seat, question, data.quantities, this.choices)))
      throw nonsenseFrom(seat.company);
    const promises = 'promises' in data ? data.promises : undefined;
    if (Array.isArray(promises) && promises.length !== seat.ends.length) throw nonsenseFrom(seat.company);
    return data as Answer<A>;
  }
}

export function nonsenseFrom({ id, name }: Pick<Company, 'id' | 'name'>): AgentFault {
  return new AgentFault(id, msg('The agent of {name} sent an answer that cannot be used.', { name }));
}

/** A seller may fill an order by another mode that is the same to the buyer, so these slots share their limits. */
function slotsLike({ ends, company }: Seat, slot: number, choices: Choices): number[] {
  const slotOf = ({ lane, when }: Choices[number][number]): number =>
    ends.findIndex(({ link: { shared } }) => 'lane' in shared && shared.lane === lane && shared.when === when);
  const { shared } = at(ends, slot).link;
  if (!('lane' in shared) || shared.lane.seller !== company) return [slot];
  const alike = choices.find((each) => each.some(({ lane, when }) => lane === shared.lane && when === shared.when));
  return alike?.map(slotOf) ?? [slot];
}

function fits(seat: Seat, question: Question, quantities: number[], choices: Choices): boolean {
  const { ends } = seat;
  const under = (less: number, more: number): boolean => less <= more + TOLERANCE * (1 + more);
  const whole = question.ask === 'order' || (question.ask === 'propose' && question.setups === 'whole');
  return (
    quantities.length === ends.length &&
    zip(ends, quantities).every(([{ link }, quantity], slot) => {
      const { shared } = link;
      if ('least' in question && !under(at(question.least, slot), quantity)) return false;
      const slots = question.ask === 'order' ? slotsLike(seat, slot, choices) : [slot];
      const most = 'most' in question ? sumOf(slots, (each) => question.most[each] ?? Infinity) : Infinity;
      const sent = sumOf(slots, (each) => at(quantities, each));
      if (!under(sent, most)) return false;
      if ('market' in shared) {
        const mayExceedItsPart = question.ask !== 'deliver' || shared.market.unmet === 'backorder';
        return under(quantity, mayExceedItsPart ? total(shared.market.demand) : at(question.quantities, slot));
      }
      const { capacity, lotSize, minimum } = shared.lane;
      const inLots = lotSize > 0 ? Math.round(quantity / lotSize) * lotSize : quantity;
      const keepsTerms =
        under(inLots, quantity) && under(quantity, inLots) && (under(quantity, 0) || under(minimum, quantity));
      return under(quantity, during(capacity, shared.when)) && (!whole || keepsTerms);
    })
  );
}

/** A seat's own entries. */
export function ownOf({ ends }: Seat, all: Quantities): number[] {
  return ends.map((end) => quantityAt(all, end));
}

/** Waits for all, so that no question is still open when one has failed. */
export async function inParallel<Member, Result>(
  members: readonly Member[],
  step: (member: Member) => Promise<Result>,
): Promise<Result[]> {
  const results = await Promise.allSettled(members.map(step));
  return results.map((result) => {
    if (result.status === 'rejected') throw result.reason;
    return result.value;
  });
}
