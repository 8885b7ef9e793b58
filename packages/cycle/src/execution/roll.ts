import { at, groupBy, lookupBy, remembered, zip } from '@chainplan/lists';
import { sumOf, tidy } from '@chainplan/planning';
import {
  type AnyRow,
  type Calendar,
  type ChainCase,
  type ChainTableName,
  chainTables,
  type CompanyData,
  companyTables,
  fillRow,
  holdsOneSetup,
  keyOf,
  overPeriods,
} from '@chainplan/tables';
import { withoutBands } from '../agreement/bands.js';
import { commitmentsAfter } from '../agreement/commitments.js';
import { chainItemId, localPart, marketKey, ownerOf, sharedCustomerId } from '../agreement/ids.js';
import { itemKnownTo, type Snapshot } from '../agreement/snapshot.js';
import type { SharedMarket } from '../agreement/terms.js';
import { firmPeriodsIn } from '../books/closing.js';
import { EMPTY_OPENING, type Opening, withOpening } from '../books/opening.js';
import { lineKey } from '../views/line.js';
import { expiringOf, LONGEST_LIFE } from './ages.js';
import { ordersAfter, ownOrdersAfter, withSalesCorrected } from './customer-orders.js';
import type { Position } from './position.js';

/** The snapshot of the periods after the firm ones, opening at the position that those leave. */
export function restOfHorizon(snapshot: Snapshot, position: Position): Snapshot {
  const { firmPeriods = 1, periods } = snapshot.chainCase;
  const whole = withoutBands(snapshot);
  const later = (row: AnyRow): AnyRow =>
    Object.fromEntries(
      Object.entries(row).map(([name, value]) => [name, Array.isArray(value) ? value.slice(firmPeriods) : value]),
    );
  const tables = (Object.keys(chainTables) as ChainTableName[]).map((name) => [name, whole[name]?.map(later)]);
  const rest = { ...whole, ...Object.fromEntries(tables), periods: periods.slice(firmPeriods) } as ChainCase;

  const opening = new Map(position.stocks.map(({ site, item, quantity }) => [keyOf(site, item), quantity]));
  const entered = new Map(position.entered?.map(({ site, item, quantities }) => [keyOf(site, item), quantities]));
  const stocks = lookupBy(
    zip(whole.stocks, rest.stocks).map(([before, row]) => {
      const [initial = 0, came] = [opening.get(keyOf(row.site, row.item)), entered.get(keyOf(row.site, row.item))];
      const { maxAge, ...opened } = fillRow(chainTables.stocks, before, periods.length);
      const expiring = maxAge !== undefined && came && expiringOf({ ...opened, maxAge }, came, initial);
      return {
        ...row,
        initial,
        receipts: [...fillRow(chainTables.stocks, row, rest.periods.length).receipts],
        ...(expiring && { expiring: rest.periods.map((_, after) => expiring.get(after) ?? 0) }),
      };
    }),
    ({ site, item }) => keyOf(site, item),
  );
  for (const { site, item, after, quantity } of position.inTransit.filter(({ after }) => after < rest.periods.length)) {
    const { receipts } = stocks.of(keyOf(site, item));
    receipts[after] = at(receipts, after) + quantity;
  }
  const lanes = lookupBy(rest.lanes, (lane) => lineKey('INBOUND', lane));
  for (const lane of snapshot.managedLanes) {
    const { leadTime = 0 } = lanes.of(lineKey('INBOUND', lane));
    const stock = stocks.of(keyOf(lane.to, lane.item));
    const { floor, capacity } = fillRow(chainTables.stocks, stock, rest.periods.length);
    // The seller answers neither for what it cannot reach in time, nor for what is there already.
    let given = stock.initial;
    stock.floor = floor.map((least, period) => (period < leadTime ? 0 : least));
    stock.capacity = zip(capacity, stock.receipts).map(
      ([most, received]) => ((given += received), most === Infinity ? null : Math.max(most, given)),
    );
  }
  const markets = rest.markets.map((market) => ({
    ...market,
    backlog: openAt(position, market.customer, market.item),
  }));
  const running = new Set(position.running?.map((row) => lineKey('PRODUCTION', row)));
  const operations = rest.operations.map((row) => ({ ...row, running: running.has(lineKey('PRODUCTION', row)) }));
  return {
    ...snapshot,
    unbanded: undefined,
    chainCase: {
      ...rest,
      stocks: [...stocks.values()],
      markets,
      operations,
      customerOrders: ordersAfter(snapshot, position.sold ?? []),
      commitments: commitmentsAfter(whole, position.taken),
    },
  };
}

export type RolledRows = Pick<CompanyData, 'stocks' | 'markets' | 'operations' | 'customerOrders'>;

/** A member's rows as the next cycle opens: closing stock and its ages, goods in transit, open backorders and running setups. */
export function rollData(
  snapshot: Snapshot,
  position: Position,
  code: string,
  data: CompanyData,
  calendar: Calendar,
): RolledRows {
  return withAges(snapshot, position, code, data, calendar, rolledRows(snapshot, position, code, data, calendar));
}

/** The rows of a position that are a member's, in its own codes. */
function ownRows<Row extends { site: string; item: string }>(
  snapshot: Snapshot,
  code: string,
  rows: readonly Row[],
): (Row & { factor: number })[] {
  return rows
    .filter(({ site }) => ownerOf(site) === code)
    .map((row) => {
      const { code: item, factor } = itemKnownTo(snapshot, code, row.item);
      return { ...row, site: localPart(row.site), item, factor };
    });
}

/** The ages go on from those in `data`, whose dates may lie beyond the snapshot's horizon. */
function withAges(
  snapshot: Snapshot,
  position: Position,
  code: string,
  data: CompanyData,
  calendar: Calendar,
  rolled: RolledRows,
): RolledRows {
  const [firm, keyOfRow] = [firmPeriodsIn(snapshot), (row: object): string => lineKey('STOCK', row)];
  const [before, entered] = [
    lookupBy(data.stocks, keyOfRow),
    lookupBy(ownRows(snapshot, code, position.entered ?? []), keyOfRow),
  ];
  const stocks = rolled.stocks.map((row) => {
    const [{ maxAge, initial: level = 0 }, came] = [row, entered.get(keyOfRow(row))];
    if (maxAge === undefined || maxAge > LONGEST_LIFE) return row;
    const life = calendar.horizon(at(firm, 0), maxAge + 1);
    const { initial, expiring } = fillRow(
      companyTables.stocks,
      overPeriods(companyTables.stocks, before.of(keyOfRow(row)), life),
      life.length,
    );
    const inOwnUnits = firm.map((_, t) => (came ? at(came.quantities, t) * came.factor : 0));
    const dated = [...expiringOf({ maxAge, initial, expiring }, inOwnUnits, level)].map(
      ([after, quantity]) => [calendar.shift(at(firm, 0), firm.length + after), quantity] as const,
    );
    return { ...row, expiring: dated.length > 0 ? Object.fromEntries(dated) : undefined };
  });
  return { ...rolled, stocks };
}

function rolledRows(
  snapshot: Snapshot,
  position: Position,
  code: string,
  data: CompanyData,
  calendar: Calendar,
): RolledRows {
  const { periods, firmPeriods = 1 } = snapshot.chainCase;
  const start = calendar.shift(at(periods, 0), firmPeriods);
  const inOwnCodes = <Row extends { site: string; item: string }>(rows: readonly Row[]): (Row & { factor: number })[] =>
    ownRows(snapshot, code, rows);

  const planned = new Set(inOwnCodes(snapshot.chainCase.stocks).map(({ site, item }) => keyOf(site, item)));
  const emptied = data.stocks.map((row) => {
    if (!planned.has(keyOf(row.site, row.item))) return row;
    const toCome = Object.entries(typeof row.inTransit === 'object' ? row.inTransit : {}).filter(
      ([due]) => due >= start,
    );
    return { ...row, initial: undefined, inTransit: toCome.length > 0 ? Object.fromEntries(toCome) : undefined };
  });
  const opening: Opening = {
    stocks: inOwnCodes(position.stocks).map(({ site, item, quantity, factor }) => ({
      ...{ site, item },
      quantity: tidy(quantity * factor),
    })),
    underWay: inOwnCodes(position.inTransit).map(({ site, item, after, quantity, factor }) => ({
      ...{ site, item, period: calendar.shift(start, after) },
      quantity: tidy(quantity * factor),
    })),
    backlogs: inOwnCodes(position.backlogs.map((row) => ({ ...row, site: row.customer }))).map(
      ({ site: customer, item, quantity, factor }) => ({ customer, item, quantity: tidy(quantity * factor) }),
    ),
  };
  const markets = data.markets.map((market) => ({ ...market, backlog: undefined }));
  return {
    ...withOpening({ ...data, stocks: emptied, markets }, EMPTY_OPENING, opening),
    operations: withRunning(data, runningAt(snapshot, position, code)),
    customerOrders: ownOrdersAfter(snapshot, code, data, position.sold ?? []),
  };
}

function runningAt(snapshot: Snapshot, { running = [] }: Position, code: string): Set<string> {
  return new Set(ownRows(snapshot, code, running).map((row) => lineKey('PRODUCTION', row)));
}

/** A resource may have been told since that it holds only one setup. Which of several that is, nobody knows. */
function withRunning({ operations, resources }: CompanyData, running: Set<string>): CompanyData['operations'] {
  const setUp = operations.filter((row) => running.has(lineKey('PRODUCTION', row)));
  const on = groupBy(setUp, ({ site, resource }) => keyOf(site, resource));
  const sure = new Set(setUp);
  for (const { site, id } of resources.filter(holdsOneSetup)) {
    const rows = on.get(keyOf(site, id)) ?? [];
    if (rows.length > 1) for (const row of rows) sure.delete(row);
  }
  return operations.map((row) => ({ ...row, running: sure.has(row) || undefined }));
}

/** What a member's books give to the roll: the opening of the cycle that ends, and that of the next. */
export interface Openings {
  last: Opening;
  next: Opening;
}

/** The same, with stock, backorders and the goods on orders taken from the member's books. */
export function rollBooks(
  snapshot: Snapshot,
  position: Position,
  code: string,
  data: CompanyData,
  calendar: Calendar,
  { last, next }: Openings,
): RolledRows {
  const withoutOrders = { ...data, ...withOpening(data, last, { ...last, underWay: [] }) };
  const rolled = rolledRows(snapshot, { ...position, stocks: [], backlogs: [] }, code, withoutOrders, calendar);
  const opened = { ...rolled, ...withOpening({ ...data, ...rolled }, EMPTY_OPENING, next) };
  return withAges(snapshot, position, code, data, calendar, opened);
}

/**
 * A member's rolled rows, once a correction has changed the position that they were rolled from. What it has typed over
 * them since stays. Its stocks and backorders follow its books instead.
 */
export function rollCorrection(
  snapshot: Snapshot,
  [before, after]: readonly [Position, Position],
  code: string,
  data: CompanyData,
): Pick<RolledRows, 'operations' | 'customerOrders'> {
  const setUpAt = (position: Position): CompanyData['operations'] =>
    withRunning(data, runningAt(snapshot, position, code));
  const isAsRolled = zip(data.operations, setUpAt(before)).every(([row, rolled]) => !row.running === !rolled.running);
  return {
    operations: isAsRolled ? setUpAt(after) : data.operations,
    customerOrders: withSalesCorrected(snapshot, code, data, before.sold ?? [], after.sold ?? []),
  };
}

export function backlogOf(market: SharedMarket, position: Position): number {
  return openAt(position, sharedCustomerId(market), chainItemId(market.item));
}

const byMarket = remembered((backlogs: Position['backlogs']) => groupBy(backlogs, marketKey));

/** In the books, each member of a shared market has a backlog of its own. */
function openAt({ backlogs }: Position, customer: string, item: string): number {
  return sumOf(byMarket(backlogs).get(marketKey({ customer, item })) ?? [], ({ quantity }) => quantity);
}
