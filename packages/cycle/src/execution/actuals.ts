import { at, type Lookup, lookupBy, obtain } from '@chainplan/lists';
import {
  type Breach,
  evaluatePlan,
  type Evaluation,
  type Plan,
  type Statement,
  STATEMENT_LINES,
  type StatementLine,
  sumOf,
  total,
} from '@chainplan/planning';
import { type ChainCase, type ChainRow, keyOf } from '@chainplan/tables';
import { localPart, ownedBy, ownerOf } from '../agreement/ids.js';
import type { Snapshot } from '../agreement/snapshot.js';
import { Figures, firmPeriodsIn, type OwnActual } from '../books/closing.js';
import { type Movement, type MovementKind, slotKey } from '../books/movement.js';
import { OwnLines } from '../books/own-lines.js';
import { type Freight, freightLinesOf, freightOf } from '../trips/freight.js';
import { type Haul, tripsOf } from '../trips/hauls.js';
import { type CaseLine, lineKey, type LineKind, runKey } from '../views/line.js';
import { backorderedLines } from '../views/lines.js';
import { Recipes } from '../views/recipes.js';
import { enteredIn } from './ages.js';
import type { Position } from './position.js';
import { Setups } from './setups.js';

/** What members record themselves. Shipments come from the orders, and a `STOCK` is a count that corrects the books. */
export const RECORDED_KINDS: readonly LineKind[] = [
  'PURCHASE',
  'PRODUCTION',
  'OVERTIME',
  'SHIFTS',
  'TRIPS',
  'SALE',
  'UNMET',
  'SCRAP',
  'STOCK',
];

export interface Actual extends OwnActual {
  member: string;
}

/** Goods on a lane that are booked in a period, in the case's units. A correction may be negative. */
export interface Trade {
  lineKey: string;
  /** Null for a company that is no member any more. */
  seller: string | null;
  buyer: string | null;
  period: string;
  dispatched: number;
  /** Lost or taken back, so that the buyer does not pay for it. */
  credited: number;
  /** The order's price, which may be that of an earlier cycle. */
  unitValue: number;
}

export interface Books {
  actuals: readonly Actual[];
  /** By member, from the cycle's first period on. What earlier periods left stands in it as `OPENING`. */
  ledgers: ReadonlyMap<string, readonly Movement[]>;
  trades: readonly Trade[];
  /** What members get back for goods that their outside suppliers will not deliver. A correction may be negative. */
  refunds?: readonly { member: string; period: string; amount: number }[];
  hauls?: readonly Haul[];
  /** Corrections of earlier cycles' freight. They are booked in the first period. */
  earlierFreight?: readonly Pick<Freight, 'shipper' | 'carrier' | 'isHired' | 'amount'>[];
}

export interface Replayed {
  /** Only its firm periods mean anything. */
  evaluation: Evaluation;
  /** Stocks from which more has left than came, so that something is not recorded. */
  shortfalls: Breach[];
  /** Of goods in transit it holds only the work in process. The rest is known by its orders. */
  position: Position;
}

/** Puts the books of the firm periods through the evaluator, for their money. What is not recorded counts as zero. */
export function replayBooks(snapshot: Snapshot, agreed: Plan, books: Books): Replayed {
  return new BooksReplay(snapshot, books).run(agreed);
}

/** A plan's row for some line and period, before its quantities are added. */
type Stamped = { period: string; scenario: null } & Record<'site' | 'item' | 'customer' | 'from' | 'to', string> & {
    resource: string | null;
  };

/** The evaluator works these out from the plan. Every other movement of a stock reaches it as a receipt. */
const FROM_THE_PLAN: readonly MovementKind[] = ['PURCHASE', 'PRODUCTION', 'BY_PRODUCT', 'USE', 'SCRAP', 'SALE'];

class BooksReplay {
  private readonly firm: string[];
  private readonly members: OwnLines[];
  private readonly backordered: Set<string>;
  private readonly lanes: Lookup<string, CaseLine>;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly books: Books,
  ) {
    this.firm = firmPeriodsIn(snapshot);
    this.members = snapshot.chainCase.companies.map(({ id }) => OwnLines.of(snapshot, id));
    this.backordered = backorderedLines(snapshot);
    this.lanes = lookupBy(
      this.members.flatMap((own) => own.ofKind('OUTBOUND', 'TRANSFER')),
      ({ line }) => line.key,
    );
  }

  run(agreed: Plan): Replayed {
    const overtime = new Map(this.rows('OVERTIME').map((row) => [runKey(row), row.quantity]));
    const production = this.rows('PRODUCTION').map(({ quantity, ...row }) => {
      const extra = Math.min(quantity, overtime.get(runKey(row)) ?? 0);
      return { ...row, regular: quantity - extra, overtime: extra };
    });
    const setups = new Setups(this.snapshot.chainCase, agreed);
    const keptIdle = setups.idle.filter(({ period }) => this.firm.includes(period));
    const shipments = this.shipments();
    const evaluation = evaluatePlan(this.actualCase(shipments), {
      production,
      ...setups.toRun([...production, ...keptIdle]),
      shifts: this.rows('SHIFTS').map((row) => ({ ...row, resource: row.resource ?? '', count: row.quantity })),
      scrap: this.rows('SCRAP'),
      purchases: this.rows('PURCHASE'),
      deliveries: this.rows('SALE').map((row) => ({ ...row, customer: ownedBy(row.member, row.customer) })),
      shipments,
      trips: this.trips(),
    });

    const last = this.firm.at(-1);
    const unmet = evaluation.unmet.map((row) => ({
      ...row,
      member: ownerOf(row.customer),
      customer: localPart(row.customer),
    }));
    const deliveries = evaluation.plan.deliveries.map((row) => ({ ...row, customer: localPart(row.customer) }));
    return {
      evaluation: { ...this.atOrderPrices(evaluation), unmet, plan: { ...evaluation.plan, deliveries } },
      shortfalls: evaluation.breaches.filter(
        ({ rule, period }) => rule === 'stockBalance' && this.firm.includes(period),
      ),
      position: {
        stocks: evaluation.stocks.filter(({ period }) => period === last),
        inTransit: this.inProcess(production),
        backlogs: unmet.filter((row) => row.period === last && this.backordered.has(lineKey('UNMET', row))),
        running: setups.runningAfter(this.firm.length, evaluation.plan.setups),
        entered: this.members.flatMap((own) => enteredIn(this.snapshot, own, this.books.ledgers.get(own.code) ?? [])),
        sold: deliveries,
      },
    };
  }

  /** What is recorded for the lines of a kind, in the case's units. */
  private rows(kind: LineKind): (Stamped & { member: string; quantity: number })[] {
    return this.members.flatMap((own) => {
      const figures = new Figures(this.books.actuals.filter(({ member }) => member === own.code));
      return own.ofKind(kind).flatMap((each) =>
        this.firm.flatMap((period) => {
          const quantity = (figures.of(each, period) ?? 0) / each.factor;
          return quantity === 0 ? [] : { ...(each.at as Stamped), member: own.code, period, scenario: null, quantity };
        }),
      );
    });
  }

  /** What is not recorded follows from what was dispatched. */
  private trips(): Plan['trips'] {
    const { actuals, hauls = [] } = this.books;
    const figures = new Figures(actuals);
    return hauls.map((haul) => ({
      ...{ route: haul.route, period: haul.period, scenario: null },
      count: figures.of({ line: { key: haul.lineKey } }, haul.period) ?? tripsOf(haul),
    }));
  }

  /** An earlier order may be on a lane that this cycle does not have. Its goods and its price count all the same. */
  private shipments(): Plan['shipments'] {
    const rows = new Map<string, Plan['shipments'][number]>();
    for (const { lineKey: key, period, dispatched } of this.books.trades) {
      const lane = this.lanes.get(key);
      if (!lane || !this.firm.includes(period)) continue;
      const row = obtain(rows, keyOf(key, period), () => ({
        ...(lane.at as Stamped),
        period,
        scenario: null,
        quantity: 0,
      }));
      row.quantity += dispatched;
    }
    // Where a correction outweighs what has left, the rest of it counts like goods on another lane.
    return [...rows.values()].filter(({ quantity }) => quantity > 0);
  }

  /** The evaluator charges this cycle's price for what it ships. In its place comes what orders and freight bills say. */
  private atOrderPrices(evaluation: Evaluation): Evaluation {
    const { periods } = this.snapshot.chainCase;
    const trades = this.books.trades.filter(
      ({ seller, buyer, period }) => seller !== buyer && this.firm.includes(period),
    );
    const invoiced = (end: 'seller' | 'buyer', code: string): number[] => {
      const own = trades.filter((trade) => trade[end] === code);
      return periods.map((label) =>
        sumOf(own, ({ period, dispatched, credited, unitValue }) =>
          period === label ? (dispatched - credited) * unitValue : 0,
        ),
      );
    };
    const refunds = (this.books.refunds ?? []).filter(({ period }) => this.firm.includes(period));
    const refunded = (code: string, label: string): number =>
      sumOf(refunds, ({ member, period, amount }) => (member === code && period === label ? amount : 0));
    const freight = [
      ...freightOf(this.snapshot, this.books.hauls ?? []),
      ...(this.books.earlierFreight ?? []).map((bill) => ({ ...bill, period: at(periods, 0) })),
    ];
    const companies = evaluation.companies.map((company) => {
      const all: Statement = {
        ...company.statement,
        purchases: periods.map((label, t) => (company.statement.purchases?.[t] ?? 0) + refunded(company.id, label)),
        memberSales: invoiced('seller', company.id),
        memberPurchases: invoiced('buyer', company.id).map((amount) => -amount),
        ...freightLinesOf(company.id, freight, periods),
      };
      const lines = (Object.keys(STATEMENT_LINES) as StatementLine[]).flatMap((line) => {
        const amounts = all[line];
        return amounts?.some(Boolean) ? [[line, amounts] as const] : [];
      });
      return {
        ...company,
        statement: Object.fromEntries(lines),
        profit: sumOf(lines, ([, amounts]) => total(amounts)),
      };
    });
    return { ...evaluation, companies, objective: sumOf(companies, ({ profit }) => profit) };
  }

  private inProcess(production: Plan['production']): Position['inTransit'] {
    const { chainCase } = this.snapshot;
    const recipes = new Recipes(chainCase);
    return production.flatMap((row) => {
      const after = chainCase.periods.indexOf(row.period) + (recipes.operation(row).leadTime ?? 0) - this.firm.length;
      const outputs = after < 0 ? [] : recipes.outputs(row);
      return outputs.map(({ perUnit, ...stock }) => ({
        ...stock,
        after,
        quantity: (row.regular + row.overtime) * perUnit,
      }));
    });
  }

  /** The case's stocks, with the opening and the receipts that make the evaluator's levels follow the ledgers. */
  private actualStocks(shipments: Plan['shipments']): ChainRow<'stocks'>[] {
    const { stocks, periods } = this.snapshot.chainCase;
    const rows = lookupBy(
      stocks.map((row) => ({ ...row, initial: 0, receipts: periods.map(() => 0) })),
      (row) => lineKey('STOCK', row),
    );
    const receive = (stock: object, t: number, quantity: number): void => {
      const { receipts } = rows.of(lineKey('STOCK', stock));
      if (t < periods.length) receipts[t] = at(receipts, t) + quantity;
    };
    for (const own of this.members) {
      const slots = lookupBy(own.stocks, ({ slot }) => slotKey(slot));
      for (const movement of this.books.ledgers.get(own.code) ?? []) {
        const [stock, t] = [slots.get(slotKey(movement)), this.firm.indexOf(movement.period)];
        if (!stock || t < 0 || FROM_THE_PLAN.includes(movement.kind)) continue;
        receive(stock.at, t, movement.quantity / stock.factor);
      }
    }
    const purchases = lookupBy(this.snapshot.chainCase.purchases, (row) => lineKey('PURCHASE', row));
    for (const row of this.rows('PURCHASE')) {
      const { leadTime = 0 } = purchases.of(lineKey('PURCHASE', row));
      if (leadTime > 0) receive(row, periods.indexOf(row.period) + leadTime, -row.quantity);
    }
    for (const shipment of shipments) {
      const { from, to, item, period, quantity } = shipment;
      const t = periods.indexOf(period);
      receive({ site: from, item }, t, quantity);
      receive({ site: to, item }, t + this.lanes.of(lineKey('TRANSFER', shipment)).leadTime, -quantity);
    }
    return [...rows.values()];
  }

  /** The case with the demand that came: what was sold, and what was recorded as unmet. Each member's customers are its own here, so that it bears only what it left unmet itself. */
  private actualCase(shipments: Plan['shipments']): ChainCase {
    const { chainCase } = this.snapshot;
    const { periods } = chainCase;
    const demands = new Map<string, { customer: string; item: string; quantity: number[] }>();
    const add = ({ member, item, ...row }: Stamped & { member: string }, later: number, more: number): void => {
      const [customer, t] = [ownedBy(member, row.customer), periods.indexOf(row.period) + later];
      const key = lineKey('UNMET', { customer, item });
      const { quantity } = obtain(demands, key, () => ({ customer, item, quantity: periods.map(() => 0) }));
      if (t < this.firm.length) quantity[t] = at(quantity, t) + more;
    };
    for (const row of this.rows('SALE')) add(row, 0, row.quantity);
    for (const row of this.rows('UNMET')) {
      add(row, 0, row.quantity);
      // The evaluator carries an open backorder forward itself.
      if (this.backordered.has(lineKey('UNMET', row))) add(row, 1, -row.quantity);
    }
    const terms = lookupBy(chainCase.markets, (market) => lineKey('UNMET', market));
    const ownMarket = ({ site, customer }: ChainRow<'outlets'>): string => ownedBy(ownerOf(site), customer);
    const markets = chainCase.outlets.map((outlet) => ({
      ...terms.get(lineKey('UNMET', outlet)),
      customer: ownMarket(outlet),
      item: outlet.item,
      backlog: 0,
    }));
    return {
      ...chainCase,
      scenarios: [],
      stocks: this.actualStocks(shipments),
      markets: [...lookupBy(markets, (market) => lineKey('UNMET', market)).values()],
      outlets: chainCase.outlets.map((outlet) => ({ ...outlet, customer: ownMarket(outlet) })),
      demands: [...demands.values()],
      customerOrders: [],
    };
  }
}
