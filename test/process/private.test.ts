import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { startAgent, wiretap, writeTables } from '../support/agents.js';
import { Client } from '../support/client.js';
import { asChanges, convene, FINISH, Firm } from '../support/firm.js';
import { IS_LONG } from '../support/long.js';
import { temporaryFolder, useServer } from '../support/server.js';

// A private mill sells flour to a private shop and to a hosted bakery, which share the town's market. Only the shop
// has customers that pay less than the mill charges, and more than flour costs. Private words have SECRET in them,
// and private figures end in the digits 73519.
const MARKER = /SECRET|\.000073519/;
const marked = (figure) => `${figure}.000073519`;
const DATA = {
  M: {
    items: [{ id: 'flour', unit: 't' }, { id: 'SECRET-wheat' }],
    sites: [{ id: 'works', storageCapacity: marked(900) }],
    bom: [{ item: 'flour', component: 'SECRET-wheat', quantity: marked(1) }],
    stocks: [
      { site: 'works', item: 'flour', holdingCost: marked(9) },
      { site: 'works', item: 'SECRET-wheat', holdingCost: marked(9), capacity: marked(70) },
    ],
    resources: [{ site: 'works', id: 'SECRET-stone', capacity: marked(50) }],
    operations: [{ site: 'works', item: 'flour', resource: 'SECRET-stone', unitCost: marked(40) }],
    purchases: [{ site: 'works', item: 'SECRET-wheat', unitCost: marked(60) }],
  },
  S: {
    items: [{ id: 'F50', name: 'SECRET flour', unit: 'sack' }, { id: 'SECRET-salt' }],
    sites: [{ id: 'store' }],
    stocks: [
      { site: 'store', item: 'F50', holdingCost: marked(1) },
      { site: 'store', item: 'SECRET-salt', initial: marked(3) },
    ],
    demands: [
      { customer: 'town', item: 'F50', quantity: 200 },
      { customer: 'SECRET-farms', item: 'F50', quantity: 40 },
    ],
    outlets: [
      { site: 'store', customer: 'town', item: 'F50', price: marked(15) },
      { site: 'store', customer: 'SECRET-farms', item: 'F50', price: marked(8) },
    ],
  },
};
/** Two tonnes a month for the farms, at 160 less 100, for two months. */
const GAIN = 240;

const server = useServer();
const home = temporaryFolder();
const [keys, agents, ended] = [{}, {}, []];
let mill, shop, bakery, firms, tap, serverLog;

const launch = (code) => (agents[code] = startAgent(tap.url, keys[code], path.join(home, code)));
const kept = (code, name) => {
  const folder = path.join(home, code, 'kept');
  return fs.readFileSync(path.join(folder, fs.readdirSync(folder)[0], name), 'utf8');
};
const until = (check) => vi.waitFor(check, { timeout: 90_000, interval: 50 });
const outcomeOf = async (firm) =>
  (await firm.cycle('proposal { outcome { baseline joint share compensation } }')).proposal.outcome;
const cents = (amounts) => amounts.reduce((sum, amount) => sum + Math.round(100 * amount), 0);

beforeAll(async () => {
  serverLog = [vi.spyOn(console, 'error'), vi.spyOn(console, 'log')];
  tap = await wiretap(server.url);
  firms = [mill, shop, bakery] = await Promise.all(
    [
      ['M', 'Mill'],
      ['S', 'Shop'],
      ['B', 'Bakery'],
    ].map((names) => Firm.found(server, ...names)),
  );
  await convene(firms, { horizon: 2 });
  const lanes = [
    ['S', 'store'],
    ['B', 'oven'],
  ].map(([buyer, to]) => ({ seller: 'M', from: 'works', buyer, to, item: 'flour', price: 200 }));
  await mill.revise('editDefinition', { changes: asChanges({ items: [{ id: 'flour', unit: 't' }], lanes }) });
  await shop.revise('editDefinition', {
    changes: asChanges({ itemCodes: [{ member: 'S', item: 'flour', ownItem: 'F50', factor: 20 }] }),
  });
  await shop.revise('shareMarket', {
    input: { customer: 'town', item: 'flour', shares: ['S', 'B'].map((member) => ({ member, share: 1 })) },
  });
  await bakery.enter({
    items: [{ id: 'flour', unit: 't' }],
    sites: [{ id: 'oven' }],
    stocks: [{ site: 'oven', item: 'flour', holdingCost: 9 }],
    demands: [{ customer: 'town', item: 'flour', quantity: 10 }],
    outlets: [{ site: 'oven', customer: 'town', item: 'flour', price: 300 }],
  });
  for (const firm of [mill, shop]) {
    keys[firm.code] = (await firm.call('createApiKey', { name: 'Agent', roles: ['PLANNER'] }, 'secret')).secret;
    writeTables(path.join(home, firm.code, 'data'), DATA[firm.code]);
  }
});

afterAll(() => {
  for (const { child } of Object.values(agents)) child.kill('SIGKILL');
  tap.stop();
  fs.rmSync(home, { recursive: true });
});

test('private mode is chosen in the definition, which then needs a rule that it can compute', async () => {
  expect((await mill.refused('agentBrief', { cycleId: mill.cycleId })).message).toContain(
    'has not chosen private mode',
  );
  for (const firm of [mill, shop]) await firm.revise('choosePrivateMode', { isPrivate: true });
  expect(await bakery.cycle('sharingRule')).toEqual({ sharingRule: 'EQUAL' });
  await bakery.revise('changeSettings', { input: { sharingRule: 'SHAPLEY' } });
  await expect(bakery.revise('signDefinition')).rejects.toThrow('needs the worth of every group');
  await bakery.revise('changeSettings', { input: { sharingRule: 'EQUAL' } });
  await FINISH.DEFINITION(firms);
  const brief = await shop.call('agentBrief', { cycleId: shop.cycleId });
  expect(brief.terms.tables.lanes.map(({ buyer }) => buyer)).toEqual(['S']);
});

test('an agent says what is wrong with its key or its workbook, and sends no plan', async () => {
  const folder = path.join(home, 'faulty');
  writeTables(path.join(folder, 'data'), { ...DATA.M, purchases: [{ site: 'wroks', item: 'SECRET-wheat' }] });
  const [wrongKey, wrongSite] = await Promise.all(
    ['cpk_none', keys.M].map((key) => startAgent(tap.url, key, folder).ended),
  );
  expect(wrongKey).toMatchObject({ status: 2, stderr: expect.stringContaining('does not accept the key') });
  expect(wrongSite).toMatchObject({ status: 2, stderr: expect.stringMatching(/purchases.*A2.*wroks/) });
  expect(await mill.cycle('approvedPlan { id }')).toEqual({ approvedPlan: null });
});

test('agents plan alone on their own machines, and show as connected', async () => {
  const { revision } = await mill.cycle('revision');
  const plan = { shipments: [1], forecasts: [] };
  expect((await mill.refused('approveAgentPlan', { cycleId: mill.cycleId, revision, plan })).code).toBe('BAD_INPUT');
  ['M', 'S'].forEach(launch);
  await bakery.planAlone();
  await until(async () => expect(await mill.stage(), agents.M.stderr + agents.S.stderr).toBe('EXCHANGE'));
  const { members } = await bakery.cycle('members { isAgentConnected }');
  expect(members.map(({ isAgentConnected }) => isAgentConnected)).toEqual([true, true, false]);
  for (const firm of firms) await firm.step('publishPlan');
  const published = (await mill.inCycle('publications', 'from lines { kind quantities }')).find(
    ({ from }) => from === 'S',
  );
  expect(published.lines).toEqual([{ kind: 'ORDERS', quantities: [5, 5] }]);
});

test('an agent that sends nonsense is named and awaited', async () => {
  tap.intercept = (body, key) => (key.endsWith(keys.S) ? body.replace('"quantities":[', '"quantities":[-1,') : body);
  const { failure } = await bakery.solve('startJointSolve');
  tap.intercept = (body) => body;
  expect(failure).toContain('The agent of Shop sent an answer that cannot be used.');
  const { members } = await bakery.cycle('members { isAwaited }');
  expect(members.map(({ isAwaited }) => isAwaited)).toEqual([false, true, false]);
});

test('the joint solve goes on when an agent is killed midway and started again', async () => {
  let answers = 0;
  tap.intercept = async (body, key) => {
    if (!key.endsWith(keys.M) || !body.includes('"quantities"') || ++answers !== 5) return body;
    agents.M.child.kill('SIGKILL');
    ended.push(await agents.M.ended);
    // It answers from the data that it approved.
    fs.rmSync(path.join(home, 'M', 'data'), { recursive: true });
    launch('M');
    throw new Error('This answer is lost.');
  };
  const { id, status, failure } = await bakery.solve('startJointSolve');
  expect({ status, failure, killed: ended.length }).toEqual({ status: 'DONE', failure: null, killed: 1 });
  const { proposal } = await bakery.cycle('proposal { gain }');
  expect(Number(proposal.gain)).toBeCloseTo(GAIN, 0);
  const { gains } = (await mill.call('solve', { id }, 'rounds { gains { gain } }')).rounds;
  expect([gains[0].gain, Number(gains.at(-1).gain)]).toEqual(['0.00', expect.closeTo(GAIN, 0)]);

  const outcomes = await Promise.all(firms.map(outcomeOf));
  expect(cents(outcomes.map(({ compensation }) => compensation))).toBe(0);
  expect(outcomes.map(({ share }) => Math.round(share))).toEqual([80, 80, 80]);
  expect(outcomes.map(({ baseline }) => baseline)).toEqual(['0.00', '0.00', '1000.00']);
  const profit = (name) => Number(JSON.parse(kept('M', `${name}.json`)).profit);
  await until(() => expect(profit('proposal-1') - profit('baseline')).toBeCloseTo(Number(outcomes[0].joint), 2));
});

test('a counter is solved by the agents, and fails by name while one stays away', async () => {
  const [lane] = await shop.lines('proposal', 'INBOUND');
  const counter = { proposalId: await shop.proposalId(), bounds: [{ lineKey: lane.key, period: '2027-02', most: 0 }] };
  let comeBack;
  const away = new Promise((resolve) => (comeBack = resolve));
  tap.intercept = async (body, key) => (key.endsWith(keys.M) && (await away), body);
  await server.sql(`UPDATE "Cycle" SET "solveSeconds" = 1`);
  expect((await shop.solve('counterProposal', counter)).failure).toContain('The agent of Mill did not answer in time.');
  await server.sql(`UPDATE "Cycle" SET "solveSeconds" = 300`);
  comeBack();

  // The bakery takes over the town, and January's flour is worth keeping a month for the farms: 160 − 100 − 20.
  const { chainCost, failure } = await shop.solve('counterProposal', counter);
  expect([failure, Number(chainCost)]).toEqual([null, expect.closeTo(2 * 20, 0)]);
  expect((await shop.lines('proposal', 'INBOUND'))[0].quantities[1]).toBe(0);
  expect((await mill.refused('stressPlan', { planId: await mill.proposalId(), demandChange: 0.1 })).code).toBe(
    'NOT_NOW',
  );
});

test.runIf(IS_LONG)('with more time the agents bargain on, and the counter is kept', async () => {
  const before = (await bakery.cycle('proposal { id gain }')).proposal;
  await server.sql(`UPDATE "Solve" SET "isCutShort" = true WHERE kind = 'JOINT'`);
  expect(await bakery.ended((await bakery.call('giveMoreTime', { id: before.id }, 'id')).id)).toMatchObject({
    status: 'DONE',
  });
  const latest = async () => (await bakery.cycle('proposal { number gain counteredBy }')).proposal;
  await until(async () => expect(await latest()).toMatchObject({ number: 4, counteredBy: 'S' }));
  expect(Number((await latest()).gain)).toBeCloseTo(Number(before.gain), 0);
});

test('acceptance issues the orders and ends the agents, and the settlement shares the gain', async () => {
  await FINISH.NEGOTIATION(firms);
  ended.push(await agents.M.ended, await agents.S.ended);
  expect(ended.slice(1).map(({ status }) => status)).toEqual([0, 0]);
  const { lines } = JSON.parse(kept('M', 'agreed.json'));
  const orders = await mill.orders();
  expect(new Set(orders.map(({ kind }) => kind))).toEqual(new Set(['PURCHASE']));
  expect(orders.reduce((sum, { quantity }) => sum + quantity, 0)).toBeCloseTo(
    lines.find(({ kind }) => kind === 'PRODUCTION').quantities[0],
  );

  await FINISH.EXECUTION(firms);
  const results = await server.sql(`SELECT share::float, compensation::float, carried::float FROM "MemberResult"`);
  expect(cents(results.map(({ compensation }) => compensation))).toBe(0);
  // January makes 120 on the farms. It also leaves the shop 2 t, which cost 100 + 20 each and save making them in February.
  expect(cents(results.map(({ share }) => share)) / 100).toBeCloseTo(120 + 2 * (100 - 100 - 20), 0);
  await FINISH.PERFORMANCE(firms);
  await mill.moveToCurrentCycle();
  expect((await mill.cycle('members { isPrivate }')).members.map(({ isPrivate }) => isPrivate)).toEqual([
    true,
    true,
    false,
  ]);
});

test('no marker is in the traffic, the database or the logs', async () => {
  const database = [];
  for (const { name } of await server.sql(
    `SELECT format('%I.%I', schemaname, tablename) AS name FROM pg_tables WHERE schemaname IN ('public', 'graphile_worker', 'queue')`,
  ))
    database.push(...(await server.sql(`SELECT t::text AS row FROM ${name} t`)).map(({ row }) => row));
  const logs = ['M', 'S'].map((code) => kept(code, 'sent.log'));
  const printed = [
    ...serverLog.flatMap(({ mock }) => mock.calls.flat().map(String)),
    ...ended.map(({ stdout }) => stdout),
  ];
  for (const words of [tap.traffic, database, logs, printed])
    expect(words.filter((each) => MARKER.test(each))).toEqual([]);

  // The search would find them, and it has looked at the real thing.
  expect(kept('M', 'approved.json')).toMatch(/\.000073519/);
  expect(kept('S', 'agreed.json')).toMatch(MARKER);
  expect(database.join()).toContain('oven');
  const answers = tap.traffic.filter((words) => words.includes('"answer":')).length;
  expect(answers).toBeGreaterThan(20);
  expect(
    logs.join('').match(/^\d{4}.* (Orders|A proposal|Deliveries|The value|The figures)/gm).length,
  ).toBeGreaterThanOrEqual(answers);
  expect(await server.sql(`SELECT FROM "AgentQuestion"`)).toEqual([]);
  expect((await new Client(server.url).refused('agentTurn', { cycleId: mill.cycleId })).code).toBe('UNAUTHENTICATED');
});
