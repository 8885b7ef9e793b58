import { Lookup } from '@chainplan/lists';
import { type ChainCase, chainHeader, keyOf } from '@chainplan/tables';
import { buildChain } from '../chain/build-chain.js';
import type { Resource } from '../chain/chain.js';
import { Allowances } from './allowances.js';
import { neat } from './blend.js';
import { familiesOf, type Family } from './families.js';
import { levelsOf, monthlyTables } from './monthly-tables.js';
import { ByMonth, type Month, monthsOf } from './months.js';
import { timeInto, timeOutOf } from './pipeline.js';
import type { Reached } from './reached.js';
import { Usage } from './usage.js';

/** An item at a site, as far as it takes to split its family's stock. The lists are by month. */
export interface ItemAtSite {
  site: string;
  item: string;
  /** What demand asks of it there. */
  need: number[];
  /** Its safety stock or floor. */
  kept: number[];
  /** For how many weeks or days goods are still on their way there, once the months count them as stock. */
  timeIn: number;
  /** The mean lead time of what leaves there. */
  timeOut: number;
  /** What a unit usually costs the site's owner. */
  cost: number;
}

/** The upper level of a chain. Like a whole case, it holds every member's data. */
export interface MonthlyLevel {
  chainCase: ChainCase;
  months: Month[];
  families: Family[];
  mix: ItemAtSite[];
  /** The resources of whose regular time the months use only a part. */
  usable: Reached[];
}

/** The case by families and months that a case by items and weeks, or days, implies. */
export function monthlyLevel(
  weekly: ChainCase,
  reached: readonly Reached[] = [],
  months = monthsOf(weekly.periods),
): MonthlyLevel {
  const by = new ByMonth(months);
  const chain = buildChain(weekly);
  const usage = new Usage(chain);
  const families = familiesOf(chain, usage, by);
  const allowances = new Allowances(chain, usage);
  const measured = new Map(reached.map(({ site, resource, share }) => [keyOf(site, resource), share]));
  const usableShare = (resource: Resource): number =>
    measured.get(keyOf(resource.site.id, resource.id)) ?? allowances.usableShare(resource);
  const byItem = new Lookup(families.flatMap((family) => family.items.map((item) => [item, family] as const)));
  const { kind, name, source, currency, riskWeight, minimumGain, companies, scenarios } = weekly;
  const { firmPeriods = chainHeader.firmPeriods.default } = weekly;
  const firstOpen = firmPeriods < weekly.periods.length ? by.of(firmPeriods) : by.months.length;
  return {
    chainCase: {
      ...{ kind, name, source, currency, riskWeight, minimumGain, companies, scenarios },
      periods: by.months.map(({ id }) => id),
      firmPeriods: Math.max(Math.min(1, firmPeriods), firstOpen),
      ...monthlyTables({ chain, by, families: byItem, usage, allowances, usableShare }),
    },
    months,
    families,
    mix: chain.stocks.map((stock) => ({
      site: stock.site.id,
      item: stock.item.id,
      need: by.sum(usage.needOf(stock)).map(neat),
      kept: by.end(levelsOf(stock).wanted),
      timeIn: neat(timeInto(stock, usage, by)),
      timeOut: neat(timeOutOf(stock, usage)),
      cost: neat(allowances.costOf(stock)),
    })),
    usable: chain.resources
      .map((resource) => ({ site: resource.site.id, resource: resource.id, share: usableShare(resource) }))
      .filter(({ share }) => share < 1),
  };
}
