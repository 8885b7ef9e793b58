import { append, groupBy, obtain, type Some, zip } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import {
  type AnyRow,
  type ChainCase,
  type ChainRow,
  type ChainTableName,
  chainTables,
  type CompanyData,
  type CompanyTableName,
  companyTables,
  enteredBy,
  fillRow,
  inChainUnits,
  keyOf,
  overPeriods,
  type Row,
  rowsIn,
  type Table,
  valuesOf,
} from '@chainplan/tables';
import { onItsRoute } from './carriage.js';
import { laneEndKey } from './check-fit.js';
import { ownedBy, ownerOf, sharedCustomerId } from './ids.js';
import { ItemCodes } from './item-codes.js';
import { type Forecast, marketsOf, partOf, type SharedMarket, type Terms } from './terms.js';

type OwnRow<Name extends CompanyTableName> = Row<(typeof companyTables)[Name]>;
type OwnTables = Pick<ChainCase, Exclude<ChainTableName, 'scenarios' | 'companies' | 'commitments'>>;

/** An item as one member knows it. */
export interface OwnItem {
  code: string;
  name: string;
  unit: string | null;
  /** Own units in one of the case's. */
  factor: number;
}

const { items, stocks } = chainTables;

/** Members may differ on these for one item, so in a joint case they stand on each member's stocks. */
const OWN_OF_AN_ITEM = enteredBy(items.fields, 'owner');
// This stops compiling when such a field has no twin in `stocks`.
stocks.fields satisfies Record<keyof typeof OWN_OF_AN_ITEM, unknown>;

/** Names and units stay in each member's glossary. */
export function itemInCase(row: ChainRow<'items'>, id: string): ChainRow<'items'> {
  const { name, unit, family, ...agreed } = valuesOf(enteredBy(items.fields, 'definition'), row);
  return { ...agreed, id, ...(family !== undefined && { family: ownedBy(ownerOf(id), family) }) };
}

/** One member's data in the ids and units of a joint case. The data must fit the terms. */
export class MemberPart {
  readonly codes: ItemCodes;
  private readonly shared: Map<string, SharedMarket>;
  private demands?: Map<SharedMarket | undefined, OwnRow<'demands'>[]>;

  constructor(
    private readonly terms: Terms,
    readonly code: string,
    private readonly data: CompanyData,
  ) {
    this.codes = new ItemCodes(terms, code);
    this.shared = new Map(
      marketsOf(terms, code).map((market) => [keyOf(market.customer, this.codes.ownItemOf(market.item)), market]),
    );
  }

  /** Its rows, without what the definition holds: the chain's items, lanes to partners, and shared markets' demand. */
  tables(): OwnTables {
    const { code, codes } = this;
    const placed = <R extends { site: string; item: string }>(row: R): R => ({
      ...row,
      site: ownedBy(code, row.site),
      item: codes.idOf(row.item),
    });
    const timed = <R extends { calendar?: string }>(row: R): R =>
      row.calendar === undefined ? row : { ...row, calendar: ownedBy(code, row.calendar) };
    const calendars = this.rows('calendars');
    const ownMarket = <R extends { customer: string; item: string }>(rows: R[]): R[] =>
      rows
        .filter((row) => !this.sharedMarketOf(row))
        .map((row) => ({ ...row, customer: ownedBy(code, row.customer), item: codes.idOf(row.item) }));
    return {
      items: this.rows('items')
        .filter(({ id }) => codes.idOf(id) === ownedBy(code, id))
        .map((row) => itemInCase(row, ownedBy(code, row.id))),
      sites: this.rows('sites')
        .map((row) => ({ ...row, id: ownedBy(code, row.id), company: code }))
        .map(timed),
      bom: this.atMakers(this.rows('bom'), 'component'),
      byProducts: this.atMakers(this.rows('byProducts'), 'product'),
      stocks: this.stocks().map(placed),
      resources: this.rows('resources')
        .map((row) => ({ ...row, site: ownedBy(code, row.site) }))
        .map(timed),
      operations: this.rows('operations').map(placed),
      loads: this.rows('loads').map(placed),
      purchases: this.rows('purchases').map(placed),
      purchaseTiers: this.rows('purchaseTiers').map(placed),
      lanes: this.rows('transfers').map((row) => ({
        ...onItsRoute(this.terms, code, row),
        from: ownedBy(code, row.from),
        to: ownedBy(code, row.to),
        item: codes.idOf(row.item),
      })),
      markets: ownMarket(this.rows('markets')),
      demands: ownMarket(this.rows('demands')),
      outlets: this.outlets().map(placed),
      calendars: calendars.map((row) => ({ ...row, id: ownedBy(code, row.id) })),
      // A holiday of all calendars is one of this member's only.
      holidays: this.rows('holidays').flatMap((row) =>
        [...new Set(calendars.map(({ id }) => row.calendar ?? id))].map((calendar) => timed({ ...row, calendar })),
      ),
      customerOrders: this.rows('customerOrders').map((row) => {
        const market = this.sharedMarketOf(row);
        const customer = market ? sharedCustomerId(market) : ownedBy(code, row.customer);
        return { ...row, id: ownedBy(code, row.id), customer, item: codes.idOf(row.item), company: code };
      }),
      fleets: this.rows('fleets').map((row) => ({ ...row, company: code })),
      routes: this.rows('routes').map((row) => ({ ...row, id: ownedBy(code, row.id), company: code })),
      tariffs: this.rows('tariffs').map((row) => ({ ...row, route: ownedBy(code, row.route) })),
    };
  }

  /** Its items, by their ids in the case. */
  glossary(): Record<string, OwnItem> {
    const { codes, data } = this;
    return Object.fromEntries(
      data.items.map(({ id, name = id, unit = null }) => [
        codes.idOf(id),
        { code: id, name, unit, factor: codes.factorOf(id) },
      ]),
    );
  }

  /** Its private figures for the lanes to partners, by `laneEndKey`. */
  laneEnds<Name extends 'outbound' | 'inbound'>(table: Name): Map<string, OwnRow<Name>> {
    return new Map(this.rows(table).map((row) => [laneEndKey(row as OwnRow<'inbound'>), row]));
  }

  /** Its own forecast of a whole shared market. */
  forecastOf(market: SharedMarket): Forecast {
    const { tables, periods } = this.terms;
    this.demands ??= groupBy(this.rows('demands'), (row) => this.sharedMarketOf(row));
    const rows = this.demands.get(market) ?? [];
    return (tables.scenarios.length > 0 ? tables.scenarios.map(({ id }) => id) : [null]).map((scenario) => {
      const row = rows.find((row) => row.scenario === scenario) ?? rows.find((row) => row.scenario === undefined);
      return {
        scenario,
        quantities: row ? [...fillRow(companyTables.demands, row, periods.length).quantity] : periods.map(() => 0),
      };
    });
  }

  private sharedMarketOf({ customer, item }: { customer: string; item: string }): SharedMarket | undefined {
    return this.shared.get(keyOf(customer, item));
  }

  private rows<Name extends CompanyTableName>(name: Name): OwnRow<Name>[] {
    const table: Table = companyTables[name];
    return (rowsIn(this.data, name) as AnyRow[]).map((dated) => {
      const row: AnyRow = overPeriods(table, dated as never, this.terms.periods);
      return inChainUnits(
        table,
        row,
        this.codes.factorOf(row[name === 'items' ? 'id' : 'item'] as string),
      ) as OwnRow<Name>;
    });
  }

  /** Where it differs from the chain's: that one holds between members, and each may have whole units of its own, or none. */
  private wholeUnits(): Map<string, { wholeUnit: number }> {
    const wholeIn = (items: { id: string; whole?: boolean }[]): Set<string> =>
      new Set(items.flatMap(({ id, whole }) => (whole ? id : [])));
    const [own, agreed] = [wholeIn(this.data.items), wholeIn(this.terms.tables.items)];
    return new Map(
      this.codes.traded.flatMap(({ item, ownItem, factor }) => {
        const wholeUnit = own.has(ownItem) ? 1 / factor : 0;
        return wholeUnit === Number(agreed.has(item)) ? [] : [[ownItem, { wholeUnit }]];
      }),
    );
  }

  /** Each site gets its own bill, because another member may make the same item from other things. */
  private atMakers<
    Other extends string,
    R extends { item: string; recipe?: string; quantity: number } & Record<Other, string>,
  >(rows: R[], other: Other): R[] {
    const { codes } = this;
    const makers = new Map<string, Set<string>>();
    for (const { item, recipe, site } of this.data.operations)
      obtain(makers, keyOf(item, recipe), () => new Set()).add(site);
    return rows.flatMap((row) =>
      [...(makers.get(keyOf(row.item, row.recipe)) ?? [])].map((site) => ({
        ...row,
        site: ownedBy(this.code, site),
        item: codes.idOf(row.item),
        [other]: codes.idOf(row[other]),
        quantity: (row.quantity * codes.factorOf(row.item)) / codes.factorOf(row[other]),
      })),
    );
  }

  /** A row for every stock that some table uses, because each carries what this member alone says of the item. */
  private stocks(): ChainRow<'stocks'>[] {
    const { data, codes, code, terms } = this;
    const components = new Map<string, Some<string>>();
    for (const { item, recipe, component } of data.bom) append(components, keyOf(item, recipe), component);
    for (const { item, recipe, product } of rowsIn(data, 'byProducts'))
      append(components, keyOf(item, recipe), product);
    const used = [
      ...data.operations.flatMap(({ site, item, recipe }) =>
        [item, ...(components.get(keyOf(item, recipe)) ?? [])].map((item) => ({ site, item })),
      ),
      ...[...data.purchases, ...data.outlets].map(({ site, item }) => ({ site, item })),
      ...data.transfers.flatMap(({ from, to, item }) => [from, to].map((site) => ({ site, item }))),
      ...terms.tables.lanes.flatMap(({ seller, from, buyer, to, item }) =>
        seller === code || buyer === code ? { site: seller === code ? from : to, item: codes.ownItemOf(item) } : [],
      ),
    ];
    const ofItems = new Map(this.rows('items').map((row) => [row.id, valuesOf(OWN_OF_AN_ITEM, row)]));
    const wholeUnits = this.wholeUnits();
    const rows = new Map<string, OwnRow<'stocks'>>(
      [...used, ...this.rows('stocks')].map((row) => [keyOf(row.site, row.item), row]),
    );
    return [...rows.values()].map((given) => {
      const { inTransit, ...row } = given;
      const filled = fillRow(companyTables.stocks, given, terms.periods.length);
      const receipts =
        inTransit === undefined
          ? row.receipts
          : zip(filled.receipts, filled.inTransit).map(([received, onItsWay]) => received + onItsWay);
      return { ...row, receipts, ...ofItems.get(row.item), ...wholeUnits.get(row.item) };
    });
  }

  /** In a shared market, the member's outlets divide the part that the definition gives it. */
  private outlets(): ChainRow<'outlets'>[] {
    const outlets = this.rows('outlets');
    const serving = groupBy(outlets, (row) => this.sharedMarketOf(row));
    return outlets.map((row) => {
      const market = this.sharedMarketOf(row);
      if (!market) return { ...row, customer: ownedBy(this.code, row.customer) };
      const weights = sumOf(serving.get(market) ?? [], ({ share = 1 }) => share);
      return {
        ...row,
        customer: sharedCustomerId(market),
        share: (partOf(market, this.code) * (row.share ?? 1)) / weights,
      };
    });
  }
}
