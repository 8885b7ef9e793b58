import fs from 'node:fs';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { ROOT } from '../support/command.js';
import { FINISH, runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { graphql, schema } from '../support/client.js';
import { useServer } from '../support/server.js';
import { linesOf } from '../support/steps.js';

const server = useServer();
const answerTypes = Object.fromEntries(
  Object.values(schema.getType('StudyRun').getFields()).map(({ name, type }) => [name, graphql.getNamedType(type)]),
);
const allOf = (type) =>
  Object.values(type.getFields())
    .map(({ name, type }) =>
      graphql.getNamedType(type).getFields ? `${name} { ${allOf(graphql.getNamedType(type))} }` : name,
    )
    .join(' ');
const PERIODS = ['2027-01', '2027-02', '2027-03'];
const example = (name) => JSON.parse(fs.readFileSync(`${ROOT}/examples/sourcing/${name}.json`, 'utf8'));

// Beside flour, the shop sells bread: 50 a month, of 0.2 sacks and one bag each. It can bake, or buy bread ready.
const shopData = {
  items: [{ id: 'F50', name: 'Flour', unit: 'sack' }, { id: 'bread' }, { id: 'bag' }],
  bom: [
    { item: 'bread', component: 'F50', quantity: 0.2 },
    { item: 'bread', component: 'bag', quantity: 1 },
  ],
  operations: [{ site: 'store', item: 'bread', unitCost: 1 }],
  purchases: [
    { site: 'store', item: 'bag', unitCost: 0.5 },
    { site: 'store', item: 'bread', unitCost: 4 },
  ],
  demands: [
    { customer: 'town', item: 'F50', quantity: 100 },
    { customer: 'town', item: 'bread', quantity: 50 },
  ],
  outlets: [
    { site: 'store', customer: 'town', item: 'F50', price: 15 },
    { site: 'store', customer: 'town', item: 'bread', price: 20 },
  ],
};
let mill, shop, firms, datasetId;

beforeAll(async () => {
  ({ mill, shop, firms } = await flourChain(server, 'LOCAL_PLAN', { shopData }));
  datasetId = (await shop.dataset()).id;
});

const create = async (firm, document) => (await firm.call('createStudy', { case: document }, 'id')).id;

async function run(firm, studyId, kind = 'solve', args = {}) {
  await firm.call(`${kind}Study`, { studyId, ...args });
  for await (const study of firm.watch('studyChanged', { id: studyId }, `${kind} { status revision result reasons }`))
    if (!['QUEUED', 'RUNNING'].includes(study[kind].status)) return study[kind];
}

async function solved(firm, document) {
  const studyId = await create(firm, document);
  return { studyId, ...(await run(firm, studyId)) };
}

/** What the shop's own plan on these data buys and makes of an item in the first month. */
async function planned(id, item) {
  const { plan } = await shop.solve('startLocalSolve', { datasetId: id });
  const { view } = await shop.call(
    'plan',
    { id: plan.id },
    'view { lines { nodes { kind item quantities unitValues } } }',
  );
  const lines = view.lines.nodes.filter((line) => line.item === item);
  return Object.fromEntries(lines.map(({ kind, quantities, unitValues }) => [kind, [quantities[0], unitValues[0]]]));
}

describe('a study', () => {
  test.each(['PROCUREMENT', 'SUPPLIER_RISK', 'MAKE_OR_BUY'])('starts from the example of %s', async (kind) => {
    const { studyId: id, status, result } = await solved(shop, await shop.call('exampleCase', { kind }));
    const field = { PROCUREMENT: 'tender', SUPPLIER_RISK: 'risk', MAKE_OR_BUY: 'line' }[kind];
    const { solve } = await shop.call('study', { id }, `solve { ${field} { ${allOf(answerTypes[field])} } }`);
    expect(solve[field]).toEqual({ ...(field === 'tender' && { curves: null }), ...result });
    expect([status, result.status]).toEqual(['DONE', 'optimal']);
    const cents = (amount) => Math.round(amount * 100);
    expect(Object.values(result.costs).reduce((sum, line) => sum + cents(line), 0)).toBe(cents(result.objective));
  });

  test('is private, keeps its answer apart from later edits, and takes no stale or bad edit', async () => {
    const risk = example('risk-six');
    const { studyId, result } = await solved(shop, risk);
    expect(result.objective).toBe(1275);
    expect(await mill.refused('study', { id: studyId })).toMatchObject({ code: 'NOT_FOUND' });
    expect(await mill.list('studies', {}, 'id')).toEqual([]);

    const save = (revision, patch) => ['saveStudy', { studyId, revision, case: { ...risk, ...patch } }];
    const { problems } = await shop.refused(...save(1, { step: 0.3, suppliers: [{ id: 'A', failureProbability: 2 }] }));
    expect(problems.map(({ path }) => path)).toEqual([
      ['case', 'step'],
      ['case', 'suppliers', 0, 'failureProbability'],
    ]);
    await shop.call(...save(1, { demand: 5 }));
    expect(await shop.refused(...save(1, { demand: 6 }))).toMatchObject({ code: 'STALE' });
    expect(await shop.call('study', { id: studyId }, 'revision case solve { revision case }')).toMatchObject({
      revision: 2,
      case: { demand: 5 },
      solve: { revision: 1, case: { demand: 1000 } },
    });
    expect(await shop.refused('adoptStudy', { studyId, datasetId, name: 'Old' })).toMatchObject({ code: 'NOT_NOW' });
    await shop.call('deleteStudy', { studyId });
    expect(await shop.refused('study', { id: studyId })).toMatchObject({ code: 'NOT_FOUND' });
  });

  test('is swept, within what its fields allow', async () => {
    const suppliers = [
      { id: 'cheap', failureProbability: 0.1 },
      { id: 'safe', unitCost: 2 },
    ];
    const studyId = await create(shop, { kind: 'supplier-risk', demand: 100, lossCost: 10, suppliers });
    const range = { table: 'suppliers', row: 1, field: 'failureProbability', from: 0, to: 0.5 };
    const { result } = await run(shop, studyId, 'sweep', { range });
    expect(result.changes).toMatchObject([{ value: expect.closeTo(0.2, 3), allocation: [{ id: 'safe' }] }]);
    expect(await shop.refused('sweepStudy', { studyId, range: { ...range, to: 2 } })).toMatchObject({
      code: 'BAD_INPUT',
    });
  });

  test('says why a tender is impossible', async () => {
    const tender = { kind: 'procurement', periods: ['May'], items: [{ id: 'salt', demand: 5 }] };
    expect(await solved(shop, tender)).toMatchObject({
      status: 'FAILED',
      reasons: expect.arrayContaining([expect.stringMatching(/Item salt, period May: .* Nobody offers/)]),
    });
  });

  test('can be cancelled, which frees its worker', async () => {
    const studyId = await create(shop, example('lots-base'));
    await shop.call('solveStudy', { studyId });
    await shop.call('cancelStudy', { studyId });
    const waiting = () => server.sql(`SELECT FROM graphile_worker.jobs WHERE task_identifier = 'study'`);
    await vi.waitFor(async () => expect(await waiting()).toEqual([]), { timeout: 30_000 });
    expect(await shop.call('study', { id: studyId }, 'solve { status result }')).toEqual({
      solve: { status: 'CANCELLED', result: null },
    });
  });
});

describe('from planning data, and back into it', () => {
  const draft = (kind, item) => shop.call('caseFromData', { datasetId, kind, item });
  const adopt = async (document, args) => {
    const { studyId } = await solved(shop, document);
    return (await shop.call('adoptStudy', { studyId, datasetId, name: 'Adopted', ...args }, 'id')).id;
  };

  test("a tender has the needs and terms in the company's units, and its award prices the next plan", async () => {
    const tender = await draft('PROCUREMENT');
    expect(tender).toMatchObject({
      periods: PERIODS,
      items: expect.arrayContaining([expect.objectContaining({ id: 'F50', demand: [110, 110, 110] })]),
      offers: expect.arrayContaining([
        { supplier: 'M', item: 'F50', price: 10 },
        { supplier: 'outside', item: 'bag', price: 0.5 },
      ]),
    });
    tender.suppliers.push({ id: 'new', orderCost: 3 });
    tender.offers.push({ supplier: 'new', item: 'bag', price: 0.4 });
    tender.discounts.push({ supplier: 'new', item: 'bag', from: 150, rate: 0.5 });
    const adopted = await adopt(tender);
    expect((await planned(adopted, 'bag')).PURCHASE).toEqual([150, 0.22]);
    const bagsIn = async (id) =>
      (await shop.list('dataRows', { datasetId: id, table: 'PURCHASES' })).find(({ item }) => item === 'bag');
    expect(await bagsIn(adopted)).toMatchObject({
      unitCost: { '2027-04': 0.5 },
      capacity: { '2027-02': 0, '2027-04': null },
    });
    expect(await bagsIn(datasetId)).toEqual({ site: 'store', item: 'bag', unitCost: 0.5 });
  });

  test('a supplier and its tier are typed once, on either side', async () => {
    const start = { datasetId, kind: 'PROCUREMENT', item: 'bag', requestId: 'bags' };
    const { id: studyId, case: tender } = await shop.call('studyFromData', start, 'id case');
    expect(await shop.call('studyFromData', start, 'id')).toEqual({ id: studyId });
    tender.suppliers.push({ id: 'new', orderCost: 3 });
    tender.offers.push({ supplier: 'new', item: 'bag', price: 0.4, defectRate: 0.01 });
    tender.discounts.push({ supplier: 'new', item: 'bag', from: 150, rate: 0.5 });
    await shop.call('saveStudy', { studyId, revision: 1, case: tender });
    await run(shop, studyId);
    const adoption = { studyId, datasetId, form: 'AWARDS' };
    expect(await shop.call('adoptionNotes', adoption)).toEqual([expect.stringMatching(/no defect or on-time rates/)]);
    const { id, revision } = await shop.call('adoptStudy', { ...adoption, name: 'By supplier' }, 'id revision');
    const tier = { site: 'store', item: 'bag', supplier: 'new', from: 150, unitCost: 0.2 };
    expect(await shop.list('dataRows', { datasetId: id, table: 'PURCHASE_TIERS' })).toEqual([tier]);

    const changes = async () => (await shop.call('studyData', { studyId }, 'changes')).map(({ changes }) => changes);
    expect(await changes()).toEqual([[], []]);
    await shop.enter({ purchaseTiers: [{ ...tier, unitCost: 0.15 }] }, { id, revision });
    expect(await changes()).toEqual([
      [],
      [expect.stringMatching(/^Discounts, "new", "bag", 150: Price goes .* to 0.15/)],
    ]);
    const step = { studyId, revision: 2, datasetId: id };
    expect(await shop.refused('takeOverData', { ...step, dataRevision: revision })).toMatchObject({ code: 'STALE' });
    expect(await mill.refused('studyData', { studyId })).toMatchObject({ code: 'NOT_FOUND' });
    await shop.call('takeOverData', step);
    expect([await changes(), (await run(shop, studyId)).result.objective]).toEqual([[[], []], 25.5]);
    await shop.call('deleteDataset', { datasetId: id });
    expect(await changes()).toEqual([[]]);
  });

  test('a second source for a risky partner becomes an outside purchase', async () => {
    const risk = await draft('SUPPLIER_RISK', 'F50');
    expect(risk).toMatchObject({ demand: 110, suppliers: [{ id: 'M', name: 'Mill', unitCost: 10 }] });
    const failing = { failureProbability: 0.2, flexibility: 1 };
    risk.suppliers = [risk.suppliers[0], { id: 'other', unitCost: 9.9 }].map((row) => ({ ...row, ...failing }));
    const plan = await planned(await adopt(risk, { item: 'F50' }), 'F50');
    expect(plan.PURCHASE).toEqual([55, 9.9]);
  });

  test('make-or-buy compares the work alone, and its split shapes the plan', async () => {
    const line = await draft('MAKE_OR_BUY', 'bread');
    expect(line).toMatchObject({
      demand: 50,
      lossCost: 20,
      sources: [
        { id: 'store', internal: true, unitCost: 1 },
        { id: 'outside', unitCost: 1.5 },
      ],
    });
    line.sources = line.sources.map((row) => ({ ...row, failureProbability: 0.2, flexibility: 1 }));
    const plan = await planned(await adopt(line), 'bread');
    expect([plan.PRODUCTION, plan.PURCHASE]).toEqual([
      [25, 1],
      [25, 4],
    ]);
  });

  test('what does not fit the data is refused, and leaves no alternative behind', async () => {
    const count = async () => (await shop.list('datasets', { chainId: shop.chainId }, 'id')).length;
    const before = await count();
    await expect(adopt(example('tender-0'))).rejects.toThrow(/periods must be the chain's/);
    await expect(adopt(example('outsourcing-500-x1'))).rejects.toThrow(/no item "stage-1"/);
    await expect(draft('MAKE_OR_BUY', 'bag')).rejects.toThrow(/no operation/);
    expect(await count()).toBe(before);
  });
});

test('members who opt in buy together, pay less than alone, and see nothing of each other', async () => {
  const tender = (demand, supplier, price, discounts = []) => ({
    kind: 'procurement',
    periods: ['May'],
    items: [{ id: 'fuel', demand }],
    suppliers: [{ id: supplier }],
    offers: [{ supplier, item: 'fuel', price }],
    discounts,
  });
  const big = await solved(
    mill,
    tender(60, 'SECRET', 10, [{ supplier: 'SECRET', item: 'fuel', from: 100, rate: 0.1 }]),
  );
  const { id: poolId } = await mill.step('openPool', { studyId: big.studyId, name: 'Fuel', items: ['fuel'] }, 'id');
  expect(await mill.refused('solvePool', { poolId })).toMatchObject({ code: 'NOT_NOW' });
  const other = await solved(shop, { ...tender(40, 'local', 12), periods: ['June'] });
  expect((await shop.refused('joinPool', { poolId, studyId: other.studyId })).message).toMatch(/periods must be/);
  expect(await shop.refused('joinPool', { poolId, studyId: big.studyId })).toMatchObject({ code: 'NOT_FOUND' });
  const { studyId } = await solved(shop, tender(40, 'local', 12));
  await shop.call('joinPool', { poolId, studyId });
  expect(await shop.refused('solvePool', { poolId })).toMatchObject({ code: 'FORBIDDEN' });
  await mill.call('solvePool', { poolId });

  const selection =
    'status members outcome { alone saving outlay compensation final orders { supplier quantity } receipts { quantity } }';
  const poolOf = async (firm) => (await firm.list('pools', { chainId: firm.chainId }, selection))[0];
  await expect.poll(async () => (await poolOf(shop)).status, { timeout: 30_000 }).toBe('DONE');
  expect((await poolOf(mill)).outcome).toMatchObject({
    alone: '600.00',
    outlay: '900.00',
    compensation: '390.00',
    final: '510.00',
  });
  expect(await poolOf(shop)).toEqual({
    status: 'DONE',
    members: ['Mill', 'Shop'],
    outcome: {
      alone: '480.00',
      saving: '90.00',
      outlay: '0.00',
      compensation: '-390.00',
      final: '390.00',
      orders: [],
      receipts: [{ quantity: 40 }],
    },
  });
  expect(await shop.refused('joinPool', { poolId, studyId })).toMatchObject({ code: 'NOT_NOW' });
});

test("failure rates come from the company's own closed orders", async () => {
  await runTo(firms, 'EXECUTION');
  const [{ id: orderId, quantity }] = (await mill.orders()).filter(({ kind }) => kind === 'PURCHASE');
  await mill.step('confirmOrders', { orders: [{ orderId, quantity: 0.75 * quantity }] });
  const records = (firm) => firm.call('deliveryRecords', {}, 'code name orders failureRate');
  expect(await records(shop)).toEqual([]);
  const sale = (await shop.lines('agreedPlan', 'SALE')).find(({ item }) => item === 'F50');
  await shop.step('recordActuals', { actuals: [{ lineKey: sale.key, period: '2027-01', quantity: 50 }] });
  await FINISH.EXECUTION(firms);
  expect(await records(shop)).toEqual([{ code: 'M', name: 'Mill', orders: 1, failureRate: 0.25 }]);
  expect(await records(mill)).toEqual([]);
});

test("a pool's payments are lines of the next settlement, and of no later one", async () => {
  const ofPool = () =>
    Promise.all(firms.map(async (firm) => (await linesOf(firm)).filter((line) => /^POOL/.test(line))));
  expect(await ofPool()).toEqual([['POOL 390.00'], ['POOL -390.00']]);
  await runTo(firms, 'CLOSED');
  for (const firm of firms) await firm.moveToCurrentCycle();
  await runTo(firms, 'PERFORMANCE');
  expect(await ofPool()).toEqual([[], []]);
});
