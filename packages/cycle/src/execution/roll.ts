import { sumOf, tidy } from '@chainplan/planning';
import {
  type AnyRow,
  type Calendar,
  type ChainCase,
  type ChainTableName,
  chainTables,
  type CompanyData,
  fillRow,
  keyOf,
} from '@chainplan/tables';
import { chainItemId, localPart, ownerOf, sharedCustomerId } from '../agreement/ids.js';
import type { Snapshot } from '../agreement/snapshot.js';
import type { SharedMarket } from '../agreement/terms.js';
import type { Position } from './actuals.js';

/** The snapshot of the periods after the firm ones, opening at the position that those leave. */
export function restOfHorizon(snapshot: Snapshot, position: Position): Snapshot {
  const { stocks, inTransit } = position;
  const { firmPeriods = 1, periods } = snapshot.chainCase;
  const later = (row: AnyRow): AnyRow =>
    Object.fromEntries(
      Object.entries(row).map(([name, value]) => [name, Array.isArray(value) ? value.slice(firmPeriods) : value]),
    );
  const tables = (Object.keys(chainTables) as ChainTableName[]).map((name) => [
    name,
    snapshot.chainCase[name].map(later),
  ]);
  const rest = {
    ...snapshot.chainCase,
    ...Object.fromEntries(tables),
    periods: periods.slice(firmPeriods),
  } as ChainCase;

  const opening = new Map(stocks.map(({ site, item, quantity }) => [keyOf(site, item), quantity]));
  const rows = new Map(
    rest.stocks.map((row) => {
      const key = keyOf(row.site, row.item);
      return [
        key,
        {
          ...row,
          initial: opening.get(key) ?? 0,
          receipts: [...fillRow(chainTables.stocks, row, rest.periods.length).receipts],
        },
      ];
    }),
  );
  for (const { site, item, after, quantity } of inTransit)
    if (after < rest.periods.length) rows.get(keyOf(site, item))!.receipts[after]! += quantity;
  for (const { from, to, item } of snapshot.managedLanes) {
    const { leadTime = 0 } = rest.lanes.find((lane) => lane.from === from && lane.to === to && lane.item === item)!;
    const stock = rows.get(keyOf(to, item))!;
    const { floor, capacity } = fillRow(chainTables.stocks, stock, rest.periods.length);
    // The seller answers neither for what it cannot reach in time, nor for what is there already.
    let given = stock.initial;
    stock.floor = floor.map((least, period) => (period < leadTime ? 0 : least));
    stock.capacity = capacity.map(
      (most, period) => ((given += stock.receipts[period]!), most === Infinity ? null : Math.max(most, given)),
    );
  }
  const markets = rest.markets.map((market) => ({
    ...market,
    backlog: openAt(position, market.customer, market.item),
  }));
  return { ...snapshot, chainCase: { ...rest, stocks: [...rows.values()], markets } };
}

/** A member's stocks and markets as the next cycle opens: closing stock, goods in transit and open backorders. */
export function rollData(
  snapshot: Snapshot,
  position: Position,
  code: string,
  data: CompanyData,
  calendar: Calendar,
): Pick<CompanyData, 'stocks' | 'markets'> {
  const { periods, firmPeriods = 1 } = snapshot.chainCase;
  const start = calendar.shift(periods[0]!, firmPeriods);
  const glossary = snapshot.glossaries[code]!;
  const [sites, items] = [new Set(data.sites.map(({ id }) => id)), new Set(data.items.map(({ id }) => id))];
  const stocks = new Map(data.stocks.map((row) => [keyOf(row.site, row.item), { ...row }]));

  /** Nothing for a partner's stock, or for one whose site or item these tables lack. */
  function own(at: { site: string; item: string }): { row: CompanyData['stocks'][number]; factor: number } | undefined {
    if (ownerOf(at.site) !== code) return undefined;
    const [site, { code: item, factor }] = [localPart(at.site), glossary[at.item]!];
    if (!sites.has(site) || !items.has(item)) return undefined;
    if (!stocks.has(keyOf(site, item))) stocks.set(keyOf(site, item), { site, item });
    return { row: stocks.get(keyOf(site, item))!, factor };
  }

  for (const { row } of snapshot.chainCase.stocks.flatMap((at) => own(at) ?? [])) {
    const stillToCome = Object.entries(typeof row.inTransit === 'object' ? row.inTransit : {}).filter(
      ([period]) => period >= start,
    );
    Object.assign(row, {
      initial: undefined,
      inTransit: stillToCome.length > 0 ? Object.fromEntries(stillToCome) : undefined,
    });
  }
  for (const closing of position.stocks) {
    const stock = own(closing);
    if (stock) stock.row.initial = tidy(closing.quantity * stock.factor);
  }
  for (const goods of position.inTransit) {
    const stock = own(goods);
    if (!stock) continue;
    const [byDate, period] = [
      (stock.row.inTransit ?? {}) as Record<string, number>,
      calendar.shift(start, goods.after),
    ];
    stock.row.inTransit = { ...byDate, [period]: tidy((byDate[period] ?? 0) + goods.quantity * stock.factor) };
  }

  const open = new Map(
    position.backlogs
      .filter(({ customer }) => ownerOf(customer) === code)
      .map(({ customer, item, quantity }) => [
        keyOf(localPart(customer), glossary[item]!.code),
        tidy(quantity * glossary[item]!.factor),
      ]),
  );
  const given = new Set(data.stocks.map(({ site, item }) => keyOf(site, item)));
  return {
    stocks: [...stocks]
      .filter(([key, { initial, inTransit }]) => given.has(key) || initial !== undefined || inTransit !== undefined)
      .map(([, row]) => row),
    markets: data.markets.map((market) => ({ ...market, backlog: open.get(keyOf(market.customer, market.item)) })),
  };
}

export function backlogOf(market: SharedMarket, position: Position): number {
  return openAt(position, sharedCustomerId(market), chainItemId(market.item));
}

/** Each member of a shared market has a backlog of its own. */
function openAt({ backlogs }: Position, customer: string, item: string): number {
  return sumOf(backlogs, (open) => (open.customer === customer && open.item === item ? open.quantity : 0));
}
