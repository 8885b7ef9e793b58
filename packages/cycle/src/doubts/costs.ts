import { CALENDARS, msg, quote, type Text } from '@chainplan/tables';
import { figure, type Sighting } from './doubt.js';
import type { Network } from './network.js';

/** Of a unit's cost, in a year: capital, space and risk. */
const USUAL_HOLDING_RATE = 0.24;
const IN_A_YEAR = { day: 365, week: 52, month: 12 };

/** A case's periods are only labels, so this goes by how they look. */
function lengthOf(periods: readonly string[]): keyof typeof IN_A_YEAR {
  const [first = '', second = ''] = periods;
  if (CALENDARS.DAY.isPeriod(first) && CALENDARS.DAY.shift(first, 1) === second) return 'day';
  return periods.every((period) => /(^|[^a-z])(w|week|semana)\W?\d/i.test(period)) ? 'week' : 'month';
}

/** Places on demand's cheapest way where stock can be kept for nothing. */
export function freeStock(network: Network): Sighting[] {
  const { periods, sites } = network.subject;
  if (periods.length < 2) return [];
  const length = lengthOf(periods);
  const rate = USUAL_HOLDING_RATE / IN_A_YEAR[length];
  const withRoom = new Set(sites.filter(({ storageCapacity }) => storageCapacity.some(Boolean)).map(({ id }) => id));
  return network.needed.flatMap(({ site, item, stock, cost, need }) => {
    const canKeep = withRoom.has(site) && stock?.maxAge !== 0 && (stock?.capacity.some(Boolean) ?? true);
    if (!canKeep || cost === 0 || stock?.holdingCost.some(Boolean)) return [];
    const says = (): Text =>
      msg(
        '{item} at {site}: {rate}% a year of its cost would be {usual} a unit and {length, select, day {day} week {week} other {month}}.',
        {
          item: quote(item),
          site: quote(site),
          rate: USUAL_HOLDING_RATE * 100,
          usual: figure(cost * rate),
          length,
        },
      );
    const place = { table: 'stocks', ...stock?.place, field: 'holdingCost' };
    return { kind: 'noHoldingCost', place, amount: need * cost * rate, says };
  });
}

/** Where nothing has a price, costs that every plan bears alike are often left out on purpose. */
export function freeSources(network: Network): Sighting[] {
  const hasPrices = network.subject.sales.some(({ outlets }) => outlets.some(({ price }) => price.some(Boolean)));
  return (hasPrices ? network.needed : []).flatMap(({ site, item, cheapest, need }) => {
    if (!cheapest?.isFree || cheapest.inputs.length > 0) return [];
    const says = (): Text =>
      msg('{item} at {site}: {need} are needed, and cost nothing to {kind, select, make {make} other {buy}}.', {
        item: quote(item),
        site: quote(site),
        need: figure(need),
        kind: cheapest.kind,
      });
    return { kind: 'noCost', place: cheapest.place, says };
  });
}
