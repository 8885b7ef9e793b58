import { groupBy } from '@chainplan/lists';
import { paidPerUnit } from '@chainplan/planning';
import { type ChainRow, chainTables, fillRow, keyOf, rowsIn } from '@chainplan/tables';
import { localPart, ownerOf } from '../agreement/ids.js';
import { itemKnownTo, type Snapshot } from '../agreement/snapshot.js';

import { type CaseLine, type Ids, KEYS, type Line, LINE_KINDS, lineKey, type LineKind } from './line.js';
import { transportLinesOf } from './transport-lines.js';

const NO_ITEM = { code: '', name: '', unit: null, factor: 1 };

/** Every line that a member has in a case. Nothing of a partner is in them but the name of a lane's other end. */
export function linesOf(snapshot: Snapshot, code: string): CaseLine[] {
  const { chainCase, outlined } = snapshot;
  const count = chainCase.periods.length;
  const names = new Map(chainCase.companies.map(({ id, name = id }) => [id, name]));
  const own = <Row extends { site: string }>(rows: Row[]): Row[] => rows.filter(({ site }) => ownerOf(site) === code);

  function caseLine(
    kind: LineKind,
    row: { item?: string; site?: string; resource?: string; lotSize?: number },
    values: readonly number[],
    words: Partial<Line> = {},
    leadTime = 0,
  ): CaseLine {
    const at: Ids = Object.fromEntries(KEYS[kind].slice(1).map((field) => [field, (row as Ids)[field] ?? null]));
    const { code: item, name: itemName, unit, factor } = row.item ? itemKnownTo(snapshot, code, row.item) : NO_ITEM;
    const local = (id?: string | null): string | null => (id ? localPart(id) : null);
    const place = {
      site: local(at['site']),
      resource: at['resource'] ?? null,
      customer: local(at['customer']),
      partner: null,
      partnerName: null,
      partnerSite: null,
      ...(at['supplier'] && { supplier: at['supplier'] }),
      ...(at['recipe'] && { recipe: at['recipe'] }),
      ...(at['mode'] && { mode: at['mode'] }),
    };
    return {
      line: { key: lineKey(kind, row), kind, item, itemName, unit, ...place, ...words },
      at,
      factor,
      values,
      leadTime,
      ...((kind === 'PURCHASE' || kind === 'PRODUCTION') && row.lotSize && { lotSize: row.lotSize }),
    };
  }

  function laneLine(row: ChainRow<'lanes'>): CaseLine | [] {
    const [sells, buys] = [ownerOf(row.from) === code, ownerOf(row.to) === code];
    if (!sells && !buys) return [];
    const lane = fillRow(chainTables.lanes, row, count);
    const { transportCost, leadTime } = lane;
    const [here, there] = sells ? [row.from, row.to] : [row.to, row.from];
    const ends = { site: localPart(here), partnerSite: localPart(there) };
    if (sells && buys) return caseLine('TRANSFER', row, transportCost, ends, leadTime);
    const paid = paidPerUnit(lane);
    return caseLine(
      sells ? 'OUTBOUND' : 'INBOUND',
      row,
      paid,
      { ...ends, partner: ownerOf(there), partnerName: names.get(ownerOf(there)) },
      leadTime,
    );
  }

  const outlets = own(chainCase.outlets).map((row) => fillRow(chainTables.outlets, row, count));
  const operations = own(chainCase.operations).map((row) => fillRow(chainTables.operations, row, count));
  const withOvertime = new Set(
    own(chainCase.resources).flatMap(({ site, id, overtimeCapacity }) =>
      [overtimeCapacity].flat().some(Boolean) ? keyOf(site, id) : [],
    ),
  );
  const tiers = groupBy(own(rowsIn(chainCase, 'purchaseTiers')), (row) => lineKey('PURCHASE', row));
  const stocks = own(outlined?.includes(code) ? [] : chainCase.stocks).map((row) =>
    fillRow(chainTables.stocks, row, count),
  );
  const yielded = new Set(rowsIn(chainCase, 'byProducts').map(({ site, product }) => keyOf(site, product)));
  const always = (value: number): number[] => chainCase.periods.map(() => value);
  const lines = [
    ...own(chainCase.purchases).map((row) => ({
      ...caseLine('PURCHASE', row, fillRow(chainTables.purchases, row, count).unitCost, {}, row.leadTime),
      tiers: tiers.get(lineKey('PURCHASE', row)),
    })),
    ...chainCase.lanes.flatMap(laneLine),
    ...transportLinesOf(snapshot, code),
    ...operations.map((row) => caseLine('PRODUCTION', row, row.unitCost, {}, row.leadTime)),
    ...operations
      .filter(({ site, resource }) => withOvertime.has(keyOf(site, resource)))
      .map((row) => caseLine('OVERTIME', row, row.overtimeUnitCost)),
    ...outlets.map((row) => caseLine('SALE', row, row.price)),
    ...new Map(outlets.map((row) => [lineKey('UNMET', row), caseLine('UNMET', row, row.price)])).values(),
    ...own(chainCase.resources)
      .map((row) => fillRow(chainTables.resources, row, count))
      .filter(({ shifts }) => shifts.some(Boolean))
      .map(({ site, id, shiftCost }) => caseLine('SHIFTS', { site, resource: id }, shiftCost)),
    ...stocks
      .filter(({ site, item }) => yielded.has(keyOf(site, item)))
      .map((row) => caseLine('BY_PRODUCT', row, always(0))),
    ...stocks
      .filter(({ maxAge, scrapCost }) => (maxAge ?? scrapCost) !== undefined)
      .map((row) => caseLine('SCRAP', row, always(row.scrapCost ?? 0))),
    ...stocks.map((row) => caseLine('STOCK', row, row.holdingCost)),
  ];
  const order = ({ line }: CaseLine): number => LINE_KINDS.indexOf(line.kind);
  return lines.sort((a, b) => order(a) - order(b) || (a.line.key < b.line.key ? -1 : 1));
}

/** The keys of the `UNMET` lines on which demand stays wanted. */
export function backorderedLines({ chainCase }: Snapshot): Set<string> {
  return new Set(
    chainCase.markets.filter(({ unmet }) => unmet === 'backorder').map((market) => lineKey('UNMET', market)),
  );
}
