import { obtain } from '@chainplan/lists';
import { during, earlier, type Moment, type Stock } from '../chain/chain.js';
import { negligible, sumOf } from '../numbers.js';
import { fitting, type Gauge, type Load, type Obstacles } from './obstacles.js';
import type { Inflow, Input, StockMoment, Way, Ways } from './ways.js';

type Kept = Omit<Input, 'quantity'>;

/** How one more unit could come out of a stock itself, and what a unit more or less there is worth. */
export class Stores {
  private readonly savings = new Map<string, number>();
  private readonly rests = new Map<string, Gauge>();

  constructor(
    private readonly ways: Ways,
    private readonly obstacles: Obstacles,
  ) {}

  /** Kept from the period before. */
  held({ stock, when, keptUntil = when.period }: Kept): Way[] {
    const before = earlier(when, 1);
    if (!before) return [];
    const inputs = [{ stock, when: before, quantity: 1, ...(stock.maxAge !== undefined && { keptUntil }) }];
    return [{ cost: during(stock.holdingCost, before), inputs, loads: this.space(stock, before) }];
  }

  /** A way into a stock, for a unit that may be kept there for longer than it is new. */
  aged<Fresh extends Way>(way: Fresh, kept: Kept): Fresh {
    const loads = this.tooOld(kept, kept.stock.maxAge);
    return loads.length > 0 ? { ...way, loads: [...way.loads, ...loads] } : way;
  }

  /** Taken from what the plan throws away. */
  rescued(kept: Kept): Way[] {
    const { stock, when } = kept;
    const room = this.obstacles.replay.decisions.scrap.get(stock, when.index);
    if (room <= negligible(stock)) return [];
    const gauge = obtain(this.rests, `${stock.index} ${when.index} scrap`, () => ({ room }));
    return [{ cost: -(stock.scrapCost ?? 0), inputs: [], loads: [{ gauge, amount: 1 }, ...this.tooOld(kept, 0)] }];
  }

  /** Taken from what the plan keeps for later, and replaced by then. */
  borrowed({ stock, when }: StockMoment): Way[] {
    const next = earlier(when, -1);
    if (!next || this.closing(stock, when) <= negligible(stock)) return [];
    const inputs = [{ stock, when: next, quantity: 1, replaces: true as const }];
    return [{ ...this.drawnDown(stock, [when]), inputs }];
  }

  /** Taken from what stays to the end. */
  leftOver({ stock, when }: StockMoment): Way[] {
    const later = when.scenario.moments.slice(when.period);
    if (later.some((each) => this.closing(stock, each) <= negligible(stock))) return [];
    const way = this.drawnDown(stock, later);
    return [way.bars.length > 0 ? { ...way, cost: way.cost + this.otherUse(stock, when) } : way];
  }

  /** Supposes a source that costs nothing, where there is none. */
  supposed({ stock, when }: StockMoment): Way[] {
    if (this.ways.into(stock, when).length > 0) return [];
    return [
      { cost: 0, inputs: [], loads: [], bars: [this.obstacles.of('outOfReach', stock, when, { noSource: true })] },
    ];
  }

  /** What a unit costs and takes that nobody wants, and that stays to the end or is scrapped. */
  surplus({ stock, when }: StockMoment): Pick<Way, 'cost' | 'loads'> {
    const later = when.scenario.moments.slice(when.period);
    const kept = { cost: holding(stock, later), loads: later.flatMap((each) => this.space(stock, each)) };
    const { mayScrap, maxAge = Infinity, scrapCost = 0 } = stock;
    const isKept = !mayScrap || (maxAge >= later.length && kept.cost < scrapCost && fitting(kept.loads) > 0);
    return isKept ? kept : { cost: scrapCost, loads: [] };
  }

  /** What the plan would save if a unit turned up here: its dearest supply, or less than nothing if it has none. */
  saving({ stock, when }: StockMoment): number {
    const key = `${stock.index} ${when.index}`;
    return obtain(this.savings, key, () => {
      const unwanted = -this.surplus({ stock, when }).cost;
      // Ends a circle of lanes.
      this.savings.set(key, unwanted);
      const before = earlier(when, 1);
      const used = [
        ...this.inflows({ stock, when }),
        ...(before && this.spare(stock, before) > 0 ? this.held({ stock, when }) : []),
      ];
      return Math.max(unwanted, ...used.map((way) => this.savedOn(way)));
    });
  }

  /** The ways by which the plan fills a stock. */
  inflows({ stock, when }: StockMoment): Inflow[] {
    return this.ways.into(stock, when).filter(({ flow }) => flow > negligible(stock));
  }

  /** What a unit less by this way would save, with its inputs. */
  savedOn({ cost, inputs }: Way): number {
    return cost + sumOf(inputs, (input) => input.quantity * this.saving(input));
  }

  /**
   * A floor that is lifted frees its stock, and the plan would first get less of its dearest supply. So the stock is
   * there for nothing only if there is more of it than of such supply. This is what the last freed unit saves.
   */
  private otherUse(stock: Stock, when: Moment): number {
    const { moments } = when.scenario;
    const keptFrom = (period: number): number => Math.min(...moments.slice(period).map((m) => this.closing(stock, m)));
    let freed = keptFrom(when.period) - negligible(stock);
    const supplies = moments.flatMap((each) =>
      this.inflows({ stock, when: each }).map((way) => ({
        quantity: Math.min(way.flow, keptFrom(each.period)),
        saves: this.savedOn(way) + holding(stock, moments.slice(each.period)),
      })),
    );
    return supplies.sort((a, b) => b.saves - a.saves).find(({ quantity }) => (freed -= quantity) <= 0)?.saves ?? 0;
  }

  /** One unit less of closing stock in each of these moments. */
  private drawnDown(stock: Stock, moments: Moment[]): Way & Required<Pick<Way, 'bars'>> {
    const { safetyStock, safetyStockCost = 0 } = stock;
    const under = moments.filter((when) => this.closing(stock, when) <= during(safetyStock, when) + negligible(stock));
    const atFloor = moments.filter((when) => this.spare(stock, when) === 0);
    const valued = moments.filter(
      (when) => !earlier(when, -1) && this.closing(stock, when) <= stock.closingLimit + negligible(stock),
    );
    return {
      cost: safetyStockCost * under.length + stock.closingValue * valued.length - holding(stock, moments),
      inputs: [],
      loads: moments.map((when) => ({ gauge: this.rest(stock, when, atFloor.length > 0), amount: 1 })),
      bars: atFloor.map((when) => this.obstacles.of('stockFloor', stock, when)),
    };
  }

  private rest(stock: Stock, when: Moment, withFloor: boolean): Gauge {
    const key = `${stock.index} ${when.index} ${withFloor}`;
    return obtain(this.rests, key, () => {
      const closing = this.closing(stock, when);
      const room = withFloor ? closing : this.spare(stock, when);
      // Under a safety stock that has a cost, each unit would be dearer than the first.
      const aboveSafety = stock.safetyStockCost === undefined ? 0 : closing - during(stock.safetyStock, when);
      return { room: aboveSafety > negligible(stock) ? Math.min(room, aboveSafety) : room };
    });
  }

  /** Once its time as new goods is over, a unit is kept only in the place of others that leave younger. */
  private tooOld({ stock, when, keptUntil = 0 }: Kept, newFor = Infinity): Load[] {
    const late = when.scenario.moments.slice(when.period + newFor, keptUntil);
    return late.flatMap((each) => this.obstacles.load('shelfLife', stock, each));
  }

  /** Closing stock above the level that must be kept. */
  private spare(stock: Stock, when: Moment): number {
    const { floor, safetyStock, safetyStockCost } = stock;
    const level = Math.max(during(floor, when), safetyStockCost === undefined ? during(safetyStock, when) : 0);
    const spare = this.closing(stock, when) - level;
    return spare > negligible(stock) ? spare : 0;
  }

  private space(stock: Stock, when: Moment): Load[] {
    return [
      ...this.obstacles.load('stockCapacity', stock, when),
      ...this.obstacles.load('storageCapacity', stock.site, when, stock.size),
    ];
  }

  private closing(stock: Stock, { index }: Moment): number {
    return this.obstacles.replay.closing.get(stock, index);
  }
}

function holding({ holdingCost }: Stock, moments: Moment[]): number {
  return sumOf(moments, (when) => during(holdingCost, when));
}
