import { type Chain, type Company, type DecisionPoint, joinsCompanies, type Lane } from '../chain/chain.js';
import type { Range } from '../model/scope.js';
import { NEGLIGIBLE } from '../numbers.js';
import { type Decisions, Grid } from '../plan/decisions.js';

/** What companies tell each other while they plan alone: orders, confirmations, and the limits that follow. */
export class OrderBook {
  readonly lanes: readonly Lane[];
  private readonly orders: Grid<Lane>;
  private readonly confirmations: Grid<Lane>;
  private readonly limits: Grid<Lane>;
  private readonly told = new Map<Company, string>();

  constructor(private readonly chain: Chain) {
    const points = chain.decisionPoints.length;
    this.lanes = chain.lanes.filter(joinsCompanies);
    this.orders = new Grid(chain.lanes, points);
    this.confirmations = new Grid(chain.lanes, points);
    this.limits = new Grid(chain.lanes, points, Infinity);
  }

  ordered(lane: Lane, when: DecisionPoint): number {
    return this.orders.get(lane, when.index);
  }

  /** A company sells at most what was ordered, and orders at most the lane's limit. */
  rangeFor(company: Company, lane: Lane, when: DecisionPoint): Range {
    return { least: 0, most: (lane.seller === company ? this.orders : this.limits).get(lane, when.index) };
  }

  /** Tells a company all that its plan depends on. False if none of that is new to it, so that its plan stands. */
  tell(company: Company): boolean {
    const lanes = this.lanes.filter(({ owners }) => owners.includes(company));
    const known = lanes
      .flatMap((lane) => this.chain.decisionPoints.map((when) => this.rangeFor(company, lane, when).most))
      .join();
    const isNew = this.told.get(company) !== known;
    this.told.set(company, known);
    return isNew;
  }

  /** Takes a company's orders and confirmations from the plan that it has just made. */
  record(company: Company, plan: Decisions): void {
    for (const lane of this.lanes.filter(({ owners }) => owners.includes(company))) {
      for (const { index, moments } of this.chain.decisionPoints) {
        const quantity = plan.shipments.get(lane, moments[0]!.index);
        (lane.buyer === company ? this.orders : this.confirmations).set(lane, index, quantity);
        if (lane.seller === company && isShort(quantity, this.orders.get(lane, index)))
          this.limits.set(lane, index, quantity);
      }
    }
  }

  get isSettled(): boolean {
    return this.lanes.every((lane) =>
      this.chain.decisionPoints.every(({ index }) => {
        const [ordered, confirmed] = [this.orders.get(lane, index), this.confirmations.get(lane, index)];
        return !isShort(confirmed, ordered) && !isShort(ordered, confirmed);
      }),
    );
  }

  /** The sellers that have confirmed less than this company ordered. */
  sellersThatCut(company: Company): Company[] {
    const cut = this.lanes.filter(
      (lane) =>
        lane.buyer === company &&
        this.chain.decisionPoints.some(({ index }) => this.limits.get(lane, index) < Infinity),
    );
    return [...new Set(cut.map(({ seller }) => seller))];
  }
}

function isShort(quantity: number, of: number): boolean {
  return quantity < of - NEGLIGIBLE - 1e-10 * of;
}
