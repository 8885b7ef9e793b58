import { checkDocument, type Layout } from '../check-document.js';
import type { Problem } from '../problem.js';
import { msg } from '../text.js';
import { type ChainCase, chainHeader, chainTables, type PartialTables } from './chain-case.js';
import { commitmentProblems, spanProblems } from './commitment-checks.js';
import { crossCheck } from './cross-checks.js';
import { ordersWithoutOutlets, ordersWithoutPeriods } from './customer-orders.js';
import { dayProblems, daysWithoutDates, doubleLeadTimes } from './day-checks.js';
import { plantProblems } from './plant-checks.js';
import { unusedRecipes } from './recipe-checks.js';
import { hauliersWithTrips, routesWithoutVehicles } from './transport-checks.js';
import { brokenLots } from './step-checks.js';

export const chainLayout: Layout = { header: chainHeader, tables: chainTables, hasPeriods: true };

const NO_COMPANY = {
  table: 'companies',
  cause: msg('A chain needs at least one company.'),
};

/** Returns the document as a chain case, or throws a `CaseError` that lists all its problems. */
export function checkChainCase(document: unknown): ChainCase {
  return check(document, (tables) => [
    ...plantProblems(tables),
    ...unusedRecipes(tables),
    ...brokenLots('lanes', tables.lanes, tables.items),
    ...hauliersWithTrips(tables.routes),
    ...commitmentProblems(tables),
  ]);
}

/**
 * The same for a case that was joined from members' checked data. What looks like a slip in a file is none there:
 * a lot may fit only outside this horizon, or be whole only in its owner's units.
 */
export function checkJoinedCase(document: unknown): ChainCase {
  return check(document, () => []);
}

function check(document: unknown, slips: (tables: PartialTables) => Problem[]): ChainCase {
  return checkDocument<ChainCase, PartialTables>('chain', chainLayout, document, (tables, { periods }) => [
    ...crossCheck(tables),
    ...ordersWithoutOutlets(tables),
    ...ordersWithoutPeriods(tables.customerOrders, periods),
    ...routesWithoutVehicles(tables.routes),
    ...(Array.isArray(periods) ? spanProblems(tables.commitments, periods) : []),
    ...slips(tables),
    ...dayProblems(tables),
    ...doubleLeadTimes('lanes', tables.lanes),
    ...daysWithoutDates(tables, periods),
    ...(tables.companies.length === 0 ? [NO_COMPANY] : []),
  ]);
}
