import { groupBy } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import { CALENDARS, keyOf, msg, type PeriodUnit } from '@chainplan/tables';
import type { Costs } from './costs.js';
import { type Draft, placeOf, type Sourced, stated } from './draft.js';
import type { Facts } from './facts.js';

const YEARLY_RATE = 0.2;

/** A stock wherever an item is or can be, since keeping it is free without one. */
export function proposeStocks(facts: Facts, costs: Costs, draft: Draft, periodUnit: PeriodUnit): void {
  const costed = [...facts.stock, ...facts.items].filter(({ holdingCost }) => holdingCost !== undefined);
  const given = groupBy(costed, ({ item }) => item);
  const holdingCostOf = (site: string, item: string): Sourced | undefined => {
    const line = given.get(item)?.find((each) => (each.site ?? site) === site);
    if (line) return stated(line.holdingCost, line);
    const value = costs.valueOf(item);
    const question = msg('What does it cost to keep stock for a year, as a share of its cost?');
    const rate = value && draft.ask(['holding'], { question, assumed: YEARLY_RATE, isPercent: true });
    if (!rate) return undefined;
    return {
      ...rate,
      value: (value * rate.value) / CALENDARS[periodUnit].periodsPerYear,
      from: msg('Its cost, times the yearly share for keeping stock'),
    };
  };

  // A list of items may repeat what the list of stock says by warehouse.
  const counted = new Set(facts.stock.map(({ item }) => item));
  const lines = [...facts.stock, ...facts.items.filter(({ item }) => !counted.has(item))]
    .filter(({ stock }) => stock !== undefined)
    .map((line) => ({ ...line, isPlaced: !!line.site, site: line.site ?? facts.mainSite() }));
  for (const same of groupBy(lines, ({ site, item }) => keyOf(site, item)).values()) {
    const [{ site, item, isPlaced }] = same;
    const from = same.length > 1 ? msg('{place} and others, added up', { place: placeOf(same[0]) }) : placeOf(same[0]);
    draft.add('stocks', { site, item }, isPlaced ? from : msg('Assumed, because no file says where it is kept'), {
      initial: { value: sumOf(same, ({ stock = 0 }) => stock), from },
      holdingCost: holdingCostOf(site, item),
    });
  }
  for (const { table, codes } of [...draft.rows.values()]) {
    const { item, site = codes['to'] } = codes;
    if (typeof item !== 'string' || typeof site !== 'string') continue;
    const components = table === 'operations' ? (costs.bills.get(item) ?? []).map(({ component }) => component) : [];
    for (const kept of [item, ...components]) {
      const holdingCost = holdingCostOf(site, kept);
      if (holdingCost) draft.add('stocks', { site, item: kept }, msg('No file has stock of it here'), { holdingCost });
    }
  }
}
