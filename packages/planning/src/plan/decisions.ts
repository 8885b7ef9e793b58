import { zip } from '@chainplan/lists';
import type {
  Chain,
  CustomerOrder,
  DecisionPoint,
  Lane,
  Moment,
  Operation,
  Outlet,
  Purchase,
  Resource,
  Stock,
  Subject,
} from '../chain/chain.js';
import type { Route } from '../chain/transport.js';
import { sumOf } from '../numbers.js';

/** A number for each subject and each moment, decision point or period. */
export class Grid<Row extends Subject> {
  readonly cells: Float64Array;

  constructor(
    rows: readonly Row[],
    private readonly width: number,
    initial = 0,
  ) {
    this.cells = new Float64Array(rows.length * width).fill(initial);
  }

  get(row: Row, column: number): number {
    const value = this.cells[row.index * this.width + column];
    if (value === undefined) throw new RangeError('The grid is of another chain.');
    return value;
  }

  set(row: Row, column: number, value: number): void {
    this.cells[row.index * this.width + column] = value;
  }

  copyFrom(other: Grid<Row>): void {
    this.cells.set(other.cells);
  }
}

/** Everything that a plan decides, by moment. Stock and profit follow from it. */
export class Decisions {
  readonly regular: Grid<Operation>;
  readonly overtime: Grid<Operation>;
  /** By period: 1 where the operation is set up. */
  readonly setups: Grid<Operation>;
  /** By period: 1 where its setup is carried into the period. */
  readonly carryOvers: Grid<Operation>;
  /** By period: the extra shifts that are booked. */
  readonly shifts: Grid<Resource>;
  readonly scrap: Grid<Stock>;
  /** By the moment of the order. */
  readonly purchases: Grid<Purchase>;
  readonly shipments: Grid<Lane>;
  readonly trips: Grid<Route>;
  readonly deliveries: Grid<Outlet>;
  /** By period: the part of the deliveries that is for an order. */
  readonly served: Grid<CustomerOrder>;

  constructor(private readonly chain: Chain) {
    const moments = chain.moments.length;
    this.regular = new Grid(chain.operations, moments);
    this.overtime = new Grid(chain.operations, moments);
    this.setups = new Grid(chain.operations, chain.periods.length);
    this.carryOvers = new Grid(chain.operations, chain.periods.length);
    this.shifts = new Grid(chain.resources, chain.periods.length);
    this.scrap = new Grid(chain.stocks, moments);
    this.purchases = new Grid(chain.purchases, moments);
    this.shipments = new Grid(chain.lanes, moments);
    this.trips = new Grid(chain.routes, moments);
    this.deliveries = new Grid(chain.outlets, moments);
    this.served = new Grid(chain.orders, chain.periods.length);
  }

  get grids(): { cells: Float64Array }[] {
    const { regular, overtime, setups, carryOvers, shifts, scrap, purchases, shipments, trips, deliveries } = this;
    return [regular, overtime, setups, carryOvers, shifts, scrap, purchases, shipments, trips, deliveries, this.served];
  }

  started(operation: Operation, moment: number): number {
    return this.regular.get(operation, moment) + this.overtime.get(operation, moment);
  }

  /** The scenarios of a decision point all ship the same. */
  shipped(lane: Lane, { moments }: DecisionPoint): number {
    return this.shipments.get(lane, moments[0].index);
  }

  /** The size that leaves on these lanes. */
  loadOn({ lanes }: { lanes: readonly Lane[] }, { index }: Moment): number {
    return sumOf(lanes, (lane) => this.shipments.get(lane, index) * lane.size);
  }

  tripsAt(route: Route, { moments }: DecisionPoint): number {
    return this.trips.get(route, moments[0].index);
  }

  startedAt(operation: Operation, { moments }: DecisionPoint): number {
    return this.started(operation, moments[0].index);
  }

  bought(purchase: Purchase, { moments }: DecisionPoint): number {
    return this.purchases.get(purchase, moments[0].index);
  }

  copy(): Decisions {
    return new Decisions(this.chain).copyFrom(this);
  }

  copyFrom(other: Decisions): this {
    for (const [own, theirs] of zip(this.grids, other.grids)) own.cells.set(theirs.cells);
    return this;
  }
}
