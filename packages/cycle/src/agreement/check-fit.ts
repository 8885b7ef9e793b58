import { groupBy, obtain } from '@chainplan/lists';
import {
  chainWarnings,
  type CompanyData,
  companyTables,
  keyOf,
  msg,
  overPeriods,
  type Problem,
  quote,
  type Text,
} from '@chainplan/tables';
import { idleCarriage, type PlacedLane, rideProblems, routeProblems, sizeWarnings } from './check-carriage.js';
import { closedAt } from './days.js';
import { marketKey } from './ids.js';
import { ItemCodes } from './item-codes.js';
import { routeWarnings } from './route-warnings.js';
import { agreedItems, lanesOf, marketsOf, type Terms } from './terms.js';

export interface Fit {
  /** The data cannot be planned with. */
  problems: Problem[];
  /** It can, but something is likely to be missing or misspelt. */
  warnings: Problem[];
}

/** Compares a member's sound tables with what the definition expects of them. */
export function checkFit(terms: Terms, code: string, data: CompanyData): Fit {
  const codes = new ItemCodes(terms, code);
  const lanes = lanesOf(terms, code).map(({ seller, from, buyer, to, item, mode }) => {
    const ends =
      seller === code
        ? { site: from, partner: buyer, partnerSite: to }
        : { site: to, partner: seller, partnerSite: from };
    return { table: seller === code ? 'outbound' : 'inbound', item: codes.ownItemOf(item), mode, ...ends };
  });
  const shared = marketsOf(terms, code).map(({ customer, item }) => ({ customer, item: codes.ownItemOf(item) }));
  const sites = new Set(data.sites.map(({ id }) => id));
  const missingSites = [...new Set(lanes.map(({ site }) => site))].filter((site) => !sites.has(site)).map(quote);
  const sold = new Set(lanes.filter(({ table }) => table === 'outbound').map(laneEndKey));
  const shipped = [
    ...data.transfers.map((lane, i): PlacedLane => ({ table: 'transfers', row: i + 1, lane })),
    ...data.outbound.flatMap((lane, i): PlacedLane | [] =>
      sold.has(laneEndKey(lane)) ? { table: 'outbound', row: i + 1, lane } : [],
    ),
  ];
  return {
    problems: [
      ...missingSites.map((site) =>
        at('sites', msg('A lane of the definition ends at your site {site}. Add it.', { site })),
      ),
      ...itemProblems(terms, codes, data),
      ...marketProblems(shared, data),
      ...scenarioProblems(terms, data),
      ...routeProblems(terms, code, data),
      ...rideProblems(terms, code, data, shipped),
    ],
    warnings: [
      ...laneWarnings(terms, lanes, data),
      ...demandWarnings(terms, data),
      ...ownWarnings(terms, data),
      ...idleCarriage(terms, code, shipped),
      ...sizeWarnings(terms, code, data, shipped),
      ...routeWarnings(terms, code, data),
    ],
  };
}

function at(table: string, cause: Text): Problem {
  return { table, cause };
}

function itemProblems(terms: Terms, codes: ItemCodes, { items }: CompanyData): Problem[] {
  const unitOf = (row?: { unit?: string }): string | undefined => row?.unit?.trim().toLowerCase() || undefined;
  const [agreed, rows] = [agreedItems(terms), new Map(items.map(({ id }, row) => [id, row]))];
  const standingFor = groupBy(codes.traded, ({ ownItem }) => ownItem);
  return codes.traded.flatMap(({ item, ownItem, mapped }): Problem | [] => {
    const row = rows.get(ownItem);
    const [theirs, yours] = [quote(item), quote(ownItem)];
    if (row === undefined) {
      return at(
        'items',
        msg(
          "You trade the chain's item {theirs}, but have no item {yours}. Add it, or give your own code in the definition.",
          { theirs, yours },
        ),
      );
    }
    if (standingFor.get(ownItem)?.some((other) => other.item < item)) {
      return {
        table: 'items',
        row: row + 1,
        cause: msg("{yours} stands for two of the chain's items.", { yours }),
      };
    }
    const [own, chain] = [unitOf(items[row]), unitOf(agreed.get(item))];
    if (mapped || !own || !chain || own === chain) return [];
    const cause = msg(
      "You count it in {own}, and the chain in {chain}. Say in the definition how many of your units make one of the chain's.",
      { own: quote(own), chain: quote(chain) },
    );
    return { table: 'items', row: row + 1, field: 'unit', cause };
  });
}

function marketProblems(shared: { customer: string; item: string }[], data: CompanyData): Problem[] {
  const known = { outlets: new Set(data.outlets.map(marketKey)), demands: new Set(data.demands.map(marketKey)) };
  const alike = groupBy(shared, marketKey);
  return shared.flatMap((market) => {
    const name = `${quote(market.customer)}, ${quote(market.item)}`;
    if (alike.get(marketKey(market))?.[0] !== market) {
      return at(
        'markets',
        msg('The definition has you in two shared markets called {name}. Make them one, or rename one.', { name }),
      );
    }
    const lacks = (table: 'outlets' | 'demands'): boolean => !known[table].has(marketKey(market));
    return [
      ...(lacks('outlets')
        ? [at('outlets', msg('You share the market {name}, but have no outlet for it.', { name }))]
        : []),
      ...(lacks('demands')
        ? [at('demands', msg('Give your forecast of the whole shared market {name}.', { name }))]
        : []),
    ];
  });
}

function scenarioProblems({ tables }: Terms, { demands }: CompanyData): Problem[] {
  return demands.flatMap(({ scenario }, i) => {
    if (scenario === undefined || tables.scenarios.some(({ id }) => id === scenario)) return [];
    const cause = msg('The definition has no scenario {scenario}.', { scenario: quote(scenario) });
    return { table: 'demands', row: i + 1, field: 'scenario', cause };
  });
}

interface LaneEnd {
  site: string;
  item: string;
  partner: string;
  partnerSite: string;
  mode?: string;
}

export function laneEndKey({ site, item, partner, partnerSite, mode }: LaneEnd): string {
  return keyOf(site, item, partner, partnerSite, mode);
}

function laneWarnings({ periods }: Terms, lanes: (LaneEnd & { table: string })[], data: CompanyData): Problem[] {
  const noLane = msg('The definition has no such lane, so this row is not used.');
  const unused = (['outbound', 'inbound'] as const).flatMap((table) => {
    const known = new Set(lanes.filter((lane) => lane.table === table).map(laneEndKey));
    return data[table].flatMap((row, i) => (known.has(laneEndKey(row)) ? [] : { table, row: i + 1, cause: noLane }));
  });
  const expectsOrders = (row: CompanyData['outbound'][number]): boolean =>
    [overPeriods(companyTables.outbound, row, periods).forecast].flat().some(Boolean);
  // One mode's forecast is enough: another may be there for emergencies.
  const byAnyMode = (end: Parameters<typeof laneEndKey>[0]): string => laneEndKey({ ...end, mode: undefined });
  const forecast = new Set(data.outbound.filter(expectsOrders).map(byAnyMode));
  const unforecast = lanes
    .filter((lane) => lane.table === 'outbound' && !forecast.has(byAnyMode(lane)))
    .map(({ item, mode, site, partner }) => {
      const lane = `${[item, ...(mode ? [mode] : []), site].map(quote).join(', ')} → ${partner}`;
      return at('outbound', msg('You have no forecast for {lane}, so your local plan sells none.', { lane }));
    });
  return [...unused, ...unforecast];
}

function demandWarnings({ periods }: Terms, data: CompanyData): Problem[] {
  const outlets = groupBy(data.outlets, ({ customer, item }) => keyOf(customer, item));
  const closures = new Map<string, string[]>();
  return data.demands.flatMap(({ customer, item, quantity }, i) => {
    const sites = outlets.get(keyOf(customer, item))?.map(({ site }) => site) ?? [];
    const closed = obtain(closures, keyOf(...sites), () => closedAt(data, sites, periods));
    const figureIn = (period: string): unknown => (typeof quantity === 'number' ? quantity : quantity[period]);
    const missing = periods.filter((period) => figureIn(period) === undefined && !closed.includes(period)).join(', ');
    const [first, ...more] = closed.filter(figureIn);
    const causes = [
      missing && msg('There is no figure for {missing}, which counts as 0.', { missing }),
      first &&
        msg(
          'Its sites are closed in {first}{more, plural, =0 {} other { and # more of its periods}}, so nothing is delivered then.',
          { first, more: more.length },
        ),
    ];
    return causes.flatMap((cause) => (cause ? { table: 'demands', row: i + 1, field: 'quantity', cause } : []));
  });
}

function ownWarnings({ periods }: Terms, data: CompanyData): Problem[] {
  return chainWarnings({
    scenarios: [],
    bom: data.bom,
    byProducts: data.byProducts,
    demands: data.demands.map((row) => overPeriods(companyTables.demands, row, periods)),
    markets: data.markets,
    customerOrders: data.customerOrders,
    items: data.items,
    outlets: data.outlets.map((row) => overPeriods(companyTables.outlets, row, periods)),
    operations: data.operations.map((row) => overPeriods(companyTables.operations, row, periods)),
    purchases: data.purchases.map((row) => overPeriods(companyTables.purchases, row, periods)),
  });
}
