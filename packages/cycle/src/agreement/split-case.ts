import { groupBy, Lookup, lookupBy } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import {
  type AnyRow,
  type ChainCase,
  type ChainRow,
  chainTables,
  type CompanyData,
  companyTables,
  type DefinitionData,
  definitionTables,
  enteredBy,
  keyOf,
  rowsIn,
  valuesOf,
} from '@chainplan/tables';
import { marketKey } from './ids.js';
import { SplitTransport } from './split-transport.js';
import type { SharedMarket } from './terms.js';

export interface SplitCase {
  tables: Pick<DefinitionData, 'items' | 'lanes' | 'scenarios' | 'carriage' | 'commitments'>;
  markets: Omit<SharedMarket, 'id' | 'backlog'>[];
  /** By company. */
  data: Map<string, CompanyData>;
}

/** Deals a case out: what its companies would agree on, and what each would enter alone. Its periods must be a calendar's. */
export function splitCase(chainCase: ChainCase): SplitCase {
  const { periods, sites, lanes, outlets } = chainCase;
  const owners = new Lookup(sites.map(({ id, company }) => [id, company]));
  const owner = (site: string): string => owners.of(site);
  const dated = <Rows>(rows: AnyRow[]): Rows => rows.map((row) => byDate(row, periods)) as Rows;
  const trade = lanes.filter(({ from, to }) => owner(from) !== owner(to));

  const transport = new SplitTransport(chainCase, owner);
  const carriers = transport.carriers();
  const carried = (lane: ChainRow<'lanes'>): AnyRow => ({ carrier: carriers.get(lane) });

  const ofLane = (keeper: 'owner' | 'buyer', lane: ChainRow<'lanes'>): AnyRow =>
    valuesOf(enteredBy(chainTables.lanes.fields, keeper), lane);
  const endOf = ({ item, mode }: ChainRow<'lanes'>, site: string, partnerSite: string): AnyRow & { site: string } => ({
    site,
    item,
    mode,
    partner: owner(partnerSite),
    partnerSite,
  });

  const terms = lookupBy(chainCase.markets, marketKey);
  const markets = [...groupBy(outlets, marketKey)].flatMap(([key, serving]) => {
    const [{ customer, item }] = serving;
    const members = [...new Set(serving.map(({ site }) => owner(site)))];
    const { unmet = 'lost', shortageCost = 0 } = terms.get(key) ?? {};
    const shares = members.map((member) => ({
      member,
      share: sumOf(serving, ({ site, share = 1 }) => (owner(site) === member ? share : 0)),
    }));
    return members.length > 1 ? { customer, item, unmet, shortageCost, shares } : [];
  });
  const shared = new Set(markets.map(marketKey));

  function dataOf(company: string): CompanyData {
    const own = <Row extends { site: string }>(rows: Row[]): Row[] =>
      rows.filter(({ site }) => owner(site) === company);
    const served = new Set(own(outlets).map(marketKey));
    const [stocks, operations, purchases] = [
      own(chainCase.stocks),
      own(chainCase.operations),
      own(chainCase.purchases),
    ];
    const made = new Set(operations.map(({ item, recipe }) => keyOf(item, recipe)));
    const isMade = ({ item, recipe }: { item: string; recipe?: string }): boolean => made.has(keyOf(item, recipe));
    const [bom, byProducts] = [chainCase.bom.filter(isMade), rowsIn(chainCase, 'byProducts').filter(isMade)];
    const touching = lanes.filter(({ from, to }) => owner(from) === company || owner(to) === company);
    const named = new Set(
      [...sites.filter((site) => site.company === company), ...own(chainCase.resources)].map(
        ({ calendar }) => calendar,
      ),
    );
    const calendars = rowsIn(chainCase, 'calendars').filter(({ id }) => named.has(id));
    const used = new Set([
      ...[...stocks, ...operations, ...purchases, ...own(outlets), ...touching].map(({ item }) => item),
      ...bom.map(({ component }) => component),
      ...byProducts.map(({ product }) => product),
    ]);
    const { fleets, routes, tariffs } = transport.ownRowsOf(company);
    return {
      fleets: dated(fleets),
      routes: dated(routes),
      tariffs: dated(tariffs),
      items: chainCase.items.filter(({ id }) => used.has(id)),
      sites: dated(sites.filter((site) => site.company === company).map((site) => ({ ...site, company: undefined }))),
      bom,
      byProducts,
      stocks: dated(stocks),
      resources: dated(own(chainCase.resources)),
      operations: dated(operations),
      loads: own(rowsIn(chainCase, 'loads')),
      purchases: dated(purchases),
      purchaseTiers: own(rowsIn(chainCase, 'purchaseTiers')),
      transfers: dated(
        touching
          .filter(({ from, to }) => owner(from) === owner(to))
          .map((lane) => valuesOf(companyTables.transfers.fields, { ...lane, ...carried(lane) })),
      ),
      outbound: dated(
        own(trade.map((lane) => ({ ...endOf(lane, lane.from, lane.to), ...ofLane('owner', lane), ...carried(lane) }))),
      ),
      inbound: dated(
        own(
          trade
            .filter((lane) => Object.values(ofLane('buyer', lane)).some(Boolean))
            .map((lane) => ({ ...endOf(lane, lane.to, lane.from), ...ofLane('buyer', lane) })),
        ),
      ),
      markets: chainCase.markets.filter((market) => served.has(marketKey(market)) && !shared.has(marketKey(market))),
      demands: dated(chainCase.demands.filter((demand) => served.has(marketKey(demand)))),
      outlets: dated(own(outlets)),
      calendars,
      holidays: rowsIn(chainCase, 'holidays').filter(({ calendar }) =>
        calendars.some(({ id }) => (calendar ?? id) === id),
      ),
      customerOrders: rowsIn(chainCase, 'customerOrders')
        .filter((order) => served.has(marketKey(order)) && (order.company ?? company) === company)
        .map((order) => valuesOf(companyTables.customerOrders.fields, order)),
    };
  }

  const commitments = rowsIn(chainCase, 'commitments');
  const traded = new Set([...trade, ...markets, ...commitments].map(({ item }) => item));
  return {
    tables: {
      scenarios: chainCase.scenarios,
      carriage: dated(transport.carriage()),
      commitments,
      items: dated(
        chainCase.items.filter(({ id }) => traded.has(id)).map((row) => valuesOf(definitionTables.items.fields, row)),
      ),
      lanes: dated(
        trade.map((lane) => ({
          ...valuesOf(definitionTables.lanes.fields, lane),
          seller: owner(lane.from),
          buyer: owner(lane.to),
        })),
      ),
    },
    markets,
    data: new Map(chainCase.companies.map(({ id }) => [id, dataOf(id)])),
  };
}

function byDate(row: AnyRow, periods: string[]): AnyRow {
  const present = Object.entries(row).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    present.map(([name, value]) => [
      name,
      Array.isArray(value) ? Object.fromEntries(periods.map((period, i) => [period, value[i]])) : value,
    ]),
  );
}
