import { msg, quote, type Text } from '@chainplan/tables';
import { figure, type Sighting } from './doubt.js';
import type { Network } from './network.js';

/** Of a unit's cost, in a year: capital, space and risk. */
const USUAL_HOLDING_RATE = 0.24;

/** Places on demand's cheapest way where stock can be kept for nothing. */
export function freeStock(network: Network): Sighting[] {
  const { periods, sites } = network.subject;
  if (periods.length < 2) return [];
  const isWeekly = periods.every((period) => /(^|[^a-z])(w|week|semana)\W?\d/i.test(period));
  const rate = USUAL_HOLDING_RATE / (isWeekly ? 52 : 12);
  const withRoom = new Set(sites.filter(({ storageCapacity }) => storageCapacity.some(Boolean)).map(({ id }) => id));
  return network.needed.flatMap(({ site, item, stock, cost, need }) => {
    const canKeep = withRoom.has(site) && (stock?.capacity.some(Boolean) ?? true);
    if (!canKeep || cost === 0 || stock?.holdingCost.some(Boolean)) return [];
    const says = (): Text =>
      msg(
        '{item} at {site}: {rate}% a year of its cost would be {usual} a unit and {isWeekly, select, true {week} other {month}}.',
        {
          item: quote(item),
          site: quote(site),
          rate: USUAL_HOLDING_RATE * 100,
          usual: figure(cost * rate),
          isWeekly: String(isWeekly),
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
