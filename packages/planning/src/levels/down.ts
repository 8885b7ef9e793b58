import { at } from '@chainplan/lists';
import { type ChainCase, type ChainRow, keyOf, rowsIn } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import { type Band, type BandOptions, bandsOf, commitmentOf } from './bands.js';
import { bookedShiftsOf } from './booked.js';
import { type Closing, closingOf } from './closing.js';
import type { Steering } from './steering.js';

export interface SteeredWeeks {
  chainCase: ChainCase;
  /** Each is one of the case's commitments. */
  bands: Band[];
  /** The stock that the months want where a band ends. */
  wanted?: { site: string; item: string; period: string; quantity: number }[];
}

/** A window of weeks with what the months ask of it. Weeks, sites and items that the months lack stay as they are. */
export function steer(weekly: ChainCase, steering: Steering, options: BandOptions = {}): SteeredWeeks {
  const chain = buildChain(weekly);
  const bands = bandsOf(chain, steering, options);
  const booked = bookedShiftsOf(chain, steering);
  return {
    chainCase: {
      ...weekly,
      resources: weekly.resources.map((row) => {
        const bookedShifts = booked.get(keyOf(row.site, row.id));
        return bookedShifts ? { ...row, bookedShifts } : row;
      }),
      stocks: withClosing(weekly.stocks, closingOf(chain, steering, at(weekly.periods, weekly.periods.length - 1))),
      commitments: [...rowsIn(weekly, 'commitments'), ...bands.map(commitmentOf)],
    },
    bands,
    wanted: [...new Set(bands.map(({ last }) => last))].flatMap((period) =>
      closingOf(chain, steering, period).map(({ site, item, closingLimit }) => ({
        site,
        item,
        period,
        quantity: closingLimit,
      })),
    ),
  };
}

function withClosing(stocks: readonly ChainRow<'stocks'>[], closing: readonly Closing[]): ChainRow<'stocks'>[] {
  const rows = new Map(stocks.map((row) => [keyOf(row.site, row.item), row]));
  for (const row of closing) rows.set(keyOf(row.site, row.item), { ...rows.get(keyOf(row.site, row.item)), ...row });
  return [...rows.values()];
}
