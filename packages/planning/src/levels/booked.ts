import { at, groupBy, lookupBy } from '@chainplan/lists';
import { keyOf } from '@chainplan/tables';
import type { Chain } from '../chain/chain.js';
import { isPositive } from '../numbers.js';
import type { Steering } from './steering.js';

/** By resource and period: each month's shifts, spread evenly over the periods that can take them. */
export function bookedShiftsOf({ resources, periods }: Chain, { months, shifts }: Steering): Map<string, number[]> {
  const [byId, bookings] = [lookupBy(months, ({ id }) => id), groupBy(shifts, (row) => keyOf(row.site, row.resource))];
  return new Map(
    resources.flatMap((resource) => {
      const key = keyOf(resource.site.id, resource.id);
      const booked = periods.map(() => 0);
      for (const { month, count } of bookings.get(key) ?? []) {
        const all = byId.of(month).periods;
        const places = all.flatMap((period, place) => (periods.includes(period) ? place : []));
        // Two windows that split a month book all its shifts between them.
        const until = (place: number): number => Math.round((count * place) / all.length);
        const shares = places.map((place) => ({
          period: periods.indexOf(at(all, place)),
          count: until(place + 1) - until(place),
        }));
        let homeless = 0;
        // The second pass finds room for those of a week that has none, such as a holiday.
        for (const { period, count } of [...shares, ...shares.map((share) => ({ ...share, count: 0 }))]) {
          const room = at(resource.shifts, period) - at(booked, period);
          const taken = Math.max(0, Math.min(room, homeless + count));
          booked[period] = at(booked, period) + taken;
          homeless += count - taken;
        }
      }
      const all = booked.map((count, period) => Math.max(count, at(resource.bookedShifts, period)));
      return booked.some(isPositive) ? [[key, all] as const] : [];
    }),
  );
}
