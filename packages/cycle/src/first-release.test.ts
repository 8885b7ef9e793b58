import { planAlone, solveChain } from '@chainplan/planning';
import { CALENDARS, checkCompanyData, checkDefinition } from '@chainplan/tables';
import { expect, test } from 'vitest';
import {
  checkFit,
  explanationsOf,
  jointSnapshot,
  localSnapshot,
  plannedPosition,
  publish,
  replayActuals,
  restOfHorizon,
  rollData,
  viewsOf,
} from './index.js';
import { flourChain, lineOf } from './testing/flour.js';

const TABLES =
  'items sites bom stocks resources operations purchases transfers outbound inbound markets demands outlets';
const only = (data, names) => Object.fromEntries(Object.entries(data).filter(([name]) => names.includes(name)));

test("terms, data, cases and plans that have only the first release's tables go through a cycle", async () => {
  const { terms, data: today } = flourChain();
  const data = new Map([...today].map(([code, own]) => [code, only(own, TABLES.split(' '))]));
  expect(checkDefinition(terms.tables, CALENDARS.MONTH, ['M', 'S'])).toEqual([]);
  for (const [code, own] of data)
    expect([...checkCompanyData(own, CALENDARS.MONTH), ...checkFit(terms, code, own).problems]).toEqual([]);

  const asStored = ({ chainCase: { routes, fleets, tariffs, commitments, ...chainCase }, ...rest }) => ({
    ...rest,
    chainCase,
  });
  const local = asStored(localSnapshot(terms, 'S', data.get('S')));
  const alone = viewsOf(local, await planAlone(local.chainCase, 'S', local.expectedOrders)).get('S');
  expect(publish(terms, local, alone, 'S', 'M')).toMatchObject([{ kind: 'ORDERS', quantities: [5, 5, 5] }]);

  const snapshot = asStored(jointSnapshot(terms, data, new Map()));
  const solved = await solveChain(snapshot.chainCase);
  const { trips, shipments, ...lists } = solved.plan;
  const joint = { ...solved, plan: { ...lists, shipments: shipments.map(({ mode, ...row }) => row) } };
  expect(lineOf(viewsOf(snapshot, joint).get('M'), 'OUTBOUND').quantities).toEqual([5, 5, 5]);
  expect([...explanationsOf(snapshot, joint, { by: 'solveChain' }).keys()]).toEqual(['M', 'S']);

  const position = plannedPosition(snapshot, joint);
  expect((await solveChain(restOfHorizon(snapshot, position).chainCase)).objective).toBeCloseTo(2000);
  expect(rollData(snapshot, position, 'M', data.get('M'), CALENDARS.MONTH).stocks).toMatchObject([
    { site: 'main', item: 'flour' },
  ]);
  const { evaluation } = replayActuals(snapshot, joint.plan, { actuals: [], consignments: [] });
  expect(evaluation.plan.trips).toEqual([]);
});
