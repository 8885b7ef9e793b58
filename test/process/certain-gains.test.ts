import { afterEach, describe, expect, test, vi } from 'vitest';
import { statedRange } from '../../apps/api/dist/core/plans/stated-range.js';
import { Doubt } from '../../packages/planning/dist/baseline/doubt.js';
import { ChainGame } from '../../packages/planning/dist/sharing/chain-game.js';
import { runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { useServer } from '../support/server.js';

const server = useServer();
const news = async (firm) => (await firm.list('notifications', {}, 'message')).map(({ message }) => message).join('\n');
const proposalOf = async (firm) =>
  (
    await firm.cycle(
      'proposal { number gain gainLow gainHigh withheld warnings sharing { rule } outcome { compensation } }',
    )
  ).proposal;

async function counter(firm, bound, name = 'counterProposal') {
  const [{ key: lineKey }] = await firm.lines('proposal', 'INBOUND');
  return firm.solve(name, { proposalId: await firm.proposalId(), bounds: [{ lineKey, ...bound }] });
}

afterEach(() => vi.restoreAllMocks());

describe('a gain of 360 under an agreed minimum', () => {
  const withMinimum = (minimumGain) => flourChain(server, 'NEGOTIATION', { settings: { minimumGain } });

  test('is withheld, all are told why, and the settlement moves nothing', async () => {
    const { mill, shop, firms } = await withMinimum(400);
    expect(await proposalOf(shop)).toMatchObject({
      gain: '0.00',
      gainLow: '360.00',
      gainHigh: '360.00',
      withheld: true,
      warnings: [expect.stringContaining('not above the agreed minimum')],
      outcome: { compensation: '0.00' },
    });
    expect(await shop.lines('proposal', 'INBOUND')).toEqual(await shop.lines('baseline', 'INBOUND'));
    expect(await news(mill)).toContain('The baseline is the proposal, and no money moves.');
    await runTo(firms, 'CLOSED');
    expect(await server.sql('SELECT FROM "Payment" WHERE "cycleId" = $1', mill.cycleId)).toEqual([]);
    await mill.moveToCurrentCycle();
    expect(await mill.cycle('number minimumGain')).toEqual({ number: 2, minimumGain: 400 });
  });

  test('is not brought back by a counter', async () => {
    const { shop } = await withMinimum(400);
    expect(await counter(shop, { period: '2027-01', least: 140 })).toMatchObject({
      status: 'FAILED',
      failure: expect.stringContaining('not above the agreed minimum'),
    });
  });

  test('is shared once the members reopen the definition and lower the minimum', async () => {
    const { mill, shop, firms } = await withMinimum(400);
    const proposalId = await mill.proposalId();
    await mill.call('acceptProposal', { proposalId });
    await shop.step('reopenStage', { stage: 'DEFINITION' });
    expect(await mill.cycle('stage baseline { id } proposal { id }')).toEqual({
      stage: 'DEFINITION',
      baseline: null,
      proposal: null,
    });
    await shop.revise('changeSettings', { input: { minimumGain: 300 } });
    await runTo(firms, 'NEGOTIATION');
    expect(await proposalOf(mill)).toMatchObject({ number: 1, gain: '360.00', withheld: false, warnings: [] });
    expect((await mill.cycle('members { accepted }')).members).toEqual([{ accepted: false }, { accepted: false }]);
    expect(await mill.refused('acceptProposal', { proposalId })).toMatchObject({ code: 'NOT_FOUND' });
    expect(await shop.refused('reopenStage', { cycleId: shop.cycleId, stage: 'DEFINITION' })).toMatchObject({
      code: 'NOT_NOW',
    });
    expect((await counter(shop, { period: '2027-01', most: 100 })).failure).toContain('not above the agreed minimum');
  });

  test('that is negative is refused', async () => {
    const { mill } = await flourChain(server);
    const { revision } = await mill.cycle('revision');
    const { problems } = await mill.refused('changeSettings', {
      cycleId: mill.cycleId,
      revision,
      input: { minimumGain: -1 },
    });
    expect(problems).toMatchObject([{ path: ['input', 'minimumGain'] }]);
  });
});

test('a buyer cannot counter for goods that it would keep and be refunded', async () => {
  const { shop } = await flourChain(server, 'NEGOTIATION');
  expect(await counter(shop, { period: '2027-03', least: 200 })).toMatchObject({
    status: 'FAILED',
    failure: expect.stringContaining('compensation would pay their price back'),
  });
  expect(await counter(shop, { period: '2027-01', least: 150 })).toMatchObject({ status: 'DONE' });
  expect(await proposalOf(shop)).toMatchObject({ number: 2, gain: '359.00', gainLow: '359.00', gainHigh: '359.00' });
  expect(await counter(shop, { period: '2027-03', least: 150 })).toMatchObject({ status: 'DONE' });
});

test('when time runs out for the signed rule, every member is told, and can go back', async () => {
  vi.spyOn(ChainGame.prototype, 'worthOf').mockImplementation(async (groups) => groups.map(() => undefined));
  const { mill, shop } = await flourChain(server, 'NEGOTIATION', { settings: { sharingRule: 'NUCLEOLUS' } });
  const replaced = { sharing: { rule: 'EQUAL' }, warnings: [expect.stringContaining('rule for sharing was not used')] };
  expect(await proposalOf(shop)).toMatchObject(replaced);
  for (const firm of [mill, shop]) expect(await news(firm)).toContain('shares the gain in equal parts');
  await counter(shop, { period: '2027-01', most: 100 });
  expect(await proposalOf(mill)).toMatchObject({ number: 2, ...replaced });
  expect(await mill.step('reopenStage', { stage: 'LOCAL_PLAN' }, 'stage')).toEqual({ stage: 'LOCAL_PLAN' });
});

test("a baseline that is cut short shows no upper end, which would tell the chain's profit", async () => {
  vi.spyOn(Doubt.prototype, 'note').mockImplementation(function () {
    this.isCutShort = true;
  });
  const { mill, shop } = await flourChain(server, 'NEGOTIATION', { settings: { sharingRule: 'EQUAL' } });
  const cutShort = { gainHigh: null, warnings: [expect.stringContaining('cut the baseline short')] };
  expect(await proposalOf(mill)).toMatchObject({ number: 1, ...cutShort });
  await counter(shop, { period: '2027-01', most: 100 });
  expect(await proposalOf(mill)).toMatchObject({ number: 2, ...cutShort });
});

test('a deal is not offered when what it carries forward cannot be valued', async () => {
  // Alone, the shop has to take January's flour at once. Together the mill stores it, and would then rather sell it elsewhere.
  const inMarch = (quantity) => ({ '2027-01': 0, '2027-02': 0, '2027-03': quantity });
  const { mill, firms } = await flourChain(server, 'DEFINITION', {
    shopData: {
      stocks: [{ site: 'store', item: 'F50', holdingCost: 2 }],
      markets: [{ customer: 'town', item: 'F50', unmet: 'forbidden' }],
      demands: [{ customer: 'town', item: 'F50', quantity: inMarch(200) }],
      outlets: [{ site: 'store', customer: 'town', item: 'F50', price: 15 }],
    },
  });
  await mill.enter({
    stocks: [{ site: 'works', item: 'flour', holdingCost: 30 }],
    operations: [{ site: 'works', item: 'flour', unitCost: 100, capacity: { '2027-01': 10, '2027-02': 0 } }],
    demands: [{ customer: 'bakers', item: 'flour', quantity: inMarch(10) }],
    outlets: [{ site: 'works', customer: 'bakers', item: 'flour', price: 250 }],
  });
  await runTo(firms, 'NEGOTIATION');
  expect(await proposalOf(mill)).toMatchObject({
    gain: '0.00',
    gainLow: '200.00',
    withheld: true,
    warnings: [expect.stringContaining('cannot be valued')],
  });
});

test.each([
  [[360, 360, 360], '360.00', '360.00'],
  [[115_275_824, 115_275_824, 115_560_495], '115200000.00', '115600000.00'],
  [[1100, 1050, 2400], '1000.00', '3000.00'],
  [[1100, 1050, 2400, 1020], '1050.00', '3000.00'],
  [[5000, 4321, null], '4300.00', null],
])('members see the range %j as from %s to %s', (figures, gainLow, gainHigh) => {
  expect(statedRange(...figures)).toEqual({ gainLow, gainHigh });
});
