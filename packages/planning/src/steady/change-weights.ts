import type { Company, Item, Outlet } from '../chain/chain.js';
import type { Formulation } from '../model/formulation.js';
import { chargeMoves, chargeUndelivered, type Flow, ordersOf, type Weights, worthIn } from './distance.js';

/** What a unit that moves counts for, in parts of its worth. */
const MOVE = {
  order: 1,
  /** A period after the firm ones has no orders yet. */
  later: 0.9,
  /** Goods that the wish makes needless should not be made or bought. */
  needless: 0.01,
  /** Customers come first. */
  sale: 10,
  /** A backorder that is still open at the end, on top of that. It outweighs the orders that catching up takes. */
  undelivered: 30,
  /** A sale that is added at the end of the horizon rather than at its start. */
  waiting: 10,
  /** A lane to a company that is not planned again. */
  edge: 100,
};

export interface ChangeTerms {
  standing: (flow: Flow, period: number) => number;
  members: ReadonlySet<Company>;
  /** The items that the wish may make needless. */
  family: ReadonlySet<Item>;
  /** Whoever chooses to have fewer goods gives up its own sales first. */
  yielding?: Company;
  worthOf: ReturnType<typeof worthIn>;
  firmPeriods: number;
}

/** Charges the model's objective for all that a change moves. */
export function chargeChange(formulation: Formulation, terms: ChangeTerms): void {
  const { standing, members, family, yielding, worthOf, firmPeriods } = terms;
  const { chain } = formulation;
  const yields = ({ site }: Outlet): boolean => site.company === yielding;
  const weights: Weights = (flow, period) => {
    const worth = worthOf(flow.item) * (period < firmPeriods ? 1 : MOVE.later);
    if ('market' in flow) {
      const up = worthOf(flow.item) * (MOVE.order + (MOVE.waiting * period) / chain.periods.length);
      return { up, down: worth * (yields(flow) ? MOVE.needless : MOVE.sale) };
    }
    if (!flow.owners.every((owner) => members.has(owner))) return { up: worth * MOVE.edge, down: worth * MOVE.edge };
    return { up: worth * MOVE.order, down: worth * (family.has(flow.item) ? MOVE.needless : MOVE.order) };
  };
  chargeMoves(formulation, [...ordersOf(chain), ...chain.outlets], standing, weights);
  const waiting = chain.outlets.filter((outlet) => outlet.market.unmet === 'backorder' && !yields(outlet));
  chargeUndelivered(formulation, waiting, standing, ({ item }) => worthOf(item) * MOVE.undelivered);
}
