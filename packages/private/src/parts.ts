import { groupBy } from '@chainplan/lists';
import { type Evaluation, type Plan, sumOf, withoutDays } from '@chainplan/planning';
import { type ChainCase, type ChainTableName, chainTables, keyOf, rowsIn, seenAs } from '@chainplan/tables';
import { refuseUnsupported } from './unsupported.js';

type AtMarket = { customer: string; item: string };

const marketKey = ({ customer, item }: AtMarket): string => keyOf(customer, item);

/** What the coordinator knows of a case: the terms of lanes between companies, and shared markets. */
export function commonTerms(chainCase: ChainCase): ChainCase {
  return cutOut(withoutDays(chainCase), undefined);
}

/** What one company knows of a case: its own rows, and the terms of its lanes and markets. */
export function ownCaseOf(chainCase: ChainCase, company: string): ChainCase {
  refuseUnsupported(chainCase);
  return cutOut(withoutDays(chainCase), company);
}

const [OWNER, BUYER] = [['owner'], ['buyer']] as const;

/** A row that is not the company's own goes in only as `seenAs` leaves it, so a field is private unless it says otherwise. */
function cutOut(whole: ChainCase, company: string | undefined): ChainCase {
  const owners = new Map(whole.sites.map((site) => [site.id, site.company]));
  const isOwn = (site: string): boolean => owners.get(site) === company;
  const own = <Row extends { site: string }>(rows: Row[]): Row[] => rows.filter(({ site }) => isOwn(site));

  const lanes = whole.lanes
    .filter(({ from, to }) => (company === undefined ? owners.get(from) !== owners.get(to) : isOwn(from) || isOwn(to)))
    .map((lane) =>
      seenAs(chainTables.lanes, lane, [...(isOwn(lane.from) ? OWNER : []), ...(isOwn(lane.to) ? BUYER : [])]),
    );

  const byMarket = groupBy(whole.outlets, marketKey);
  const outlets = [...byMarket.values()].flatMap((serving) => {
    const byMember = groupBy(serving, ({ site }) => owners.get(site));
    if (company === undefined ? byMember.size < 2 : !byMember.has(company)) return [];
    return [...byMember].flatMap(([member, theirs]) => {
      if (member === company) return theirs;
      return { ...seenAs(chainTables.outlets, theirs[0], []), share: sumOf(theirs, ({ share = 1 }) => share) };
    });
  });
  const served = new Set(outlets.map(marketKey));
  const shared = new Set(outlets.filter(({ site }) => !isOwn(site)).map(marketKey));
  const inServed = <Name extends 'markets' | 'demands'>(name: Name): ChainCase[Name] =>
    whole[name]
      .filter((row) => served.has(marketKey(row)))
      .map((row) => seenAs(chainTables[name], row, shared.has(marketKey(row)) ? [] : OWNER)) as ChainCase[Name];

  const [stocks, operations, purchases] = [own(whole.stocks), own(whole.operations), own(whole.purchases)];
  const recipes = new Set(operations.map(({ item, recipe }) => keyOf(item, recipe)));
  const isOwnRecipe = ({ item, recipe, site }: { item: string; recipe?: string; site?: string }): boolean =>
    recipes.has(keyOf(item, recipe)) && (site === undefined || isOwn(site));
  const [bom, byProducts] = [whole.bom.filter(isOwnRecipe), rowsIn(whole, 'byProducts').filter(isOwnRecipe)];
  const items = new Set([
    ...[...stocks, ...operations, ...purchases, ...lanes, ...outlets].map(({ item }) => item),
    ...bom.map(({ component }) => component),
    ...byProducts.map(({ product }) => product),
  ]);
  const named = new Set([...lanes.flatMap(({ from, to }) => [from, to]), ...outlets.map(({ site }) => site)]);
  const tables: Pick<ChainCase, ChainTableName> = {
    ...{ stocks, operations, purchases, bom, byProducts, lanes, outlets },
    scenarios: whole.scenarios.map((row) => seenAs(chainTables.scenarios, row, [])),
    companies: whole.companies.map((row) => seenAs(chainTables.companies, row, row.id === company ? OWNER : [])),
    // A case file has one row for an item, which is that of each company that handles it.
    items: whole.items
      .filter(({ id }) => items.has(id))
      .map((row) => seenAs(chainTables.items, row, company === undefined ? [] : OWNER)),
    sites: whole.sites
      .filter(({ id }) => isOwn(id) || named.has(id))
      .map((site) => seenAs(chainTables.sites, site, isOwn(site.id) ? OWNER : [])),
    resources: own(whole.resources),
    loads: own(rowsIn(whole, 'loads')),
    purchaseTiers: own(rowsIn(whole, 'purchaseTiers')),
    ...transportOf(whole, company, lanes),
    markets: inServed('markets'),
    demands: inServed('demands'),
  };
  const { kind, name, currency, periods, firmPeriods } = whole;
  return { kind, name, currency, periods, firmPeriods, ...tables };
}

/** Its own fleets and routes, and of a haulier whom another has hired, the tariff that it pays. */
function transportOf(
  whole: ChainCase,
  company: string | undefined,
  lanes: ChainCase['lanes'],
): Pick<ChainCase, 'routes' | 'fleets' | 'tariffs'> {
  const routes = rowsIn(whole, 'routes').flatMap((row) => {
    if (row.company === company) return row;
    const isUsed = lanes.some(({ route }) => route === row.id);
    return isUsed ? { ...seenAs(chainTables.routes, row, []), haulier: row.haulier } : [];
  });
  return {
    routes,
    fleets: rowsIn(whole, 'fleets').filter((row) => row.company === company),
    tariffs: rowsIn(whole, 'tariffs').filter(
      ({ route, shipper = company }) => shipper === company && routes.some(({ id }) => id === route),
    ),
  };
}

/** Puts companies' own plans together. Both ends of a lane have its shipments, so they are taken from the seller. */
export function wholePlan({ sites }: ChainCase, parts: readonly Evaluation[]): Required<Omit<Plan, 'orderDeliveries'>> {
  const owners = new Map(sites.map(({ id, company }) => [id, company]));
  return {
    production: parts.flatMap(({ plan }) => plan.production),
    setups: parts.flatMap(({ plan }) => plan.setups),
    carryOvers: parts.flatMap(({ plan }) => plan.carryOvers ?? []),
    shifts: parts.flatMap(({ plan }) => plan.shifts ?? []),
    scrap: parts.flatMap(({ plan }) => plan.scrap ?? []),
    trips: parts.flatMap(({ plan }) => plan.trips ?? []),
    purchases: parts.flatMap(({ plan }) => plan.purchases),
    deliveries: parts.flatMap(({ plan }) => plan.deliveries),
    shipments: parts.flatMap(({ plan, companies }) =>
      plan.shipments.filter(({ from }) => companies.some(({ id }) => id === owners.get(from))),
    ),
  };
}
