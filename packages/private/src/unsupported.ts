import { CaseError, type ChainCase, msg, type Problem, rowsIn } from '@chainplan/tables';

/** Agents bargain by prices, and that an order comes first has no price. */
export const NO_CUSTOMER_ORDERS = msg(
  'Private mode cannot plan customer orders. Enter them as demand, or let every member keep its data on the server.',
);

/** Agents bargain over lanes, each between two members, and a shared vehicle binds more than those. */
export const NO_CARRIAGE = msg(
  "Private mode cannot plan loads on another member's route. Use your own vehicles or an outside haulier, or let every member keep its data on the server.",
);

export const NO_COMMITMENTS = msg(
  'Private mode cannot plan commitments. Remove them, or let every member keep its data on the server.',
);

export function refuseCustomerOrders({ customerOrders = [] }: Pick<ChainCase, 'customerOrders'>): void {
  if (customerOrders.length > 0) throw new CaseError([{ table: 'customerOrders', cause: NO_CUSTOMER_ORDERS }]);
}

/** Names all that a case has and private mode cannot plan, so that nothing is left out in silence. */
export function refuseUnsupported(chainCase: ChainCase): void {
  refuseCustomerOrders(chainCase);
  const owners = new Map(chainCase.sites.map(({ id, company }) => [id, company]));
  const runners = new Map(
    rowsIn(chainCase, 'routes').flatMap(({ id, company, haulier }) => (haulier === undefined ? [[id, company]] : [])),
  );
  const hired = chainCase.lanes.findIndex(
    ({ route = '', from }) => runners.has(route) && runners.get(route) !== owners.get(from),
  );
  const problems: Problem[] = [];
  if (hired >= 0) problems.push({ table: 'lanes', row: hired + 1, field: 'route', cause: NO_CARRIAGE });
  if (rowsIn(chainCase, 'commitments').length > 0) problems.push({ table: 'commitments', cause: NO_COMMITMENTS });
  if (problems.length > 0) throw new CaseError(problems);
}
