import { type Breach, evaluatePlan, type Evaluation, type Plan, sumOf, tidy } from '@chainplan/planning';
import { type ChainCase, type ChainRow, chainTables, fillRow, keyOf } from '@chainplan/tables';
import { localPart, ownedBy, ownerOf } from '../agreement/ids.js';
import type { Snapshot } from '../agreement/snapshot.js';
import { backorderedLines, type CaseLine, isLane, lineKey, type LineKind, linesOf } from '../views/lines.js';

/** What members record themselves. Shipments come from the orders, and a `STOCK` is a count that corrects the books. */
export const RECORDED_KINDS: readonly LineKind[] = ['PURCHASE', 'PRODUCTION', 'OVERTIME', 'SALE', 'UNMET', 'STOCK'];

export interface Actual {
  member: string;
  lineKey: string;
  period: string;
  /** In the member's own units. */
  quantity: number;
}

export interface Movement {
  period: string;
  /** In the case's units. */
  quantity: number;
}

/** What became of an order on a lane. */
export interface Consignment extends Movement {
  lineKey: string;
  duePeriod: string;
  dispatches: Movement[];
  receipts: Movement[];
}

export interface Happenings {
  actuals: readonly Actual[];
  consignments: readonly Consignment[];
}

/** Where the firm periods leave the chain, in the case's ids and units. */
export interface Position {
  stocks: { site: string; item: string; quantity: number }[];
  /** Dispatched or started, and not yet there. `after` counts periods from the first open one. */
  inTransit: { site: string; item: string; after: number; quantity: number }[];
  backlogs: { customer: string; item: string; quantity: number }[];
}

export interface Replayed {
  /** Only its firm periods mean anything. */
  evaluation: Evaluation;
  /** Stocks from which more has left than came, so that something is not recorded. */
  shortfalls: Breach[];
  position: Position;
}

/** Puts what happened in the firm periods through the evaluator. What is not recorded counts as zero. */
export function replayActuals(snapshot: Snapshot, agreed: Plan, happenings: Happenings): Replayed {
  return new ActualsReplay(snapshot, happenings).run(agreed);
}

/** A plan's row for some line and period, before its quantities are added. */
type Stamped = { period: string; scenario: null } & Record<'site' | 'item' | 'customer' | 'from' | 'to', string> & {
    resource: string | null;
  };

class ActualsReplay {
  private readonly periods: string[];
  private readonly firm: string[];
  private readonly lines: (CaseLine & { member: string })[];
  private readonly recorded: Map<string, number>;
  /** The case's stocks, whose receipts take up late goods and corrections. */
  private readonly stocks: Map<string, ChainRow<'stocks'> & { receipts: number[] }>;
  private readonly backordered: Set<string>;
  private readonly inTransit: Position['inTransit'] = [];

  constructor(
    private readonly snapshot: Snapshot,
    private readonly happenings: Happenings,
  ) {
    const { periods, firmPeriods, companies, stocks } = snapshot.chainCase;
    this.periods = periods;
    this.backordered = backorderedLines(snapshot);
    this.firm = periods.slice(0, firmPeriods);
    this.lines = companies.flatMap(({ id }) => linesOf(snapshot, id).map((line) => ({ ...line, member: id })));
    this.recorded = new Map(
      happenings.actuals.map(({ member, lineKey, period, quantity }) => [keyOf(member, lineKey, period), quantity]),
    );
    this.stocks = new Map(
      stocks.map((row) => [
        lineKey('STOCK', row),
        { ...row, receipts: [...fillRow(chainTables.stocks, row, periods.length).receipts] },
      ]),
    );
  }

  run(agreed: Plan): Replayed {
    const overtime = new Map(
      this.rows('OVERTIME').map((row) => [keyOf(lineKey('PRODUCTION', row), row.period), row.quantity]),
    );
    const production = this.rows('PRODUCTION').map(({ quantity, ...row }) => {
      const extra = Math.min(quantity, overtime.get(keyOf(lineKey('PRODUCTION', row), row.period)) ?? 0);
      return { ...row, regular: quantity - extra, overtime: extra };
    });
    const planned = new Set(agreed.production.map((row) => keyOf(lineKey('PRODUCTION', row), row.period)));
    const keptIdle = agreed.setups.filter(
      (row) => this.firm.includes(row.period) && !planned.has(keyOf(lineKey('PRODUCTION', row), row.period)),
    );
    const plan: Plan = {
      production,
      setups: [...production, ...keptIdle],
      purchases: this.rows('PURCHASE'),
      deliveries: this.rows('SALE').map((row) => ({ ...row, customer: ownedBy(row.member, row.customer) })),
      shipments: this.shipments(),
    };
    const chainCase = this.actualCase();

    let evaluation = evaluatePlan(chainCase, plan);
    for (const period of this.firm)
      if (this.correctToCounts(period, evaluation)) evaluation = evaluatePlan(chainCase, plan);

    const last = this.firm.at(-1);
    const unmet = evaluation.unmet.map((row) => ({
      ...row,
      member: ownerOf(row.customer),
      customer: localPart(row.customer),
    }));
    const deliveries = evaluation.plan.deliveries.map((row) => ({ ...row, customer: localPart(row.customer) }));
    return {
      evaluation: { ...evaluation, unmet, plan: { ...evaluation.plan, deliveries } },
      shortfalls: evaluation.breaches.filter(
        ({ rule, period }) => rule === 'stockBalance' && this.firm.includes(period),
      ),
      position: {
        stocks: evaluation.stocks.filter(({ period }) => period === last),
        inTransit: [...this.inTransit, ...this.inProcess(production)],
        backlogs: unmet.filter((row) => row.period === last && this.backordered.has(lineKey('UNMET', row))),
      },
    };
  }

  /** What is recorded for the lines of a kind, in the case's units; zeros too when `all`. */
  private rows(kind: LineKind, all = false): (Stamped & { member: string; quantity: number })[] {
    return this.lines
      .filter(({ line }) => line.kind === kind)
      .flatMap(({ member, line, at, factor }) =>
        this.firm.flatMap((period) => {
          const quantity = this.recorded.get(keyOf(member, line.key, period));
          return quantity === undefined || (quantity === 0 && !all)
            ? []
            : { ...(at as Stamped), member, period, scenario: null, quantity: quantity / factor };
        }),
      );
  }

  /** The evaluator lands a shipment after the lane's lead time. So that is taken back, and what was received put in. */
  private shipments(): Plan['shipments'] {
    const lanes = new Map(this.lines.filter(({ line }) => isLane(line)).map((lane) => [lane.line.key, lane]));
    return this.happenings.consignments.flatMap(({ lineKey: key, dispatches, receipts }) => {
      const { at, leadTime } = lanes.get(key)!;
      const stock = this.stocks.get(lineKey('STOCK', { site: at['to'], item: at['item'] }))!;
      const landed = receipts.filter(({ period }) => this.firm.includes(period));
      for (const { period, quantity } of landed) stock.receipts[this.periods.indexOf(period)]! += quantity;
      let unmatched = sumOf(landed, ({ quantity }) => quantity);
      return dispatches
        .toSorted((a, b) => a.period.localeCompare(b.period))
        .map(({ period, quantity }) => {
          const due = this.periods.indexOf(period) + leadTime;
          if (due < this.periods.length) stock.receipts[due]! -= quantity;
          const underWay = tidy(Math.max(0, quantity - unmatched));
          unmatched = Math.max(0, unmatched - quantity);
          if (underWay > 0)
            this.inTransit.push({
              site: stock.site,
              item: stock.item,
              after: Math.max(0, due - this.firm.length),
              quantity: underWay,
            });
          return { ...(at as Stamped), period, scenario: null, quantity };
        });
    });
  }

  private inProcess(production: Plan['production']): Position['inTransit'] {
    const operations = new Map(this.snapshot.chainCase.operations.map((row) => [lineKey('PRODUCTION', row), row]));
    return production.flatMap((row) => {
      const { site, item, leadTime = 0, defectRate = 0 } = operations.get(lineKey('PRODUCTION', row))!;
      const after = this.periods.indexOf(row.period) + leadTime - this.firm.length;
      return after < 0 ? [] : { site, item, after, quantity: (row.regular + row.overtime) * (1 - defectRate) };
    });
  }

  /** The case with the demand that came: what was sold, and what was recorded as unmet. Each member's customers are its own here, so that it bears only what it left unmet itself. */
  private actualCase(): ChainCase {
    const { chainCase } = this.snapshot;
    const demands = new Map<string, { customer: string; item: string; quantity: number[] }>();
    const add = ({ member, item, ...row }: Stamped & { member: string }, period: number, quantity: number): void => {
      const customer = ownedBy(member, row.customer);
      const key = lineKey('UNMET', { customer, item });
      if (!demands.has(key)) demands.set(key, { customer, item, quantity: this.periods.map(() => 0) });
      if (period < this.firm.length) demands.get(key)!.quantity[period]! += quantity;
    };
    for (const row of this.rows('SALE')) add(row, this.periods.indexOf(row.period), row.quantity);
    for (const row of this.rows('UNMET')) {
      add(row, this.periods.indexOf(row.period), row.quantity);
      // The evaluator carries an open backorder forward itself.
      if (this.backordered.has(lineKey('UNMET', row))) add(row, this.periods.indexOf(row.period) + 1, -row.quantity);
    }
    const terms = new Map(chainCase.markets.map((market) => [lineKey('UNMET', market), market]));
    const markets = this.lines
      .filter(({ line }) => line.kind === 'UNMET')
      .map(({ line, member, at }) => ({
        ...terms.get(line.key),
        customer: ownedBy(member, at['customer']!),
        item: at['item']!,
        backlog: 0,
      }));
    const outlets = chainCase.outlets.map((outlet) => ({
      ...outlet,
      customer: ownedBy(ownerOf(outlet.site), outlet.customer),
    }));
    return {
      ...chainCase,
      scenarios: [],
      stocks: [...this.stocks.values()],
      markets,
      outlets,
      demands: [...demands.values()],
    };
  }

  /** Returns whether any stock was counted in the period. */
  private correctToCounts(period: string, { stocks, breaches }: Evaluation & { breaches: Breach[] }): boolean {
    const counts = this.rows('STOCK', true).filter((count) => count.period === period);
    const levels = new Map([
      ...stocks.filter((row) => row.period === period).map((row) => [lineKey('STOCK', row), row.quantity] as const),
      ...breaches
        .filter((row) => row.period === period && row.rule === 'stockBalance')
        .map((row) => [lineKey('STOCK', row.at), -row.amount] as const),
    ]);
    for (const count of counts) {
      const key = lineKey('STOCK', count);
      this.stocks.get(key)!.receipts[this.periods.indexOf(period)]! += count.quantity - (levels.get(key) ?? 0);
    }
    return counts.length > 0;
  }
}
