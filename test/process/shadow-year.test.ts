import { expect, test, vi } from 'vitest';
import { convene, Firm } from '../support/firm.js';
import { flourChain, shopWithOven } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { enterSales, monthly } from '../support/sales.js';
import { useServer } from '../support/server.js';
import { shadowYearEnded } from '../support/shadow.js';

const server = useServer();

const GAINS = 'gains { promised gain { mean low high } gainByPeriod { mean } chanceBelowAlone }';
const RESULT = `status outdated notes result { periods error runs warnings chain { ${GAINS} }
  own { ${GAINS} profit { alone together } compensation final } }`;
const start = (firm, args) => firm.step('startShadowYear', args, 'id status awaited');
const read = (firm, { id }, selection) => firm.call('shadowYear', { id }, selection);
const trials = async (firm) => (await firm.cycle('members { trials }')).members.map(({ trials }) => trials);

test.runIf(IS_LONG)('before anything is signed, it runs on past sales once all have given their leave', async () => {
  const { mill, shop } = await flourChain(server);
  await enterSales(shop, [...monthly('F50', 'town', () => 100), ...monthly('F50', 'farms', () => 60)]);
  const input = { length: 2 };
  const year = await start(mill, { input });
  expect(await start(shop, { input })).toMatchObject({ id: year.id, awaited: [] });
  expect(await trials(shop)).toEqual([1, 0]);

  // The farms bought 3 t a month, which the shop leaves out alone, and on which the chain earns 160 − 100.
  const ofShop = await shadowYearEnded(shop, year, RESULT);
  expect(ofShop).toMatchObject({ status: 'DONE', outdated: null, notes: [] });
  expect(ofShop.result).toMatchObject({ periods: ['2026-11', '2026-12'], error: null, runs: 1, warnings: [] });
  expect(ofShop.result.chain.gains).toEqual({
    promised: '360.00',
    gain: { mean: '360.00', low: '360.00', high: '360.00' },
    gainByPeriod: [{ mean: '180.00' }, { mean: '360.00' }],
    chanceBelowAlone: null,
  });
  expect(ofShop.result.own).toMatchObject({
    profit: { alone: '1000.00', together: '760.00' },
    compensation: '420.00',
    final: '1180.00',
  });
  expect((await read(mill, year, RESULT)).result.own.compensation).toBe('-420.00');
  expect(await server.sql('SELECT FROM "ShadowInput"')).toEqual([]);

  const outdated = async (firm) => (await read(firm, year, 'outdated')).outdated;
  await enterSales(shop, [{ item: 'F50', customer: 'town', period: '2026-12', quantity: 90 }]);
  expect([await outdated(shop), await outdated(mill)]).toEqual([
    expect.stringContaining('Your data or sales history'),
    expect.stringContaining("A partner's data"),
  ]);

  await mill.revise('changeSettings', { input: { mostTrials: 2 } });
  expect(await outdated(mill)).toContain('The definition');
});

test('it waits for leave, counts as one trial question, and stops when a member declines, withdraws or leaves', async () => {
  const { mill, shop } = await flourChain(server);
  // A change of terms voids the leave.
  await shop.step('allowShadowYears');
  await mill.revise('changeSettings', { input: { mostTrials: 2 } });
  const first = await start(mill, { requestId: 'first' });
  expect(first).toMatchObject({ status: 'WAITING', awaited: ['S'] });
  await expect(start(shop, { input: { length: 3 } })).rejects.toThrow('Mill has asked for another');
  expect(await shop.call('stopShadowYear', { shadowYearId: first.id }, 'status failure')).toEqual({
    status: 'STOPPED',
    failure: 'Shop has stopped the shadow year.',
  });
  expect(await start(mill, { requestId: 'first' })).toMatchObject({ id: first.id, status: 'STOPPED' });
  expect(await trials(shop)).toEqual([1, 0]);

  const second = await start(mill);
  await mill.step('withdrawShadowLeave');
  expect(await read(shop, second, 'status result { runs }')).toEqual({ status: 'STOPPED', result: null });
  await expect(start(mill)).rejects.toThrow('the 2 trial questions');

  const third = await start(shop);
  expect(third.awaited).toEqual(['M']);
  await mill.step('leaveChain');
  expect((await read(shop, third, 'failure')).failure).toContain('a member has left');
  await expect(read(mill, first, 'id')).rejects.toMatchObject({ code: 'NOT_FOUND' });
});

test('it says what keeps it from starting', async () => {
  const { mill, shop } = await flourChain(server);
  await expect(start(mill, { input: { error: 20, runs: 0 } })).rejects.toThrow('from 0 to 1');
  const empty = await shop.call('createDataset', { chainId: shop.chainId, name: 'Empty' }, 'id');
  await expect(start(shop, { datasetId: empty.id })).rejects.toThrow('ends at your site "store"');
  await shop.revise('choosePrivateMode', { isPrivate: true });
  await expect(start(mill)).rejects.toThrow('private members');
  expect(await trials(mill)).toEqual([0, 0]);
});

test.runIf(IS_LONG)('a chain without a lane has nothing to run', async () => {
  const alone = await Firm.found(server, 'A');
  await convene([alone]);
  await expect(start(alone)).rejects.toThrow('needs a partner');
});

test.runIf(IS_LONG)('approved plans allow it on the forecast, but give no sales history', async () => {
  const { mill, shop } = await flourChain(server, 'NEGOTIATION');
  const year = await start(mill, { input: { basis: 'FORECAST', length: 4, runs: 3 } });
  const { result } = await shadowYearEnded(shop, year, RESULT);
  expect(result).toMatchObject({ runs: 3, error: 0.2, chain: { gains: { promised: '480.00' } } });
  expect(Number(result.chain.gains.gain.low)).toBeLessThan(Number(result.chain.gains.gain.high));
  expect(result.own.gains.chanceBelowAlone).toEqual(expect.any(Number));
  await shop.enter({ demands: [{ customer: 'town', item: 'F50', quantity: 1 }] });
  expect(await read(shop, year, 'outdated')).toEqual({ outdated: null });

  const onSales = await start(mill, { input: { length: 2, runs: 1 } });
  expect(onSales.awaited).toEqual(['S']);
  await shop.step('allowShadowYears');
  expect((await shadowYearEnded(mill, onSales, RESULT)).result.warnings).toEqual([
    expect.stringContaining('ran on the forecast'),
  ]);
});

test.runIf(IS_LONG)('one that waits for a member goes on when that member approves its plan', async () => {
  const { mill, shop } = await flourChain(server, 'LOCAL_PLAN');
  const year = await start(mill, { input: { basis: 'FORECAST', length: 2, runs: 1 } });
  expect(year.awaited).toEqual(['S']);
  await shop.planAlone();
  expect(await shadowYearEnded(mill, year, 'status')).toMatchObject({ status: 'DONE' });
});

/** A shop whose plans take long, in a chain in which all have given their leave. */
async function slowShop() {
  const shop = await shopWithOven(server);
  await server.sql(
    `UPDATE "Participant" p SET "leaveRevision" = c.revision, "leaveDatasetId" = d.id FROM "Cycle" c, "Dataset" d
     WHERE c.id = $1 AND p."cycleId" = c.id AND (d."chainId", d."companyId") = (c."chainId", p."companyId")`,
    shop.cycleId,
  );
  return shop;
}

test.runIf(IS_LONG)('at its time limit it gives no figure that looks sure', async () => {
  const shop = await slowShop();
  await server.sql(`UPDATE "Cycle" SET "solveSeconds" = 1 WHERE id = $1`, shop.cycleId);
  const year = await start(shop, { input: { basis: 'FORECAST' } });
  const { failure, result } = await shadowYearEnded(shop, year, 'status failure result { warnings }');
  expect(failure ?? result.warnings.join()).toMatch(/\btime\b/i);
});

test.runIf(IS_LONG)('a long one holds up no solve, and frees its place when it is stopped', async () => {
  const shop = await slowShop();
  const jobs = () => server.sql(`SELECT FROM graphile_worker.jobs WHERE task_identifier = 'shadowYear'`);
  const year = await start(shop, { input: { basis: 'FORECAST' } });
  await vi.waitFor(async () => expect(await read(shop, year, 'fraction')).toEqual({ fraction: 0 }), 30_000);
  const { mill } = await flourChain(server, 'LOCAL_PLAN');
  await mill.planAlone();
  await shop.call('stopShadowYear', { shadowYearId: year.id });
  await vi.waitFor(async () => expect(await jobs()).toEqual([]), 10_000);
  expect(await read(shop, year, 'status result { runs }')).toEqual({ status: 'STOPPED', result: null });
});

test.runIf(IS_LONG)('one whose workers have died under it three times is not tried again', async () => {
  const { mill, shop } = await flourChain(server);
  const year = await start(mill);
  await server.sql(`UPDATE "ShadowYear" SET attempts = 3 WHERE id = $1`, year.id);
  await shop.step('allowShadowYears');
  expect(await shadowYearEnded(mill, year, 'status failure')).toEqual({
    status: 'FAILED',
    failure: expect.stringContaining('broke down'),
  });
});
