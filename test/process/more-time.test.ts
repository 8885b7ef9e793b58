import { describe, expect, test } from 'vitest';
import { FINISH, runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { committedChain } from '../support/reservation.js';
import { seasonalChain } from '../support/seasonal.js';
import { useServer } from '../support/server.js';
import { chainOfTwoRounds, shortOfTime } from '../support/short-of-time.js';
import { FEBRUARY, JANUARY } from '../support/steps.js';

const server = useServer();

const PROPOSAL = 'id number gain withheld proven warnings moreSeconds counteredBy sharing { rule } bounds { most }';
const proposalOf = async (firm) => (await firm.cycle(`proposal { ${PROPOSAL} }`)).proposal;
const accepted = async (firm) => (await firm.cycle('members { accepted }')).members.map((member) => member.accepted);
const news = async (firm) => (await firm.list('notifications', {}, 'message')).map(({ message }) => message).join('\n');
const give = (firm, id, requestId) => firm.call('giveMoreTime', { id, requestId }, 'id kind');
const goOn = async (firm, id) => firm.ended((await give(firm, id)).id);
const kept = ({ cycleId }) => server.sql('SELECT * FROM "KeptSearch" WHERE "cycleId" = $1 ORDER BY name', cycleId);
/** As if time had ended a search just before its proof. */
const markCutShort = ({ id }) =>
  server.sql('UPDATE "Solve" SET "isCutShort" = true WHERE id = (SELECT "solveId" FROM "Plan" WHERE id = $1)', id);

async function counter(firm, most, name = 'counterProposal') {
  const [{ key: lineKey }] = await firm.lines('proposal', 'INBOUND');
  return firm.solve(name, { proposalId: await firm.proposalId(), bounds: [{ lineKey, period: '2027-01', most }] });
}

async function cutShortChain() {
  const chain = await chainOfTwoRounds(server, 'EXCHANGE');
  await shortOfTime(server, chain.mill, () => runTo(chain.firms, 'NEGOTIATION'));
  return chain;
}

/** A solve that needs this table waits until `step` has ended. */
async function whileLocked(table, step) {
  const client = await server.pool.connect();
  await client.query(`BEGIN; LOCK "${table}"`);
  return step().finally(() => client.query('ROLLBACK').then(() => client.release()));
}

describe('a proposal that time has cut short', () => {
  test('gets its gain with one step, which counts once however it is sent', async () => {
    const { mill, shop, firms } = await cutShortChain();
    const first = await proposalOf(shop);
    expect(first).toMatchObject({ withheld: true, moreSeconds: 600, warnings: [expect.stringContaining('More time')] });
    await mill.call('acceptProposal', { proposalId: first.id });

    const asked = await whileLocked('KeptSearch', () =>
      Promise.all([give(shop, first.id, 'once'), give(mill, first.id)]),
    );
    expect(asked[1]).toEqual(asked[0]);
    expect(await mill.ended(asked[0].id)).toMatchObject({ status: 'DONE', plan: { number: 2 } });
    expect(await give(shop, first.id, 'once')).toEqual(asked[0]);
    expect(await shop.refused('giveMoreTime', { id: first.id })).toMatchObject({ code: 'NOT_NOW' });

    const second = await proposalOf(mill);
    expect(second).toMatchObject({ number: 2, gain: '356.00', proven: true, warnings: [], moreSeconds: null });
    expect((await mill.refused('giveMoreTime', { id: second.id })).message).toContain('would not change');
    expect(await accepted(mill)).toEqual([false, false]);
    expect(await news(mill)).toContain('More time has given proposal 2');

    expect(await counter(shop, 120)).toMatchObject({ status: 'DONE', chainCost: '236.00', ownCost: '118.00' });
    await runTo(firms, 'EXECUTION');
    expect(await kept(mill)).toEqual([]);
  });

  test.runIf(IS_LONG)('keeps acceptances if only its proof is new, and no member can ask without end', async () => {
    const { mill, shop } = await flourChain(server, 'NEGOTIATION');
    await mill.call('acceptProposal', { proposalId: await mill.proposalId() });
    for (const number of [2, 3, 4]) {
      await markCutShort(await proposalOf(shop));
      expect(await goOn(shop, await shop.proposalId())).toMatchObject({ plan: { number } });
    }
    expect(await accepted(shop)).toEqual([true, false]);
    await markCutShort(await proposalOf(shop));
    expect((await shop.refused('giveMoreTime', { id: await shop.proposalId() })).message).toContain('3 times');
    expect([(await proposalOf(shop)).moreSeconds, (await proposalOf(mill)).moreSeconds]).toEqual([null, 3600]);
    await server.sql(`UPDATE "Cycle" SET deadline = now() + '1 hour' WHERE id = $1`, mill.cycleId);
    expect((await mill.refused('giveMoreTime', { id: await mill.proposalId() })).message).toContain('too near');
  });

  test.runIf(IS_LONG)('keeps the counters that were made on it, and gives way to a new one', async () => {
    const { mill, shop } = await flourChain(server, 'NEGOTIATION');
    await markCutShort(await proposalOf(shop));
    const [{ key: lineKey }] = await shop.lines('proposal', 'INBOUND');
    const [stopped, sent] = await whileLocked('KeptSearch', async () => {
      const proposalId = await shop.proposalId();
      const bounds = [{ lineKey, period: '2027-01', most: 120 }];
      return [await give(mill, proposalId), await shop.call('counterProposal', { proposalId, bounds }, 'id')];
    });
    expect([(await mill.ended(stopped.id)).status, (await shop.ended(sent.id)).status]).toEqual(['CANCELLED', 'DONE']);

    expect(await goOn(mill, await mill.proposalId())).toMatchObject({ plan: { number: 3 } });
    await expect
      .poll(() => proposalOf(shop), { timeout: 20_000 })
      .toMatchObject({ number: 4, counteredBy: 'S', gain: '300.00', bounds: [{ most: 120 }], moreSeconds: null });
  });

  test.runIf(IS_LONG)('stands when the next run gets less far', async () => {
    const { mill } = await chainOfTwoRounds(server, 'NEGOTIATION');
    const first = await proposalOf(mill);
    await markCutShort(first);
    await server.sql('DELETE FROM "KeptSearch" WHERE "cycleId" = $1', mill.cycleId);
    const solve = await shortOfTime(server, mill, () => goOn(mill, first.id));
    expect(solve).toMatchObject({ status: 'FAILED', failure: expect.stringContaining('the last one stands') });
    expect(await proposalOf(mill)).toEqual({ ...first, moreSeconds: 600 });
  });
});

test.runIf(IS_LONG)('a counter goes on when it found no plan, and any member can better its version', async () => {
  const { mill, shop } = await flourChain(server, 'NEGOTIATION');
  const failed = await shortOfTime(server, shop, () => counter(shop, 120));
  expect(await shop.call('solve', { id: failed.id }, 'status moreSeconds')).toEqual({
    status: 'FAILED',
    moreSeconds: 600,
  });
  expect(await mill.refused('giveMoreTime', { id: failed.id })).toMatchObject({ code: 'NOT_FOUND' });
  expect(await goOn(shop, failed.id)).toMatchObject({ status: 'DONE', ownCost: '30.00', plan: { number: 2 } });
  await markCutShort(await proposalOf(mill));
  expect(await goOn(mill, await mill.proposalId())).toMatchObject({ status: 'DONE', ownCost: null, chainCost: null });
  expect(await proposalOf(shop)).toMatchObject({ number: 3, counteredBy: 'S', gain: '300.00' });
});

test('a plan that time has left empty says so, and one that is empty by choice does not', async () => {
  const { mill } = await flourChain(server, 'LOCAL_PLAN');
  const datasetId = (await mill.dataset()).id;
  const solve = () => mill.solve('startLocalSolve', { datasetId });
  const warningsOf = async ({ plan: { id } }) => (await mill.call('plan', { id }, 'warnings')).warnings;
  const short = await shortOfTime(server, mill, solve);
  expect(await warningsOf(short)).toEqual([expect.stringContaining('buys, makes and ships nothing')]);
  expect(await warningsOf(await goOn(mill, short.plan.id))).toEqual([]);
  await mill.enter({ operations: [{ site: 'works', item: 'flour', unitCost: 1e6 }] });
  expect(await warningsOf(await solve())).toEqual([]);
});

test.runIf(IS_LONG)('a solve that cannot be given more time does not ask for it', async () => {
  const { shop } = await flourChain(server, 'NEGOTIATION');
  const [planId, [{ key: lineKey }]] = [await shop.proposalId(), await shop.lines('proposal', 'INBOUND')];
  const stress = () => shop.solve('stressPlan', { planId, lineKey, periods: ['2027-01'] });
  const { failure } = await shortOfTime(server, shop, stress);
  expect(failure).toContain('agree on a longer limit');
});

test.runIf(IS_LONG)('a local plan goes on, for as long as its data is the same', async () => {
  const { mill, shop } = await flourChain(server, 'LOCAL_PLAN');
  const datasetId = (await mill.dataset()).id;
  const short = await shortOfTime(server, mill, () => mill.solve('startLocalSolve', { datasetId }));
  const id = short.plan?.id ?? short.id;
  expect(await shop.refused('giveMoreTime', { id })).toMatchObject({ code: 'NOT_FOUND' });
  const { plan } = await goOn(mill, id);
  const read = (id) => mill.call('plan', { id }, 'proven profit moreSeconds');
  expect(await read(plan.id)).toEqual({ proven: true, profit: '2400.00', moreSeconds: null });
  await markCutShort(plan);
  const next = await goOn(mill, plan.id);
  expect(await read(next.plan.id)).toEqual({ proven: true, profit: '2400.00', moreSeconds: null });
  await markCutShort(next.plan);
  await mill.enter({ stocks: [{ site: 'works', item: 'flour', holdingCost: 2 }] });
  expect((await mill.refused('giveMoreTime', { id: next.plan.id })).message).toContain('has changed');
});

test.runIf(IS_LONG)('a job that loses its connection is tried again, and solves nothing twice', async () => {
  const { mill, firms } = await flourChain(server, 'EXCHANGE');
  for (const firm of firms) await firm.step('publishPlan');
  const waiting = `FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
  const [{ id }, before] = await whileLocked('WholePlan', async () => {
    const solve = await mill.step('startJointSolve', {}, 'id');
    await expect.poll(() => server.sql(`SELECT ${waiting}`), { timeout: 30_000 }).toHaveLength(1);
    const searches = await kept(mill);
    await server.sql(`SELECT pg_terminate_backend(pid) ${waiting}`);
    return [solve, searches];
  });
  expect(await mill.ended(id)).toMatchObject({ status: 'DONE' });
  expect(await server.sql('SELECT attempts FROM "Solve" WHERE id = $1', id)).toEqual([{ attempts: 2 }]);
  // They hold the seconds that each baseline took.
  expect([before.at(-1).name, await kept(mill)]).toEqual(['joint', before]);
});

test.runIf(IS_LONG)('a joint solve that failed for time goes on in the exchange', async () => {
  const { mill, shop, firms } = await flourChain(server, 'EXCHANGE');
  for (const firm of firms) await firm.step('publishPlan');
  const { id } = await whileLocked('KeptSearch', async () => {
    const solve = await mill.step('startJointSolve', {}, 'id');
    await server.sql(`UPDATE "Solve" SET status = 'FAILED', "isCutShort" = true WHERE id = $1`, solve.id);
    return solve;
  });
  expect(await shop.call('solve', { id }, 'moreSeconds')).toEqual({ moreSeconds: 600 });
  expect(await goOn(shop, id)).toMatchObject({ status: 'DONE', plan: { number: 1 } });
  expect(await news(mill)).toContain('Shop has given the joint solve more time');
  expect((await mill.refused('giveMoreTime', { id })).message).toContain('moved on');
});

test.runIf(IS_LONG).each([
  ['a monthly plan', (stage) => seasonalChain(server, stage), 'monthlyLevel { account { advanced } plan { months } }'],
  [
    'a commitment that its seller cuts',
    (stage) =>
      committedChain(server, { first: JANUARY, last: FEBRUARY, least: 14, shortfallPrice: 30 }, stage, {
        millData: { operations: [{ site: 'works', item: 'flour', unitCost: 100, capacity: 4 }] },
      }),
    'baseline { profit }',
  ],
])('with %s, more time ends where enough time would have', async (_, chainAt, selection) => {
  const [short, whole] = [await chainAt('EXCHANGE'), await chainAt('NEGOTIATION')];
  await shortOfTime(server, short.mill, () => FINISH.EXCHANGE(short.firms));
  await markCutShort(await proposalOf(short.mill));
  await goOn(short.mill, await short.mill.proposalId());
  const read = async ({ shop }) => [
    await shop.cycle(`proposal { gain withheld warnings moreSeconds outcome { final compensation } } ${selection}`),
    await server.sql('SELECT period, quantity FROM "CommitmentRefusal" WHERE "cycleId" = $1', shop.cycleId),
  ];
  expect(await read(short)).toEqual(await read(whole));
  await runTo(short.firms, 'CLOSED');
});
