import { expect, test } from 'vitest';
import { asChanges, runTo } from '../support/firm.js';
import { freightChain } from '../support/freight.js';
import { Import } from '../support/imports.js';
import { useServer } from '../support/server.js';

const server = useServer();
const TRANSPORT =
  'transport { routes { trips emptyRoom legs { loads } } fleets { time } freight { partnerName amounts topUps } }';
const transportIn = async (firm, plan) => (await firm.cycle(`${plan} { view { ${TRANSPORT} } }`))[plan].view.transport;
const outcomesOf = (firms) =>
  Promise.all(
    firms.map(async (firm) => {
      const { outcome } = (await firm.cycle('proposal { outcome { baseline joint compensation } }')).proposal;
      return Object.values(outcome).map(Number);
    }),
  );
const carrierPlanOf = async (firm) =>
  (await firm.cycle(`carrierPlan { loads { line { key fromName toName } asked limits confirmed } ${TRANSPORT} }`))
    .carrierPlan;
const answersTo = async (firm) =>
  (await firm.inCycle('publications', 'from lines { kind label quantities }'))
    .filter(({ from }) => from === 'W')
    .flatMap(({ lines }) => lines);
const exceptionsOf = async (firm, wanted) =>
  (await firm.inCycle('exceptions', 'kind message value')).filter(({ kind }) => kind === wanted);
const newsOf = async (firm) => (await firm.list('notifications', {}, 'message')).map(({ message }) => message);

test('two shippers and a carrier agree on one full truck in place of two half-empty ones', async () => {
  const { mill, dairy, shop, wheels, firms } = await freightChain(server, 'EXCHANGE');
  expect([await wheels.cycle('onlyCarries'), await mill.cycle('onlyCarries')]).toEqual([
    { onlyCarries: true },
    { onlyCarries: false },
  ]);
  expect(await transportIn(mill, 'approvedPlan')).toEqual({
    routes: [],
    fleets: [],
    freight: [{ partnerName: 'Wheels', amounts: ['50.00', '50.00'], topUps: ['10.00', '10.00'] }],
  });

  for (const firm of [wheels, mill]) await firm.step('publishPlan');
  expect(await answersTo(mill)).toEqual([]);
  await runTo(firms, 'NEGOTIATION');
  expect(await answersTo(mill)).toEqual([
    { kind: 'ROOM', label: 'north: Mill (works) → Shop (store)', quantities: [2, 2] },
  ]);
  expect([await carrierPlanOf(mill), await answersTo(shop)]).toEqual([null, []]);

  expect(await outcomesOf(firms)).toEqual([
    [300, 320, 2.5],
    [480, 480, 22.5],
    [1000, 990, 32.5],
    [20, 100, -57.5],
  ]);
  expect(await transportIn(wheels, 'baseline')).toMatchObject({ routes: [{ trips: [1, 1], emptyRoom: [5, 5] }] });
  expect(await transportIn(wheels, 'proposal')).toEqual({
    routes: [{ trips: [1, 0], emptyRoom: [0, 0], legs: [{ loads: [10, 0] }] }],
    fleets: [{ time: [2, 0] }],
    freight: [
      { partnerName: 'Dairy', amounts: ['120.00', '0.00'], topUps: ['0.00', '0.00'] },
      { partnerName: 'Mill', amounts: ['80.00', '0.00'], topUps: ['0.00', '0.00'] },
    ],
  });
  expect(await transportIn(shop, 'proposal')).toBeNull();
  expect((await shop.cycle('proposal { gain tripsSaved }')).proposal).toEqual({ gain: '90.00', tripsSaved: 1 });
  const stored = await server.sql('SELECT * FROM "PlanView"');
  const storedFor = ({ companyId }) => JSON.stringify(stored.filter((row) => row.companyId === companyId));
  expect(storedFor(wheels)).not.toMatch(/flour|cheese/);
  expect(storedFor(mill)).not.toMatch(/Dairy|cheese|TRIPS|trucks/);
  expect(storedFor(shop)).not.toMatch(/north|Wheels/);
  expect((await exceptionsOf(wheels, 'VERSION')).map(({ message }) => message)).toContain(
    'Trips on north, 2027-02: 0 in this proposal, against 1 in the baseline.',
  );

  const lines = await wheels.lines('proposal', 'LOAD TRIPS');
  const [load, trips] = [lines.find(({ partner }) => partner === 'M'), lines.find(({ kind }) => kind === 'TRIPS')];
  await wheels.step('addComment', { lineKey: load.key, text: 'Load by noon' });
  const seen = await Promise.all([mill, dairy, shop].map((firm) => firm.inCycle('comments', 'text')));
  expect(seen).toEqual([[{ text: 'Load by noon' }], [], []]);

  const proposalId = await wheels.proposalId();
  const counter = (least) => ({ proposalId, bounds: [{ lineKey: trips.key, period: '2027-02', least }] });
  expect((await wheels.refused('tryCounter', counter(0.5))).message).toMatch(/whole number of trips/);
  expect((await mill.refused('tryCounter', counter(1))).code).toBe('BAD_INPUT');
  expect(await wheels.solve('tryCounter', counter(1))).toMatchObject({ chainCost: '90.00', ownCost: '22.50' });
  await runTo(firms, 'EXECUTION');
  expect((await wheels.cycle('agreedPlan { id }')).agreedPlan.id).toBe(proposalId);
});

test("a carrier's refusal reaches only that shipper, outlasts a reopening, and holds in the baseline", async () => {
  const { mill, dairy, wheels, firms } = await freightChain(server, 'EXCHANGE');
  expect((await wheels.refused('limitLoads', { cycleId: wheels.cycleId, limits: [] })).code).toBe('NOT_NOW');
  for (const firm of firms) await firm.step('publishPlan');
  const { loads, transport } = await carrierPlanOf(wheels);
  expect(loads[0]).toMatchObject({ line: { fromName: 'Mill', toName: 'Shop' }, asked: [2, 2], confirmed: [2, 2] });
  expect(transport.routes).toMatchObject([{ trips: [1, 1] }]);

  const lineKey = loads[0].line.key;
  const limit = (period, most) => ({ lineKey, period, most });
  const bad = { cycleId: wheels.cycleId, limits: [limit('2027-01', 0), limit('2027-02', -1)] };
  expect((await wheels.refused('limitLoads', bad)).message).toMatch(/Shop \(store\), 2027-02: It must be 0 or more/);
  expect((await mill.refused('limitLoads', bad)).code).toBe('NOT_NOW');
  const heard = await newsOf(dairy);
  const first = { limits: [limit('2027-01', 1)], requestId: 'first' };
  await wheels.step('limitLoads', first);
  await wheels.step('limitLoads', { limits: [limit('2027-01', 0), limit('2027-02', 0)] });
  await wheels.step('limitLoads', first);
  expect(await newsOf(dairy)).toEqual(heard);

  await mill.step('reopenStage', { stage: 'LOCAL_PLAN' });
  expect(await carrierPlanOf(wheels)).toBeNull();
  await mill.planAlone();
  await runTo(firms, 'NEGOTIATION');
  expect((await carrierPlanOf(wheels)).loads).toMatchObject([
    { limits: [0, 0], confirmed: [0, 0] },
    { limits: [null, null], confirmed: [3, 3] },
  ]);
  expect(await exceptionsOf(mill, 'FORECAST')).toMatchObject([
    {
      value: '80.00',
      message:
        'Wheels, north: works → Shop (store), 2027-01 – 2027-02: the carrier confirms room for 0 t, and you ask for 4 t.',
    },
  ]);
  expect(await exceptionsOf(dairy, 'FORECAST')).toEqual([]);
  // No flour moves alone, and the cheese pays 120 for two trips. The joint plan is the same as before.
  expect((await outcomesOf(firms)).map((outcome) => outcome.slice(0, 2))).toEqual([
    [0, 320],
    [480, 480],
    [600, 990],
    [-80, 100],
  ]);

  // Both ends of the load read that the proposal passes the limits, and the carrier can make them hold.
  const loadsIn = async (firm) =>
    (await firm.cycle('proposal { view { lines(kinds: [LOAD]) { nodes { unit quantities limits } } } }')).proposal.view
      .lines.nodes;
  const refused = { unit: 't', quantities: [4, 0], limits: [0, 0] };
  expect([await loadsIn(mill), await loadsIn(dairy)]).toEqual([
    [refused],
    [{ unit: 't', quantities: [6, 0], limits: null }],
  ]);
  expect(await loadsIn(wheels)).toContainEqual(refused);
  const proposalId = await wheels.proposalId();
  const bounds = [limit('2027-01', 0), limit('2027-02', 0)];
  expect((await mill.refused('tryCounter', { proposalId, bounds })).message).toMatch(/nor a load that you carry/);
  const atLeast = { proposalId, bounds: [{ ...bounds[0], least: 1, most: 1 }] };
  expect((await wheels.refused('tryCounter', atLeast)).message).toMatch(/only a most/);
  await wheels.solve('counterProposal', { proposalId, bounds });
  // The cheese alone still saves a trip of 100, and 3 t are held for 6.
  const proposalOf = async (firm) => (await firm.cycle('proposal { gain bounds { most } }')).proposal;
  expect([await proposalOf(mill), await proposalOf(dairy)]).toEqual([
    { gain: '94.00', bounds: [{ most: 0 }, { most: 0 }] },
    { gain: '94.00', bounds: [] },
  ]);
  expect(await loadsIn(mill)).toMatchObject([{ quantities: [0, 0] }]);
});

test('a member that was invited as a carrier sees no item of the definition, and cannot ask after one', async () => {
  const { mill, wheels } = await freightChain(server);
  await wheels.revise('signDefinition');
  await mill.revise('editDefinition', { changes: asChanges({ items: [{ id: 'flour', unit: 't', name: 'Rye' }] }) });
  const readBy = async (firm) =>
    JSON.stringify([
      await firm.step('definitionRows', { table: 'ITEMS' }, 'nodes'),
      await firm.inCycle('definitionRevisions', 'changes { path summary }'),
      await firm.list('auditTrail', {}, 'message changes { summary }'),
      await newsOf(firm),
    ]);
  expect(await readBy(mill)).toMatch(/cheese.*Rye/);
  expect(await readBy(wheels)).not.toMatch(/flour|cheese|Rye/);
  expect(await newsOf(wheels)).toContainEqual(expect.stringContaining('needs your signature again'));

  const sheetsOf = async (start, name, args) => {
    const upload = await start(wheels, await wheels.call(name, args, 'name base64'));
    return (await upload.preview()).layouts.map(({ table }) => table);
  };
  expect(await sheetsOf(Import.ofDefinition, 'exportDefinition', { cycleId: wheels.cycleId })).toEqual(['carriage']);
  const datasetId = (await wheels.dataset()).id;
  expect(await sheetsOf(Import.ofData, 'exportData', { datasetId })).toEqual(['routes', 'fleets']);

  const refusal = 'Wheels was invited as a carrier, so it trades nothing';
  const lane = (item) => ({ lanes: [{ seller: 'M', from: 'works', buyer: 'W', to: 'yard', item }] });
  const shares = ['M', 'W'].map((member) => ({ member, share: 1 }));
  for (const firm of [wheels, mill]) {
    for (const item of ['flour', 'unknown'])
      await expect(firm.revise('editDefinition', { changes: asChanges(lane(item)) })).rejects.toThrow(refusal);
    const input = { customer: 'town', item: 'flour', shares };
    await expect(firm.revise('shareMarket', { input })).rejects.toThrow(refusal);
  }
  await expect(wheels.revise('editDefinition', { changes: asChanges({ items: [{ id: 'flour' }] }) })).rejects.toThrow(
    refusal,
  );
});
