import { at, type Lookup, zip } from '@chainplan/lists';
import { type ChainCase, type ChainRow, chainTables, fillRow, rowsIn } from '@chainplan/tables';
import {
  type Chain,
  demandAt,
  type Item,
  joinsCompanies,
  type Operation,
  type Resource,
  type Stock,
  type Use,
} from '../chain/chain.js';
import { isPositive, sumOf, total } from '../numbers.js';
import type { Allowances } from './allowances.js';
import { added, Blend, blendsOf, written } from './blend.js';
import type { Family } from './families.js';
import type { ByMonth } from './months.js';
import { pipelineTo } from './pipeline.js';
import type { Usage } from './usage.js';

/** What the monthly tables are made from. */
export interface Basis {
  chain: Chain;
  by: ByMonth;
  /** By item. */
  families: Lookup<string, Family>;
  usage: Usage;
  allowances: Allowances;
  usableShare: (resource: Resource) => number;
}

/** Amounts for a period are added up, levels are those of a month's end, and figures for a unit are means by demand. */
export function monthlyTables(basis: Basis): Omit<ChainCase, 'kind' | 'periods' | 'companies' | 'scenarios'> {
  return {
    ...places(basis),
    ...making(basis),
    purchases: purchases(basis),
    lanes: lanes(basis),
    ...selling(basis),
    ...transport(basis),
    commitments: commitments(basis),
  };
}

function idIn({ families }: Basis): (row: { item: Item }) => string {
  return ({ item }) => families.of(item.id).id;
}

/** The level that a stock has to keep, and the one that it is meant to keep. */
export function levelsOf({ floor, safetyStock, safetyStockCost }: Stock): Record<'hard' | 'wanted', number[]> {
  const wanted = zip(floor, safetyStock).map((levels) => Math.max(...levels));
  return { hard: safetyStockCost === undefined ? wanted : [...floor], wanted };
}

function places(basis: Basis): Pick<ChainCase, 'items' | 'sites' | 'stocks'> {
  const { chain, by, families, usage } = basis;
  const idOf = idIn(basis);
  const need = (stock: Stock): number => total(usage.needOf(stock));
  const sizes = new Map(
    blendsOf(chain.stocks, (stock) => [idOf(stock)], need).map((all) => [
      idOf(all.first),
      all.mean(({ item }) => item.size),
    ]),
  );
  const items = blendsOf(
    chain.source.items,
    ({ id }) => [families.of(id).id],
    () => 1,
  ).map(({ first, rows }) => {
    const { id, family } = families.of(first.id);
    const [name, unit] = [family === undefined ? first.name : undefined, rows.find((row) => row.unit)?.unit];
    return written('items', { id, name, unit, family: first.family, size: sizes.get(id) });
  });
  const roomOnTheWay = (stock: Stock): number[] => pipelineTo(stock, usage, by).map((each) => each * stock.size);
  const sites = chain.sites.map(({ id, company, stocks, storageCapacity, inboundCapacity, outboundCapacity }) =>
    written('sites', {
      id,
      company: company.id,
      storageCapacity: by.end(added([storageCapacity, ...stocks.map(roomOnTheWay)])),
      inboundCapacity: by.sum(inboundCapacity),
      outboundCapacity: by.sum(outboundCapacity),
    }),
  );
  const stocks = blendsOf(chain.stocks, (stock) => [stock.site.id, idOf(stock)], need);
  return { items, sites, stocks: stocks.map((all) => stockRow(all, idOf(all.first), basis)) };
}

/** The months' safety stock holds the goods on their way, too. Each of those that is lacking costs what a unit does. */
function safetyOf(all: Blend<Stock>, { by, usage, allowances }: Basis): Partial<ChainRow<'stocks'>> {
  const parts = all.rows.flatMap((stock) => [
    { level: pipelineTo(stock, usage, by), cost: allowances.costOf(stock) },
    ...(stock.safetyStockCost === undefined
      ? []
      : [{ level: stock.safetyStock, cost: by.length * stock.safetyStockCost }]),
  ]);
  const soft = sumOf(parts, ({ level }) => total(level));
  const hard = all.sums((stock) => levelsOf(stock).hard);
  if (soft === 0) return { floor: by.end(all.sums(({ floor }) => floor)), safetyStock: by.end(hard) };
  return {
    floor: by.end(hard),
    safetyStock: by.end(all.sums((stock) => added([levelsOf(stock).wanted, pipelineTo(stock, usage, by)]))),
    safetyStockCost: sumOf(parts, ({ level, cost }) => total(level) * cost) / soft,
  };
}

/** The goods on their way at the end are worth what they cost. */
function closingOf(all: Blend<Stock>, { by, usage, allowances }: Basis): Partial<ChainRow<'stocks'>> {
  const parts = all.rows
    .flatMap((stock) => [
      { limit: stock.closingLimit, value: stock.closingValue },
      { limit: pipelineTo(stock, usage, by).at(-1) ?? 0, value: allowances.costOf(stock) },
    ])
    .filter(({ value }) => value > 0);
  const closingLimit = sumOf(parts, ({ limit }) => limit);
  if (closingLimit === 0) return {};
  return { closingLimit, closingValue: sumOf(parts, ({ limit, value }) => limit * value) / closingLimit };
}

function stockRow(all: Blend<Stock>, item: string, basis: Basis): ChainRow<'stocks'> {
  const { by, usage } = basis;
  const maxAge = Math.min(...all.rows.map((stock) => stock.maxAge ?? Infinity));
  return written('stocks', {
    site: all.first.site.id,
    item,
    initial: all.sum(({ initial }) => initial),
    receipts: by.sum(all.sums(({ receipts }) => receipts)),
    capacity: by.end(all.sums((stock) => added([stock.capacity, pipelineTo(stock, usage, by)]))),
    size: all.rows.some((stock) => stock.size !== stock.item.size) ? all.mean(({ size }) => size) : undefined,
    holdingCost: by.sum(all.means(({ holdingCost }) => holdingCost)),
    handlingCost: all.mean(({ handlingCost }) => handlingCost),
    shortageCost: all.mean(({ shortageCost }) => shortageCost),
    ...safetyOf(all, basis),
    ...(maxAge < Infinity && {
      maxAge: Math.max(Math.min(1, maxAge), by.whole(maxAge)),
      expiring: by.sum(all.sums(({ expiring }) => expiring)),
    }),
    scrapCost: all.rows.some(({ mayScrap }) => mayScrap) ? all.mean(({ scrapCost = 0 }) => scrapCost) : undefined,
    ...closingOf(all, basis),
  });
}

function making(basis: Basis): Pick<ChainCase, 'resources' | 'operations' | 'bom' | 'byProducts' | 'loads'> {
  const { chain, by, usage, allowances, usableShare } = basis;
  const idOf = idIn(basis);
  const resources = chain.resources.map((resource) => {
    const share = usableShare(resource);
    return written('resources', {
      site: resource.site.id,
      id: resource.id,
      capacity: by.sum(resource.capacity).map((time) => (time < Infinity ? share * time : time)),
      overtimeCapacity: by.sum(resource.overtimeCapacity),
      ...(resource.shifts.some(isPositive) && {
        shifts: by.sum(resource.shifts),
        bookedShifts: by.sum(resource.bookedShifts),
        shiftSize: resource.shiftSize,
        shiftCost: by.mean(resource.shiftCost),
      }),
    });
  });
  const ofRecipe = (row: Operation): { site: string; item: string; recipe?: string } => ({
    site: row.site.id,
    item: idOf(row),
    recipe: row.recipe,
  });
  const keyOf = (row: Operation): ChainRow<'operations'> => ({ ...ofRecipe(row), resource: row.resource?.id });
  const lines = blendsOf(chain.operations, (row) => [keyOf(row)], usage.through);
  const recipes = blendsOf(chain.operations, (row) => [ofRecipe(row)], usage.through);
  const amounts = (uses: Use[]): [string, number][] => uses.map(({ stock, quantity }) => [idOf(stock), quantity]);
  const operations = lines.map((all) => {
    const allowance = all.mean((row) => allowances.perUnit(row));
    const cost = (field: 'unitCost' | 'overtimeUnitCost'): number[] =>
      by.mean(all.means((row) => row[field])).map((own) => own + allowance);
    const defectRate = all.mean((row) => row.defectRate);
    return written('operations', {
      ...keyOf(all.first),
      unitCost: cost('unitCost'),
      overtimeUnitCost: all.first.resource?.overtimeCapacity.some(isPositive) ? cost('overtimeUnitCost') : undefined,
      capacity: by.sum(all.sums(({ capacity }) => capacity)),
      capacityUse: all.mean(({ capacityUse }) => capacityUse),
      defectRate,
      disposalCost: defectRate && all.mean((row) => row.defectRate * row.disposalCost) / defectRate,
      leadTime: by.whole(all.mean(({ leadTime }) => leadTime)),
    });
  });
  return {
    resources,
    operations,
    bom: recipes.flatMap((all) =>
      all
        .meansBy(({ inputs }) => amounts(inputs))
        .map(([component, quantity]) => written('bom', { ...ofRecipe(all.first), component, quantity })),
    ),
    byProducts: recipes.flatMap((all) =>
      all
        .meansBy(({ byProducts }) => amounts(byProducts))
        .map(([product, quantity]) => written('byProducts', { ...ofRecipe(all.first), product, quantity })),
    ),
    loads: lines.flatMap((all) =>
      all
        .meansBy(({ loads }) => loads.map(({ resource, capacityUse }) => [resource, capacityUse] as const))
        .filter(([resource]) => resource !== all.first.resource)
        .map(([{ id }, capacityUse]) => written('loads', { ...keyOf(all.first), uses: id, capacityUse })),
    ),
  };
}

function purchases(basis: Basis): ChainRow<'purchases'>[] {
  const { chain, by, usage, allowances } = basis;
  const idOf = idIn(basis);
  return blendsOf(chain.purchases, (row) => [row.site.id, idOf(row), row.supplier], usage.through).map((all) =>
    written('purchases', {
      site: all.first.site.id,
      item: idOf(all.first),
      supplier: all.first.supplier,
      unitCost: by.mean(all.means((row) => allowances.priceOf(row).map((price) => price + allowances.perUnit(row)))),
      capacity: by.sum(all.sums(({ capacity }) => capacity)),
      leadTime: by.whole(all.mean(({ leadTime }) => leadTime)),
      maxShare: all.first.maxShare === undefined ? undefined : all.mean(({ maxShare = 0 }) => maxShare),
    }),
  );
}

function lanes(basis: Basis): ChainRow<'lanes'>[] {
  const { chain, by, usage, allowances } = basis;
  const idOf = idIn(basis);
  return blendsOf(chain.lanes, (row) => [row.from.site.id, row.to.site.id, idOf(row), row.mode], usage.through).map(
    (all) => {
      const { from, to, mode, route, leg } = all.first;
      const defectiveShare = all.mean((row) => row.defectiveShare);
      const price = by.mean(all.means((row) => row.price));
      const paid = by.mean(all.means((row) => row.paid));
      return written('lanes', {
        ...{ from: from.site.id, to: to.site.id, item: idOf(all.first), mode, route, leg },
        size: route === undefined ? undefined : all.mean(({ size }) => size),
        capacity: by.sum(all.sums(({ capacity }) => capacity)),
        floor: joinsCompanies(all.first) ? by.sum(all.sums(({ floor }) => floor)) : undefined,
        leadTime: by.whole(all.mean(({ leadTime }) => leadTime)),
        transportCost: by.mean(all.means((row) => row.transportCost.map((cost) => cost + allowances.perUnit(row)))),
        price,
        ...(defectiveShare > 0 && {
          defectiveShare,
          defectivePrice: price.map((full, month) => Math.max(0, full + (at(paid, month) - full) / defectiveShare)),
          reworkCost: all.mean((row) => row.defectiveShare * row.reworkCost) / defectiveShare,
        }),
      });
    },
  );
}

/** Customer orders and open backorders are part of the months' demand. */
function selling(basis: Basis): Pick<ChainCase, 'markets' | 'demands' | 'outlets'> {
  const { chain, by, usage } = basis;
  const idOf = idIn(basis);
  const markets = blendsOf(
    chain.markets,
    (row) => [row.customer, idOf(row)],
    (row) => total(usage.demandOf(row)),
  ).map((all) => ({ all, key: { customer: all.first.customer, item: idOf(all.first) } }));
  const outlets = blendsOf(
    chain.outlets,
    (row) => [row.site.id, row.customer, idOf(row)],
    ({ market }) => total(usage.demandOf(market)),
  );
  return {
    markets: markets.map(({ all, key }) => {
      const { unmet } = all.first;
      const periodsOpen = unmet === 'backorder' ? by.length : 1;
      return written('markets', { ...key, unmet, shortageCost: periodsOpen * all.mean((row) => row.shortageCost) });
    }),
    demands: markets.flatMap(({ all, key }) =>
      chain.scenarios.map(({ id, moments }) => {
        const quantity = by.sum(all.sums((market) => moments.map((when) => demandAt(market, when))));
        return written('demands', { ...key, scenario: id ?? undefined, quantity });
      }),
    ),
    outlets: outlets.map((all) =>
      written('outlets', {
        site: all.first.site.id,
        customer: all.first.customer,
        item: idOf(all.first),
        price: by.mean(all.means(({ price }) => price)),
        deliveryCost: by.mean(all.means(({ deliveryCost }) => deliveryCost)),
        share: all.mean(({ share }) => share),
      }),
    ),
  };
}

/** A month pays a minimum charge at least once, and reaches a weight band if its average period does. */
function transport({ chain: { source, periods }, by }: Basis): Pick<ChainCase, 'routes' | 'fleets' | 'tariffs'> {
  return {
    routes: rowsIn(source, 'routes').map((row) => {
      const { trips, tripCost, rate, minimumCharge } = fillRow(chainTables.routes, row, periods.length);
      const charges = { tripCost: by.mean(tripCost), rate: by.mean(rate), minimumCharge: by.mean(minimumCharge) };
      return written('routes', { ...row, ...charges, trips: by.sum(trips) });
    }),
    fleets: rowsIn(source, 'fleets').map((row) =>
      written('fleets', { ...row, capacity: by.sum(fillRow(chainTables.fleets, row, periods.length).capacity) }),
    ),
    tariffs: rowsIn(source, 'tariffs').map((row) => {
      const { from, rate, minimumCharge } = fillRow(chainTables.tariffs, row, periods.length);
      const charges = { rate: by.mean(rate), minimumCharge: by.mean(minimumCharge) };
      return written('tariffs', { ...row, ...charges, from: from * by.length });
    }),
  };
}

/** A span grows to whole months. Its most then holds only if it did not have to grow. */
function commitments({ chain: { source, periods }, by, families }: Basis): ChainRow<'commitments'>[] {
  return rowsIn(source, 'commitments').map((row) => {
    const [first, last] = [periods.indexOf(row.first), periods.indexOf(row.last)];
    const months = by.months.slice(by.of(first), by.of(last) + 1);
    const hasGrown = sumOf(months, (month) => month.periods.length) > last - first + 1;
    return written('commitments', {
      ...row,
      item: row.item === undefined ? undefined : families.of(row.item).id,
      first: at(by.months, by.of(first)).id,
      last: at(by.months, by.of(last)).id,
      most: hasGrown ? undefined : row.most,
    });
  });
}
