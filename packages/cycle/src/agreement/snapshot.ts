import { Lookup, lookupBy, zip } from '@chainplan/lists';
import type { Limit, LoadLimit, Timing } from '@chainplan/planning';
import {
  type AnyRow,
  type ChainCase,
  chainHeader,
  type ChainRow,
  type ChainTableName,
  chainTables,
  type CompanyData,
  definitionTables,
  enteredBy,
  fillRow,
  keyOf,
  overPeriods,
  rowsIn,
  valuesOf,
} from '@chainplan/tables';
import { onItsRoute, withCarriage } from './carriage.js';
import { laneEndKey } from './check-fit.js';
import { commitmentsInCase } from './commitments.js';
import { withDaysResolved, withLeadTimes } from './days.js';
import { chainItemId, ownedBy, sharedCustomerId } from './ids.js';
import { itemInCase, MemberPart, type OwnItem } from './member-part.js';
import { type Forecast, lanesOf, marketsOf, partOf, type SharedMarket, type Terms } from './terms.js';

/** A lane on which the seller keeps the buyer's stock between two levels. */
export interface ManagedLane {
  from: string;
  to: string;
  item: string;
  mode?: string;
  low: number[];
  /** Null where there is no limit. */
  high: (number | null)[];
}

/** All that a solve reads, frozen. It holds every member's figures, so it never leaves the server. */
export interface Snapshot {
  chainCase: ChainCase;
  /** By member, then by the item's id in the case. */
  glossaries: Record<string, Record<string, OwnItem>>;
  managedLanes: ManagedLane[];
  /** What sellers expect their partners to order. */
  expectedOrders: Limit[];
  /** Members of which the case holds only an outline: their lanes' ends, and their places in shared markets. */
  outlined?: string[];
  /** The lanes that the chain's band holds, as they are without it. */
  unbanded?: ChainRow<'lanes'>[];
  /** The days and calendars that the case's lead times and capacities were made from. */
  timing?: Timing;
  /** What carriers have said that they take at most, which holds in the baseline. */
  loadLimits?: LoadLimit[];
  /** What the sizes of a shipper's loads on a member's route count, where the two have said so. */
  measures?: { route: string; shipper: string; measure: string }[];
}

/** A case that no members' data stands behind, for rolling it and valuing what it carries forward. It has no views. */
export function snapshotOf(chainCase: ChainCase): Snapshot {
  return { chainCase, glossaries: {}, managedLanes: [], expectedOrders: [] };
}

export function glossaryOf({ glossaries }: Snapshot, code: string): Record<string, OwnItem> {
  const glossary = glossaries[code];
  if (!glossary) throw new RangeError('The snapshot holds no data of this member.');
  return glossary;
}

/** For an item of the case that the member handles. */
export function itemKnownTo(snapshot: Snapshot, code: string, item: string): OwnItem {
  const own = glossaryOf(snapshot, code)[item];
  if (!own) throw new RangeError("The member's glossary lacks an item that it handles.");
  return own;
}

/** One case from the approved data of all members, with the consensus forecast of each shared market by its id. */
export function jointSnapshot(
  terms: Terms,
  data: ReadonlyMap<string, CompanyData>,
  consensus: ReadonlyMap<string, Forecast>,
): Snapshot {
  const agreed = new Lookup(consensus);
  return assemble(withLeadTimes(terms), data, (market) => ({ forecast: agreed.of(market.id), part: 1 }));
}

/** One member's case. Partners are bare sites, and of a shared market it has its part of its own forecast. */
export function localSnapshot(terms: Terms, code: string, data: CompanyData): Snapshot {
  const lanes = lanesOf(withLeadTimes(terms), code);
  const carriage = rowsIn(terms.tables, 'carriage').filter(({ carrier, shipper }) => [carrier, shipper].includes(code));
  const own = { ...terms, tables: { ...terms.tables, lanes, carriage }, markets: marketsOf(terms, code) };
  const part = new MemberPart(own, code, data);
  return assemble(own, new Map([[code, data]]), (market) => ({
    forecast: part.forecastOf(market),
    part: partOf(market, code),
  }));
}

function assemble(
  terms: Terms,
  data: ReadonlyMap<string, CompanyData>,
  demandOf: (market: SharedMarket) => { forecast: Forecast; part: number },
): Snapshot {
  const { periods, members, tables } = terms;
  const parts = new Map([...data].map(([code, own]) => [code, new MemberPart(terms, code, own)]));
  const chainCase: ChainCase = {
    kind: 'chain',
    ...valuesOf(chainHeader, { ...terms }),
    periods,
    ...mergedTables([
      {
        scenarios: tables.scenarios,
        companies: members.map(({ code, name, weight }) => ({ id: code, name, weight })),
        items: tables.items.map((row) => itemInCase(row, chainItemId(row.id))),
        commitments: commitmentsInCase(terms),
      },
      ...[...parts.values()].map((part) => part.tables()),
    ]),
  };
  Object.assign(chainCase, withCarriage(chainCase, terms));
  for (const market of terms.markets) {
    const { forecast, part } = demandOf(market);
    const key = { customer: sharedCustomerId(market), item: chainItemId(market.item) };
    chainCase.markets.push({
      ...key,
      unmet: market.unmet,
      shortageCost: market.shortageCost,
      backlog: market.backlog * part,
    });
    for (const { scenario, quantities } of forecast) {
      chainCase.demands.push({
        ...key,
        scenario: scenario ?? undefined,
        quantity: quantities.map((quantity) => quantity * part),
      });
    }
  }
  const glossaries = Object.fromEntries([...parts].map(([code, part]) => [code, part.glossary()]));
  const snapshot = { ...snapshotOf(chainCase), glossaries };
  const measures = rowsIn(tables, 'carriage').flatMap(({ carrier, route, shipper, measure }) =>
    measure ? { route: ownedBy(carrier, route), shipper, measure } : [],
  );
  if (measures.length > 0) snapshot.measures = measures;
  addTradeLanes(snapshot, terms, parts);
  const stocks = lookupBy(chainCase.stocks, ({ site, item }) => keyOf(site, item));
  for (const lane of snapshot.managedLanes) {
    const stock = stocks.get(keyOf(lane.to, lane.item));
    if (stock) holdBetweenLevels(stock, lane, periods.length);
  }
  return withDaysResolved(snapshot, terms);
}

function mergedTables(parts: readonly Partial<Pick<ChainCase, ChainTableName>>[]): Pick<ChainCase, ChainTableName> {
  const names = Object.keys(chainTables) as ChainTableName[];
  const merged = names.map((name) => [name, parts.flatMap((part): AnyRow[] => part[name] ?? [])]);
  return Object.fromEntries(merged) as Pick<ChainCase, ChainTableName>;
}

/** Joins each lane's agreed terms with the private costs of its two ends. */
function addTradeLanes(
  { chainCase, managedLanes, expectedOrders }: Snapshot,
  terms: Terms,
  parts: Map<string, MemberPart>,
): void {
  const { tables, periods } = terms;
  const outbound = new Map([...parts].map(([code, part]) => [code, part.laneEnds('outbound')]));
  const inbound = new Map([...parts].map(([code, part]) => [code, part.laneEnds('inbound')]));
  const { fields } = chainTables.lanes;
  const sites = new Set(chainCase.sites.map(({ id }) => id));
  for (const dated of tables.lanes) {
    const row = overPeriods(definitionTables.lanes, dated, periods);
    const { seller, buyer, mode, leadTime } = row;
    const endKey = (code: string, site: string, partner: string, partnerSite: string): string =>
      laneEndKey({ site, partner, partnerSite, mode, item: parts.get(code)?.codes.ownItemOf(row.item) ?? '' });
    const sellers = outbound.get(seller)?.get(endKey(seller, row.from, buyer, row.to));
    const buyers = inbound.get(buyer)?.get(endKey(buyer, row.to, seller, row.from));
    const forecast = sellers?.forecast ?? 0;
    const at = {
      from: ownedBy(seller, row.from),
      to: ownedBy(buyer, row.to),
      item: chainItemId(row.item),
      ...(mode !== undefined && { mode }),
    };
    chainCase.lanes.push({
      ...at,
      ...valuesOf(enteredBy(fields, 'definition'), row),
      ...valuesOf(enteredBy(fields, 'owner'), sellers && onItsRoute(terms, seller, sellers)),
      ...valuesOf(enteredBy(fields, 'buyer'), buyers),
    });

    for (const [company, id] of [
      [seller, at.from],
      [buyer, at.to],
    ] as const) {
      if (!sites.has(id)) chainCase.sites.push({ id, company });
      sites.add(id);
    }
    if (parts.has(seller)) {
      const byPeriod = typeof forecast === 'number' ? periods.map(() => forecast) : forecast;
      for (const [period, most] of zip(periods, byPeriod))
        expectedOrders.push({ decision: 'shipments', at, period, most: most ?? 0 });
    }
    if (row.vendorManaged) {
      const { lowLevel, highLevel } = fillRow(definitionTables.lanes, row, periods.length);
      // Until a first shipment can arrive, the seller cannot answer for the low level.
      managedLanes.push({
        ...at,
        low: lowLevel.map((low, i) => (i < (leadTime ?? 0) ? 0 : low)),
        high: highLevel.map(finiteOrNull),
      });
    }
  }
}

function holdBetweenLevels(stock: ChainRow<'stocks'>, { low, high }: ManagedLane, periods: number): void {
  const { floor, capacity, initial, receipts } = fillRow(chainTables.stocks, stock, periods);
  // Stock that is there already may be over the high level; the seller can only refrain from adding to it.
  let given = initial;
  stock.floor = zip(floor, low).map(([own, agreed]) => Math.max(own, agreed));
  stock.capacity = zip(capacity, high, receipts).map(([own, agreed, received]) =>
    finiteOrNull(Math.min(own, Math.max(agreed ?? Infinity, (given += received)))),
  );
}

function finiteOrNull(number: number): number | null {
  return Number.isFinite(number) ? number : null;
}
