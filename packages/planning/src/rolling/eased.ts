import { zip } from '@chainplan/lists';
import type { ChainCase } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import type { Item } from '../chain/chain.js';
import { worthIn } from '../steady/distance.js';
import { withEveryRow } from './window.js';
import { finder } from '../plan/plan.js';

/** Breaking a hard rule by a unit counts for this many times the unit's worth. */
const LAST_RESORT = 1e4;

/**
 * The case in which the rules that demand can make impossible give way, as a last resort: demand that must be met, hard
 * floors, and that goods may not be thrown away. Its costs only steer a search, and are never shown.
 */
export function eased(chainCase: ChainCase): ChainCase {
  const chain = buildChain(chainCase);
  const [whole, worthOf] = [withEveryRow(chain), worthIn(chain)];
  const dear = ({ item }: { item: Item }): number => LAST_RESORT * worthOf(item);
  const [stockOf, marketOf] = [finder(chain.stocks), finder(chain.markets)];
  const commitments = new Map(chain.commitments.map(({ id, lanes }) => [id, Math.max(0, ...lanes.map(dear))]));
  return {
    ...whole,
    stocks: whole.stocks.map((row) => {
      const stock = stockOf(row);
      if (!stock) return row;
      const hasFloor = stock.floor.some(Boolean);
      return {
        ...row,
        floor: undefined,
        safetyStock: zip(stock.safetyStock, stock.floor).map((levels) => Math.max(...levels)),
        safetyStockCost: hasFloor ? dear(stock) : (stock.safetyStockCost ?? dear(stock)),
        scrapCost: stock.mayScrap ? stock.scrapCost : dear(stock),
      };
    }),
    markets: whole.markets.map((row) => {
      const market = marketOf(row);
      return market?.unmet === 'forbidden' ? { ...row, unmet: 'lost', shortageCost: dear(market) } : row;
    }),
    lanes: whole.lanes.map(({ floor, ...row }) => row),
    commitments: whole.commitments?.map((row) => ({
      ...row,
      shortfallPrice: row.shortfallPrice ?? commitments.get(row.id),
    })),
  };
}
