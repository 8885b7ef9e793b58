import { type Breach, breachOf, type Tag } from '../breach.js';
import { type Chain, lastMoments, type Market, type Stock } from '../chain/chain.js';
import { sumOf } from '../numbers.js';
import { type Decisions, Grid } from '../plan/decisions.js';
import { type OnEntry, Statements } from './statements.js';

/** Solvers keep a row to about 1e-7 of its scale; this leaves them room, and is far below what a planner would see. */
const ABSOLUTE_TOLERANCE = 1e-5;
const RELATIVE_TOLERANCE = 1e-7;

/** Follows a replay, for what its totals do not tell. */
export interface Observer {
  onEntry?: OnEntry;
  onCheck?: (load: number, limit: number, tag: Tag) => void;
}

/** What is known while a plan is replayed. */
export class Replay {
  readonly statements: Statements;
  readonly breaches: Breach[] = [];
  /** Closing stock, by moment. */
  readonly closing: Grid<Stock>;
  /** Demand that is lost in a moment, or open at its end. */
  readonly unmet: Grid<Market>;
  /** The part of that which is not of orders. */
  readonly unmetForecast: Grid<Market>;

  constructor(
    readonly chain: Chain,
    readonly decisions: Decisions,
    private readonly observer: Observer = {},
  ) {
    this.statements = new Statements(chain, observer.onEntry);
    this.closing = new Grid(chain.stocks, chain.moments.length);
    this.unmet = new Grid(chain.markets, chain.moments.length);
    this.unmetForecast = new Grid(chain.markets, chain.moments.length);
  }

  /** Records a breach unless `load` is within `limit`. `scale` is the size of the figures that led to them. */
  within(load: number, limit: number, tag: Tag, scale = limit): void {
    this.observer.onCheck?.(load, limit, tag);
    const unit = Math.max(1, (tag.subject as Partial<Stock>).item?.scale ?? 1);
    if (load > limit + ABSOLUTE_TOLERANCE * unit + RELATIVE_TOLERANCE * Math.abs(scale)) {
      this.breaches.push(breachOf(this.chain, tag, load - limit));
    }
  }

  /** The last closing stock, as a mean over the scenarios. */
  leftAtEnd(stock: Stock): number {
    return sumOf(lastMoments(this.chain), (end) => end.probability * this.closing.get(stock, end.index));
  }
}
