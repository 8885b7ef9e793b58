import { describe, expect, test } from 'vitest';
import { asChanges, Firm, FINISH, runTo, tokenOf } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { marked, MARKER } from '../support/marked-data.js';
import { ask, contentsOf, probes } from '../support/probe.js';
import { demandOf, nextCycle, sacksBy, SEASON, seasonalChain } from '../support/seasonal.js';
import { useServer } from '../support/server.js';

const server = useServer();

const LEVEL = `monthlyLevel {
  warnings account { revalued advancedBefore advanced } offers { site resource counted reached taken }
  plan { madeIn expectedGain isAgreed months renewal isRenewalAsked weeks { week month isDone }
    lines { nodes { kind name unit partnerName quantities least most weeks items { line { item } weeks } } } } }`;
const levelOf = async (firm) => (await firm.cycle(LEVEL)).monthlyLevel;
const lineOf = async (firm, wanted) => (await levelOf(firm)).plan.lines.nodes.find(({ kind }) => kind === wanted);
const warningsOf = async (firm) => (await firm.cycle('proposal { warnings }')).proposal.warnings.join(' ');
const planned = async (firm, kind, plan = 'proposal') => (await firm.lines(plan, kind))[0].quantities;
const bandExceptions = async (firm) =>
  (await firm.inCycle('exceptions', 'kind message value')).filter(({ kind }) => kind === 'BAND');

/** Each member's profit in the firm weeks, and its compensation. */
async function moneyOf(firms) {
  await runTo(firms, 'PERFORMANCE');
  const rows = firms.map(({ cycleId, companyId }) =>
    server.sql(
      `SELECT "actualProfit"::float AS profit, compensation::float, share::float FROM "MemberResult" WHERE "cycleId" = $1 AND "companyId" = $2`,
      cycleId,
      companyId,
    ),
  );
  return (await Promise.all(rows)).flat();
}

/** All that a company can read of its cycles, as one text. */
async function heardBy(firm) {
  const cycles = await firm.list('cycles', { chainId: firm.chainId }, 'id');
  const asked = probes(['query'], { ids: { Cycle: cycles.map(({ id }) => id) }, values: {}, tableOf: {} }).filter(
    ({ name }) => ['cycle', 'exceptions', 'notifications', 'auditTrail', 'exportCompany'].includes(name),
  );
  return JSON.stringify(await Promise.all(asked.map((probe) => ask(firm, probe))), (name, value) =>
    name === 'base64' ? contentsOf(Buffer.from(value, 'base64')) : value,
  );
}

async function lapse(firms) {
  await server.sql(`UPDATE "Cycle" SET deadline = now() WHERE id = $1`, firms[0].cycleId);
  await firms[0].step('addComment', { text: 'Too late.' });
}

test('a peak beyond the weeks is built for, paid for once, and shared, as worked by hand', async () => {
  const resources = [{ site: 'works', id: 'SECRET-press', capacity: 10 }];
  const operations = [{ site: 'works', item: 'flour', resource: 'SECRET-press', unitCost: 100 }];
  const { mill, shop, firms } = await seasonalChain(server, 'NEGOTIATION', { millData: { resources, operations } });

  // The baseline knows nothing of March. The proposal builds 20 t, which cost 2,000 to make and 130 to hold.
  expect(await planned(mill, 'STOCK', 'baseline')).toEqual(Array(8).fill(0));
  expect(await planned(mill, 'STOCK')).toEqual([5, 10, 15, 20, 20, 20, 20, 20]);
  const { proposal } = await mill.cycle(
    'proposal { gain outcome { baseline final } view { statement { line total } } }',
  );
  expect(proposal).toMatchObject({ gain: '0.00', outcome: { baseline: '6000.00', final: '6000.00' } });
  expect(proposal.view.statement.at(-1)).toEqual({ line: 'MONTHLY_PLAN', total: '2130.00' });
  expect((await levelOf(shop)).plan).toMatchObject({ madeIn: 1, isAgreed: false, renewal: '2027-04' });
  // The months expect the 3,840 that the two end with, to two digits.
  for (const firm of firms) expect((await levelOf(firm)).plan.expectedGain).toBe('3800.00');
  expect(await lineOf(shop, 'INBOUND')).toMatchObject({
    ...{ name: 'Flours', unit: 'sack', partnerName: 'Mill' },
    quantities: [400, 800, 1200, 1000, 800],
    least: [360, 720, 1080, 900, 720],
    weeks: [100, 100, 100, 100, 200, 200, 200, 200],
  });
  const heard = await heardBy(shop);
  expect([heard.includes('"madeIn":1'), MARKER.exec(heard)?.[0], heard.includes('2130.00')]).toEqual([
    true,
    undefined,
    false,
  ]);
  // Alone from February on, the stock saves the mill 1,990. So January gives up 60, and each advances half of that.
  const january = await moneyOf(firms);
  expect(january).toEqual([
    { profit: -50, share: 0, compensation: 30 },
    { profit: 2000, share: 0, compensation: -30 },
  ]);

  // March is in view, and the stock now adds 3,890 to the mill's baseline and 2,000 to the shop's.
  await nextCycle(firms, 'NEGOTIATION');
  expect((await levelOf(mill)).account).toEqual({ revalued: '1900.00', advancedBefore: '30.00', advanced: '0.00' });
  expect((await levelOf(shop)).account).toEqual({ revalued: '2000.00', advancedBefore: '30.00', advanced: '0.00' });
  expect((await levelOf(shop)).plan).toMatchObject({ madeIn: 1, isAgreed: true, expectedGain: '3800.00' });
  const february = await moneyOf(firms);
  expect(february).toEqual([
    { profit: 3920, share: 1920, compensation: 50 },
    { profit: 4000, share: 1920, compensation: -50 },
  ]);

  await nextCycle(firms, 'NEGOTIATION');
  const march = await moneyOf(firms);
  expect(march).toEqual([
    { profit: 7970, share: 0, compensation: 0 },
    { profit: 6000, share: 0, compensation: 0 },
  ]);
  // Without the monthly plan each earns 10,000. The 20 t earn 4,000, less 160 for holding them.
  const totalOf = (i) =>
    [january, february, march].reduce((sum, rows) => sum + rows[i].profit + rows[i].compensation, 0);
  expect([totalOf(0), totalOf(1)]).toEqual([11_920, 11_920]);
  expect((await levelOf(shop)).plan.weeks.map(({ isDone }) => isDone).indexOf(false)).toBe(4);
});

test.runIf(IS_LONG)('a member that is removed is paid its advance back from the later gain', async () => {
  const { mill, shop } = await seasonalChain(server, 'DEFINITION');
  const guest = Object.assign(await Firm.found(server, 'G', 'Guest'), { chainId: mill.chainId, cycleId: mill.cycleId });
  const token = tokenOf(await mill.step('invitePartner', { email: guest.email }, 'link'));
  await guest.call('joinChain', { token, code: 'G' });
  await guest.enter({
    ...{ items: [{ id: 'oil' }], sites: [{ id: 'shed' }] },
    stocks: [{ site: 'shed', item: 'oil' }],
  });
  const firms = [mill, shop, guest];
  expect((await moneyOf(firms)).map(({ compensation }) => compensation)).toEqual([40, -20, -20]);
  await nextCycle(firms, 'DEFINITION');
  await mill.step('removeMember', { code: 'G' });

  // Of February's 3,900, the three advances take 60.
  expect((await moneyOf([mill, shop])).map(({ share }) => share)).toEqual([1920, 1920]);
  expect((await shop.cycle('settlement { actualGain net }')).settlement).toEqual({
    actualGain: '1920.00',
    net: '-60.00',
  });
  await runTo([mill, shop], 'CLOSED');
  const paid = await server.sql(`SELECT sum(amount)::float FROM "Payment" WHERE "payeeId" = $1`, guest.companyId);
  expect(paid).toEqual([{ sum: 20 }]);
  await nextCycle([mill, shop], 'PERFORMANCE');
  expect((await shop.cycle('settlement { lines { kind } }')).settlement.lines).toEqual([]);
});

test.runIf(IS_LONG)('a band is widened for its two ends, and capacity is offered to its owner alone', async () => {
  const press = { site: 'works', id: 'SECRET-press' };
  const operation = { site: 'works', item: 'flour', resource: press.id, unitCost: marked(100), setupTime: 2 };
  const { mill, shop, firms } = await seasonalChain(server, 'NEGOTIATION', {
    millData: {
      resources: [{ ...press, capacity: 12 }],
      operations: [operation],
      stocks: [{ site: 'works', item: 'flour', holdingCost: marked(1) }],
    },
  });
  await runTo(firms, 'CLOSED');
  for (const firm of firms) await firm.moveToCurrentCycle();
  await mill.enter({ resources: [{ ...press, capacity: 8 }] });
  await runTo(firms, 'NEGOTIATION');

  const [ofMill, ofShop] = [await bandExceptions(mill), await bandExceptions(shop)];
  expect(ofMill.map(({ value }) => value)).toEqual(ofShop.map(({ value }) => value));
  expect(ofShop[0].message).toMatch(/^Flours with Mill, 2027-0\d: the weeks cannot reach the band. .* \[sack\]\.$/);
  expect((await levelOf(mill)).offers).toMatchObject([{ resource: press.id, reached: 0.75, taken: null }]);
  await mill.step('takeReachedCapacity', { site: 'works', resource: press.id, take: true });
  await expect(shop.step('takeReachedCapacity', { site: 'works', resource: press.id, take: false })).rejects.toThrow();

  const heard = await heardBy(shop);
  expect(['"madeIn":1', '"kind":"BAND"'].filter((part) => !heard.includes(part))).toEqual([]);
  expect(MARKER.exec(heard)?.[0]).toBeUndefined();
  expect(/"offers":\[[^\]]*SECRET-press/.test(await heardBy(mill))).toBe(true);

  await shop.step('renewMonthlyPlan');
  await shop.step('renewMonthlyPlan');
  const asked = `SELECT 1 FROM "AuditEntry" WHERE action = 'renewMonthlyPlan' AND "companyId" = $1`;
  expect(await server.sql(asked, mill.companyId)).toHaveLength(1);
  expect((await levelOf(mill)).plan.isRenewalAsked).toBe(true);
  await nextCycle(firms, 'NEGOTIATION');
  expect(await levelOf(mill)).toMatchObject({
    plan: { madeIn: 3, isRenewalAsked: false },
    offers: [{ counted: 0.75, taken: 0.75 }],
  });
  expect((await lineOf(mill, 'PRODUCTION')).quantities[0]).toBe(24);
});

describe.runIf(IS_LONG)('on a bad day', () => {
  test('the rule is refused by name where it cannot work', async () => {
    const monthly = await flourChain(server);
    await expect(monthly.mill.revise('changeSettings', { input: { months: 12 } })).rejects.toThrow('plans by weeks');
    await expect(monthly.mill.step('renewMonthlyPlan')).rejects.toThrow('no monthly plan');
    expect(await levelOf(monthly.mill)).toBeNull();
    const { mill } = await seasonalChain(server, 'DEFINITION');
    const set = (input) => mill.revise('changeSettings', { input });
    await expect(set({ months: 2, renewalMonths: 1 })).rejects.toThrow('at least 3 months');
    await expect(set({ firmPeriods: 8 })).rejects.toThrow('must not be firm');
    await mill.revise('choosePrivateMode', { isPrivate: true });
    await expect(mill.revise('signDefinition')).rejects.toThrow('Private mode has no monthly plan');
  });

  test('a counter keeps what is built ahead, and is refused outside the band; an outlook builds on', async () => {
    const { mill, shop, firms } = await seasonalChain(server, 'NEGOTIATION', {
      shopData: {
        demands: [...demandOf(sacksBy(4, 9, 14, 9, 9, 9)).demands, { customer: 'farms', item: 'F50', quantity: 20 }],
        outlets: [15, 8].map((price, i) => ({ site: 'store', customer: ['town', 'farms'][i], item: 'F50', price })),
      },
    });
    const [{ key: lineKey }] = await shop.lines('proposal', 'INBOUND');
    const counter = async (periods, most) =>
      shop.solve('counterProposal', {
        proposalId: await shop.proposalId(),
        bounds: periods.map((period) => ({ lineKey, period, most })),
      });
    expect((await counter(['2027-W01', '2027-W02', '2027-W03', '2027-W04'], 80)).failure).toContain("month's band");
    expect(await counter(['2027-W02'], 80)).toMatchObject({ status: 'DONE' });
    expect((await planned(mill, 'STOCK')).at(-1)).toBe(20);
    const { proposal } = await mill.cycle('proposal { gain moves { amount } }');
    expect(proposal.moves.reduce((sum, { amount }) => sum + Number(amount), 0)).toBeCloseTo(Number(proposal.gain));
    await runTo(firms, 'EXECUTION');
    const { plan } = await mill.solve('planRestAgain');
    const { view } = await mill.call(
      'plan',
      { id: plan.id },
      'view { lines(kinds: [STOCK]) { nodes { quantities } } }',
    );
    expect(view.lines.nodes[0].quantities.at(-1)).toBe(20);
    const wish = { kind: 'LESS', lineKeys: [lineKey], period: '2027-W03', quantity: 20 };
    expect(await shop.solve('priceChange', { wish })).toMatchObject({ status: 'DONE' });
  });

  test('what was shipped in a month counts towards its band', async () => {
    const { shop, firms } = await seasonalChain(server, 'NEGOTIATION', { settings: { firmPeriods: 2 } });
    await nextCycle(firms, 'DEFINITION');
    await shop.enter(demandOf({ ...sacksBy(...SEASON), '2027-W03': 200 }));
    await runTo(firms, 'NEGOTIATION');
    expect((await lineOf(shop, 'INBOUND')).weeks.slice(0, 4)).toEqual([100, 100, 200, 100]);
    expect((await bandExceptions(shop))[0].message).toContain(
      '2027-01: the weeks need more than the band. Its most is raised from 440 [sack] to 500',
    );
  });

  test('the buyer cannot keep the gain by letting the deadline pass, nor the chain by dropping the rule', async () => {
    for (const settings of [{}, { months: null }]) {
      const { mill, firms } = await seasonalChain(server, 'NEGOTIATION');
      await nextCycle(firms, 'DEFINITION');
      await mill.revise('changeSettings', { input: settings });
      await runTo(firms, 'NEGOTIATION');
      await lapse(firms);
      expect((await mill.cycle('agreedPlan { kind }')).agreedPlan.kind).toBe('BASELINE');
      expect((await moneyOf(firms)).map(({ compensation }) => compensation)).toEqual([50, -50]);
    }
  });

  test('stock that its owner never built is not valued again', async () => {
    const { mill, firms } = await seasonalChain(server, 'EXECUTION');
    const [{ key: lineKey }] = await mill.lines('agreedPlan', 'PRODUCTION');
    const actuals = ['2027-W03', '2027-W04'].map((period) => ({ lineKey, period, quantity: 5 }));
    await mill.step('recordActuals', { actuals });
    await nextCycle(firms, 'NEGOTIATION');
    // The 10 t that are there earn the mill 2,000 less 45 for holding, and the last settlement counted 990 for them.
    const revalued = await Promise.all(firms.map(async (firm) => (await levelOf(firm)).account.revalued));
    expect(revalued).toEqual(['965.00', '1000.00']);
  });

  test('a monthly plan whose proposal lapses, or whose members change, is made anew', async () => {
    const { mill, firms } = await seasonalChain(server, 'NEGOTIATION');
    await lapse(firms);
    expect((await levelOf(mill)).plan).toBeNull();
    expect((await moneyOf(firms)).map(({ compensation }) => compensation)).toEqual([0, 0]);
    await nextCycle(firms, 'NEGOTIATION');
    expect((await levelOf(mill)).plan.madeIn).toBe(2);
    await mill.step('reopenStage', { stage: 'DEFINITION' });
    expect((await levelOf(mill)).plan).toBeNull();
    await mill.revise('signDefinition');
    await nextCycle(firms, 'DEFINITION');

    const baker = Object.assign(await Firm.found(server, 'B', 'Baker'), {
      chainId: mill.chainId,
      cycleId: mill.cycleId,
    });
    const token = tokenOf(await mill.step('invitePartner', { email: baker.email }, 'link'));
    await baker.call('joinChain', { token, code: 'B' });
    const lanes = [{ seller: 'M', from: 'works', buyer: 'B', to: 'oven', item: 'flour', price: 200 }];
    await mill.revise('editDefinition', { changes: asChanges({ lanes }) });
    await baker.enter({ items: [{ id: 'flour', unit: 't' }], sites: [{ id: 'oven' }] });
    await runTo([...firms, baker], 'NEGOTIATION');
    expect((await levelOf(baker)).plan.madeIn).toBe(3);
  });

  test('demand that ends early is named to its owner, and none at all gives no monthly plan', async () => {
    const short = await seasonalChain(server, 'NEGOTIATION', { shopData: demandOf(sacksBy(5, 10, 15)) });
    expect((await short.shop.cycle('approvedPlan { warnings }')).approvedPlan.warnings[0]).toContain(
      '2027-W12 (F50, town)',
    );
    expect(await levelOf(short.mill)).toMatchObject({
      plan: { months: ['2027-01', '2027-02', '2027-03'] },
      warnings: ['The monthly plan ends with 2027-W12, since no member has demand after that.'],
    });
    const none = await seasonalChain(server, 'NEGOTIATION', { shopData: demandOf(sacksBy(5, 10)) });
    expect(await warningsOf(none.mill)).toContain('nothing to plan by months');
    expect((await levelOf(none.mill)).plan).toBeNull();
  });

  test('the weeks are planned although no monthly plan exists', async () => {
    const markets = [{ customer: 'town', item: 'F50', unmet: 'forbidden' }];
    const { mill, firms } = await seasonalChain(server, 'EXCHANGE', {
      shopData: { ...demandOf(sacksBy(5, 10, 50, 10, 10, 10)), markets },
    });
    await FINISH.EXCHANGE(firms);
    expect(await warningsOf(mill)).toContain('No monthly plan keeps all rules');
    expect(await planned(mill, 'OUTBOUND')).toEqual([5, 5, 5, 5, 10, 10, 10, 10]);
  });
});
