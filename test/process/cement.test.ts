import { readMoney } from '@chainplan/cycle';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { CEMENT, chainOfCase } from '../support/chain-of-case.js';
import { deliverAll, FINISH, runTo } from '../support/firm.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';

const server = useServer();
const cementChain = (settings) => chainOfCase(server, CEMENT, settings);
const sum = (amounts) => amounts.reduce((total, amount) => total + readMoney(amount), 0n);

describe.runIf(IS_LONG)('the cement chain, through a cycle and into the next', () => {
  let chain;
  let short;
  const all = (selection) => Promise.all(chain.firms.map((firm) => firm.cycle(selection)));
  const outcomes = async () =>
    (await all('proposal { outcome { baseline joint share compensation final } }')).map(
      ({ proposal }) => proposal.outcome,
    );
  const total = (rows, field) => sum(rows.map((row) => row[field]));

  beforeAll(async () => void (chain = await cementChain()));

  test('the joint plan earns 2,846,717,269.68, and leaves every company better off', async () => {
    await runTo(chain.firms, 'NEGOTIATION');
    const rows = await outcomes();
    const { proposal } = await chain.S1.cycle('proposal { gain proven number }');
    expect(total(rows, 'joint')).toBe(284671726968n);
    expect(total(rows, 'compensation')).toBe(0n);
    expect(total(rows, 'final') - total(rows, 'baseline')).toBe(readMoney(proposal.gain));
    expect(Number(proposal.gain) / 1e6).toBeCloseTo(115, 0);
    for (const { share } of rows) expect(Number(share)).toBeGreaterThan(0);
  });

  test('a counter makes a new version, voids acceptances, and costs what its trial said', async () => {
    const { S2, R1 } = chain;
    const first = await S2.cycle('proposal { id gain outcome { final } }');
    await R1.call('acceptProposal', { proposalId: first.proposal.id });
    const [lane] = (await S2.lines('proposal', 'OUTBOUND')).sort((a, b) => b.quantities[0] - a.quantities[0]);
    const counter = { proposalId: first.proposal.id, bounds: [{ lineKey: lane.key, period: '2027-01', most: 10 }] };
    const trial = await S2.solve('tryCounter', counter);
    expect(await S2.proposalId()).toBe(first.proposal.id);

    expect(await S2.solve('counterProposal', counter)).toMatchObject({
      status: 'DONE',
      chainCost: trial.chainCost,
      ownCost: trial.ownCost,
      plan: { number: 2 },
    });
    const { proposal, members } = await S2.cycle(
      'proposal { gain counteredBy outcome { final } } members { accepted }',
    );
    expect(Number(trial.chainCost)).toBeGreaterThan(0);
    expect(readMoney(first.proposal.gain) - readMoney(proposal.gain)).toBe(readMoney(trial.chainCost));
    expect(readMoney(first.proposal.outcome.final) - readMoney(proposal.outcome.final)).toBe(readMoney(trial.ownCost));
    expect((await S2.lines('proposal', 'OUTBOUND')).find(({ key }) => key === lane.key).quantities[0]).toBe(10);
    expect(members.some(({ accepted }) => accepted)).toBe(false);
    expect(total(await outcomes(), 'compensation')).toBe(0n);
    expect(await R1.refused('acceptProposal', { proposalId: first.proposal.id })).toMatchObject({ code: 'STALE' });
  });

  test('when all accept, the orders of the firm period are issued', async () => {
    await FINISH.NEGOTIATION(chain.firms);
    expect(await chain.P1.cycle('stage agreedPlan { number }')).toEqual({
      stage: 'EXECUTION',
      agreedPlan: { number: 2 },
    });
    const planned = (await chain.P1.lines('agreedPlan', 'INBOUND, OUTBOUND, PRODUCTION, PURCHASE')).filter(
      ({ quantities }) => quantities[0] > 0,
    );
    const byKey = (pairs) => Object.fromEntries(pairs);
    expect(byKey((await chain.P1.orders()).map(({ line, quantity }) => [line.key, quantity]))).toEqual(
      byKey(planned.map(({ key, quantities }) => [key, quantities[0]])),
    );
  });

  test('a short delivery is flagged, and the buyer cannot close as if it had all arrived', async () => {
    const { D1, R1, firms } = chain;
    short = (await D1.orders()).find(({ line }) => line.partner === 'R1');
    await D1.step('confirmOrders', { orders: [{ orderId: short.id }] });
    await D1.step('dispatchOrders', { orders: [{ orderId: short.id, quantity: short.quantity - 1000 }] });
    // Of what was sent, 50 sacks are still on the road when the month ends.
    await R1.step('receiveOrders', { orders: [{ orderId: short.id, quantity: short.quantity - 1050 }] });
    await deliverAll(firms);
    const lines = (await R1.lines('agreedPlan', 'SALE, UNMET, STOCK')).filter(({ item }) => item === short.line.item);
    const [sale] = lines.filter(({ kind }) => kind === 'SALE').sort((a, b) => b.quantities[0] - a.quantities[0]);
    const unmet = lines.find(({ kind, customer }) => kind === 'UNMET' && customer === sale.customer);
    expect((await R1.refused('closePeriods', { cycleId: R1.cycleId, restAsPlanned: true })).message).toMatch(
      /R1, Cement ., 2027-01: [\d,.]+ more leave than exist/,
    );

    const actuals = [
      [sale, -1050],
      [unmet, 1050],
    ].map(([{ key, quantities }, change]) => ({ lineKey: key, period: '2027-01', quantity: quantities[0] + change }));
    await R1.step('recordActuals', { actuals });
    await Promise.all(firms.map((firm) => firm.step('closePeriods', { restAsPlanned: true })));
    expect(await R1.inCycle('exceptions', 'kind lineKey')).toContainEqual({
      kind: 'DEVIATION',
      lineKey: short.line.key,
    });
  });

  test('the settlement nets to zero in few payments, and the seller pays for what was short', async () => {
    const cycles = await all(
      'stage ownResults { plannedProfit actualProfit indicators { name actual } } settlement { compensation shortfall net payments { amount isOutgoing } }',
    );
    const settlements = cycles.map(({ settlement }) => settlement);
    const [D1, R1] = [cycles[4], cycles[6]];
    expect(total(settlements, 'net')).toBe(0n);
    expect(
      settlements.flatMap(({ payments }) => payments.filter(({ isOutgoing }) => isOutgoing)).length,
    ).toBeLessThanOrEqual(7);
    for (const { net, payments } of settlements)
      expect(sum(payments.map(({ amount, isOutgoing }) => (isOutgoing ? `-${amount}` : amount)))).toBe(readMoney(net));
    expect(Number(R1.settlement.shortfall)).toBeCloseTo((0.2 * 1000 * short.value) / short.quantity, 1);
    expect(D1.settlement.shortfall).toBe(`-${R1.settlement.shortfall}`);
    expect(D1.ownResults.indicators.find(({ name }) => name === 'ON_TIME_IN_FULL').actual).toBeLessThan(1);
    // A company to which nothing unforeseen happened earns what was planned.
    expect(Number(cycles[2].ownResults.actualProfit)).toBeCloseTo(Number(cycles[2].ownResults.plannedProfit), 0);
  });

  test('the second cycle starts a month on, from closing stock and goods in transit, with nothing retyped', async () => {
    const { firms, R1, D1 } = chain;
    const before = (await D1.lines('agreedPlan', 'STOCK')).find(({ item }) => item === short.line.item).quantities[0];
    await FINISH.PERFORMANCE(firms);
    expect(await R1.stage()).toBe('CLOSED');
    await Promise.all(firms.map((firm) => firm.moveToCurrentCycle()));
    expect(await R1.cycle('number stage periods')).toMatchObject({
      number: 2,
      stage: 'DEFINITION',
      periods: ['2027-02', '2027-03', '2027-04', '2027-05', '2027-06', '2027-07'],
    });
    const stockOf = async (firm) =>
      (await firm.list('dataRows', { datasetId: (await firm.dataset()).id, table: 'STOCKS' })).find(
        ({ item }) => item === short.line.item,
      );
    expect((await stockOf(R1)).inTransit).toEqual({ '2027-02': 50 });
    expect((await stockOf(D1)).initial).toBeCloseTo(before + 1000, 3);

    await runTo(firms, 'CLOSED');
    expect(await server.sql('SELECT period FROM "SettledPeriod" WHERE "chainId" = $1 ORDER BY 1', R1.chainId)).toEqual([
      { period: '2027-01' },
      { period: '2027-02' },
    ]);
    expect((await R1.cycle('chainResults { bullwhip { tier } }')).chainResults.bullwhip).toHaveLength(4);
  });
});

test.runIf(IS_LONG)('when the deadline passes, the baseline stands and nothing is paid', async () => {
  const { firms, S1, R2 } = await cementChain({ deadlines: [{ stage: 'NEGOTIATION', hours: 6 / 3600 }] });
  await runTo(firms, 'NEGOTIATION');
  await S1.call('acceptProposal', { proposalId: await S1.proposalId() });
  for await (const { stage } of S1.watch('cycleChanged', { id: S1.cycleId }, 'stage')) if (stage === 'EXECUTION') break;

  expect((await S1.cycle('agreedPlan { kind }')).agreedPlan.kind).toBe('BASELINE');
  expect(await R2.refused('acceptProposal', { proposalId: await R2.proposalId() })).toMatchObject({ code: 'NOT_NOW' });
  const { share } = (await R2.cycle('proposal { outcome { share } }')).proposal.outcome;
  expect(await R2.inCycle('exceptions', 'kind value')).toContainEqual({ kind: 'OVERDUE', value: share });
  expect((await S1.inCycle('exceptions', 'kind')).map(({ kind }) => kind)).not.toContain('OVERDUE');
  const baseline = (await S1.lines('baseline', 'OUTBOUND'))
    .filter(({ quantities }) => quantities[0] > 0)
    .map(({ quantities }) => quantities[0]);
  expect(
    (await S1.orders())
      .filter(({ isSeller }) => isSeller)
      .map(({ quantity }) => quantity)
      .sort(),
  ).toEqual(baseline.sort());

  await FINISH.EXECUTION(firms);
  for (const firm of firms)
    expect((await firm.cycle('settlement { net payments { amount } }')).settlement).toEqual({
      net: '0.00',
      payments: [],
    });
});

test('a running solve reports its steps by subscription, and stops when it is cancelled', async () => {
  const { firms, S1, R2 } = await cementChain();
  await runTo(firms, 'EXCHANGE');
  await Promise.all(firms.map((firm) => firm.step('publishPlan')));
  const { id } = await S1.step('startJointSolve', {}, 'id');
  for await (const { step } of R2.watch('solveChanged', { id }, 'step')) if (step) break;
  await R2.call('cancelSolve', { solveId: id });
  await vi.waitFor(
    async () =>
      expect(await server.sql(`SELECT FROM graphile_worker.jobs WHERE task_identifier = 'solve'`)).toEqual([]),
    30_000,
  );
  expect(await S1.ended(id)).toMatchObject({ status: 'CANCELLED', plan: null });
  expect(await S1.cycle('stage proposal { id }')).toEqual({ stage: 'EXCHANGE', proposal: null });
});
