import { groupBy, lookupBy, remembered } from '@chainplan/lists';
import {
  buildChain,
  type Cents,
  freightFor,
  fromCents,
  type Statement,
  sumCents,
  sumOf,
  tidy,
} from '@chainplan/planning';
import { type ChainCase, keyOf } from '@chainplan/tables';
import type { Snapshot } from '../agreement/snapshot.js';
import { ORDER_TOLERANCE } from '../execution/order-state.js';
import { toPayable } from '../payable.js';
import type { Carried } from '../performance/settlement.js';
import type { Haul, Load } from './hauls.js';

/** What one shipper owes for all that it has dispatched on a route in one period. */
export interface Freight {
  route: string;
  period: string;
  /** Either is null for a company that is no member. */
  shipper: string | null;
  carrier: string | null;
  /** An outside haulier is paid. */
  isHired: boolean;
  size: number;
  amount: Cents;
  /** The planned freight of the part that the carrier has failed. It tells the carrier nothing of the goods' value. */
  failed: number;
  /** What the carrier would have earned more from the room that it confirmed. */
  unused: number;
}

const tariffsOf = remembered((chainCase: ChainCase) =>
  lookupBy(buildChain(chainCase).consignments, ({ route, shipper }) => keyOf(route.id, shipper.id)),
);

export function freightOf(
  { chainCase }: Snapshot,
  hauls: readonly Haul[],
): (Freight & { shipper: string; haul: Haul })[] {
  if (hauls.length === 0) return [];
  const tariffs = tariffsOf(chainCase);
  return hauls.flatMap((haul) =>
    [...groupBy(haul.loads, ({ shipper }) => shipper)].flatMap(([shipper, loads]) => {
      const { route, period, runner, haulier } = haul;
      const tariff = tariffs.get(keyOf(route, shipper));
      if (!tariff) return [];
      const priced = (size: number): number =>
        size > ORDER_TOLERANCE ? freightFor(tariff, chainCase.periods.indexOf(period), size) : 0;
      const all = (sizeOf: (load: Load) => number): number => tidy(sumOf(loads, sizeOf));
      const [size, planned] = [all((load) => load.dispatched), all((load) => load.planned)];
      const held = all((load) => Math.min(load.confirmed ?? 0, load.planned - load.missing));
      return {
        ...{ haul, route, period, shipper, size, amount: toPayable(priced(size), chainCase.currency) },
        ...{ isHired: haulier !== undefined, carrier: haulier === undefined ? runner : null },
        failed: planned > 0 ? (priced(planned) * all((load) => load.missing)) / planned : 0,
        unused: held > size ? Math.max(0, priced(held) - priced(size)) : 0,
      };
    }),
  );
}

/** A member's freight in its statement, in whole cents, so that both ends have the same. */
export function freightLinesOf(
  code: string,
  freight: readonly Pick<Freight, 'shipper' | 'carrier' | 'isHired' | 'period' | 'amount'>[],
  periods: readonly string[],
): Statement {
  const byPeriod = (sign: bigint, own: typeof freight): number[] =>
    periods.map((label) =>
      fromCents(sign * sumCents(own.flatMap((bill) => (bill.period === label ? bill.amount : [])))),
    );
  const paid = groupBy(
    freight.filter(({ shipper }) => shipper === code),
    ({ isHired }) => isHired,
  );
  return {
    freightEarned: byPeriod(
      1n,
      freight.filter(({ carrier }) => carrier === code),
    ),
    freightPaid: byPeriod(-1n, paid.get(false) ?? []),
    haulage: byPeriod(-1n, paid.get(true) ?? []),
  };
}

/** How far each carrier has taken the other members' loads. */
export function carriedBy(hauls: readonly Haul[]): Carried[] {
  const ordered = hauls.filter(({ isOrdered }) => isOrdered);
  return [...groupBy(ordered, ({ runner }) => runner)].map(([carrier, own]) => {
    const loads = own.flatMap((haul) => haul.loads.filter(({ shipper }) => shipper !== carrier));
    return { carrier, planned: sumOf(loads, (load) => load.planned), missing: sumOf(loads, (load) => load.missing) };
  });
}
