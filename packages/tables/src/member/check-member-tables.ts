import { zip } from '@chainplan/lists';
import type { Calendar } from '../calendar.js';
import type { PartialTables } from '../chain/chain-case.js';
import { commitmentProblems, spanProblems } from '../chain/commitment-checks.js';
import { bomCycles, loopedLanes, marketsWithoutShares, probabilities } from '../chain/cross-checks.js';
import { ordersWithoutOutlets } from '../chain/customer-orders.js';
import { dayProblems, doubleLeadTimes } from '../chain/day-checks.js';
import { plantProblems } from '../chain/plant-checks.js';
import { brokenLots } from '../chain/step-checks.js';
import { hauliersWithTrips } from '../chain/transport-checks.js';
import { TableChecker } from '../check-tables.js';
import { type AnyRow, keyOf } from '../definition.js';
import { fillRow } from '../fill.js';
import type { Problem } from '../problem.js';
import { msg, quote } from '../text.js';
import { carriageProblems, unknownRoutes, unpaidFreight } from './carriage-checks.js';
import { companyTables } from './company-tables.js';
import { overPeriods } from './dated.js';
import { type DefinitionData, definitionTables } from './definition-tables.js';

type PartialCompanyData = PartialTables & Record<'transfers' | 'outbound', PartialTables['lanes']>;

/** Everything wrong with a company's tables on their own, whatever the definition says. */
export function checkCompanyData(data: AnyRow, calendar: Calendar): Problem[] {
  const checker = new TableChecker(calendar);
  const tables = checker.checkTables(companyTables, data) as PartialCompanyData;
  return [
    ...checker.problems,
    ...bomCycles(tables),
    ...marketsWithoutShares(tables),
    ...loopedLanes('transfers', tables.transfers),
    ...ordersWithoutOutlets(tables),
    ...plantProblems(tables),
    ...dayProblems(tables),
    ...doubleLeadTimes('transfers', tables.transfers),
    ...brokenLots('transfers', tables.transfers, tables.items),
    ...hauliersWithTrips(tables.routes),
    ...unknownRoutes('transfers', tables.transfers, tables.routes),
    ...unknownRoutes('outbound', tables.outbound, tables.routes),
    ...unpaidFreight(tables),
  ];
}

type PartialDefinition = { [Name in keyof DefinitionData]: Partial<DefinitionData[Name][number]>[] };

/** Everything wrong with a definition among the members that have these codes. An `editor` that is a carrier has its shippers' rows compared too. */
export function checkDefinition(
  data: AnyRow,
  calendar: Calendar,
  members: readonly string[],
  editor?: string,
): Problem[] {
  const checker = new TableChecker(calendar);
  const tables = checker.checkTables(definitionTables, data, {
    members: members.map((id) => ({ id })),
  }) as PartialDefinition;
  return [
    ...checker.problems,
    ...probabilities(tables),
    ...laneProblems(tables),
    ...doubleLeadTimes('lanes', tables.lanes),
    ...brokenLots('lanes', tables.lanes, tables.items),
    ...itemCodeProblems(tables),
    ...spanProblems(tables.commitments, calendar),
    ...commitmentProblems(tables),
    ...carriageProblems(tables.carriage, editor),
  ];
}

function laneProblems({ lanes }: PartialDefinition): Problem[] {
  return lanes.flatMap((lane, i): Problem | [] => {
    const at = { table: 'lanes', row: i + 1 };
    if (lane.seller !== undefined && lane.seller === lane.buyer) {
      const cause = msg('Seller and buyer are the same. A lane between your own sites belongs in your transfers.');
      return { ...at, field: 'buyer', cause };
    }
    const dates = ['', ...[lane.lowLevel, lane.highLevel].flatMap((level) => Object.keys(level ?? {}))];
    const table = definitionTables.lanes;
    const { lowLevel, highLevel } = fillRow(
      table,
      overPeriods(table, lane as DefinitionData['lanes'][number], dates),
      dates.length,
    );
    if (zip(lowLevel, highLevel).every(([low, high]) => low <= high)) return [];
    return { ...at, field: 'highLevel', cause: msg('It is under the low level.') };
  });
}

function itemCodeProblems({ itemCodes }: PartialDefinition): Problem[] {
  const seen = new Set<string>();
  return itemCodes.flatMap(({ member, ownItem, factor }, i) => {
    const at = { table: 'itemCodes', row: i + 1 };
    const problems: Problem[] = [];
    if (factor === 0) problems.push({ ...at, field: 'factor', cause: msg('It must be more than 0.') });
    if (ownItem !== undefined && seen.has(keyOf(member, ownItem))) {
      const cause = msg("{ownItem} already stands for another of the chain's items.", { ownItem: quote(ownItem) });
      problems.push({ ...at, field: 'ownItem', cause });
    }
    seen.add(keyOf(member, ownItem));
    return problems;
  });
}
