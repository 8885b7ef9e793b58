import { describe, expect, test, vi } from 'vitest';
import { runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { useServer } from '../support/server.js';

const server = useServer();
const news = async (firm) => (await firm.list('notifications', {}, 'message')).map(({ message }) => message).join('\n');

describe('exchange', () => {
  test("a seller sees the buyer's orders, and an exception where they differ from its forecast", async () => {
    const { mill, shop } = await flourChain(server, 'EXCHANGE');
    await shop.step('publishPlan');
    expect(await mill.inCycle('publications', 'from lines { kind unit quantities }')).toEqual([
      { from: 'S', lines: [{ kind: 'ORDERS', unit: 't', quantities: [5, 5, 5] }] },
    ]);
    const [exception] = await mill.inCycle('exceptions', 'id kind value message');
    expect(exception).toMatchObject({
      kind: 'FORECAST',
      value: '1800.00',
      message: 'flour: works → Shop (store), 2027-01 – 2027-03: the buyer plans to order 15 t, and you forecast 24 t.',
    });
    expect(await shop.inCycle('exceptions', 'id')).toEqual([]);
    expect(await mill.call('resolveException', { exceptionId: exception.id, note: 'Called them' }, 'note')).toEqual({
      note: 'Called them',
    });
    expect((await shop.refused('startJointSolve', { cycleId: shop.cycleId })).awaited).toEqual([
      { code: 'M', name: 'Mill' },
    ]);
  });

  test('members of a shared market agree on a consensus, which the joint plan then serves', async () => {
    const { mill, shop, firms } = await flourChain(server);
    await mill.revise('shareMarket', {
      input: {
        customer: 'town',
        item: 'flour',
        shares: [
          { member: 'M', share: 1 },
          { member: 'S', share: 3 },
        ],
      },
    });
    await mill.enter({
      demands: [{ customer: 'town', item: 'flour', quantity: 9 }],
      outlets: [{ site: 'works', customer: 'town', item: 'flour', price: 250 }],
    });
    await runTo(firms, 'EXCHANGE');
    for (const firm of firms) await firm.step('publishPlan');
    const [{ id: marketId, revision, consensus }] = await shop.inCycle(
      'sharedMarkets',
      'id revision consensus { quantities }',
    );
    expect(consensus).toEqual([{ quantities: [6, 6, 6] }]);
    await mill.call('agreeConsensus', { marketId, revision });
    expect(
      await shop.call('proposeConsensus', { marketId, revision, demand: [{ quantities: [7, 8, 9] }] }, 'agreedBy'),
    ).toEqual({ agreedBy: ['S'] });
    expect((await shop.refused('startJointSolve', { cycleId: shop.cycleId })).awaited).toMatchObject([{ code: 'M' }]);
    expect(await mill.refused('agreeConsensus', { marketId, revision })).toMatchObject({ code: 'STALE' });
    await mill.call('agreeConsensus', { marketId, revision: revision + 1 });
    await mill.solve('startJointSolve');
    expect((await shop.lines('proposal', 'SALE')).find(({ customer }) => customer === 'town').quantities).toEqual([
      140, 160, 180,
    ]);
  });

  test('a failed solve tells only the company concerned why, and is run again once that is put right', async () => {
    const markets = [{ customer: 'town', item: 'F50', unmet: 'forbidden' }];
    const { mill, shop, firms } = await flourChain(server, 'EXCHANGE', { lane: { price: 90 }, shopData: { markets } });
    for (const firm of firms) await firm.step('publishPlan');
    const failed = await mill.solve('startJointSolve');
    expect(failed).toMatchObject({
      status: 'FAILED',
      failure: expect.stringContaining('Shop has no feasible plan of its own'),
      reasons: [],
    });
    expect((await shop.ended(failed.id)).reasons).toContain('town, Flour, 2027-01: 100 must be delivered in full.');

    await shop.step('reopenStage', { stage: 'LOCAL_PLAN' });
    await shop.enter({ markets: [{ ...markets[0], unmet: 'lost' }] });
    await shop.planAlone();
    await runTo(firms, 'NEGOTIATION');
  });

  test('a solve can be cancelled, and started again', async () => {
    const { mill, shop, firms } = await flourChain(server, 'EXCHANGE');
    for (const firm of firms) await firm.step('publishPlan');
    // Solves are queued for an hour later, so that this one is sure to be open when it is cancelled.
    await server.sql(`
      CREATE FUNCTION delay() RETURNS trigger LANGUAGE plpgsql AS $$
      BEGIN PERFORM graphile_worker.reschedule_jobs(ARRAY[NEW.id], now() + '1 hour'); RETURN NEW; END $$;
      CREATE TRIGGER delay BEFORE INSERT ON queue.payloads FOR EACH ROW EXECUTE FUNCTION delay()`);
    const { id } = await mill.step('startJointSolve', {}, 'id');
    await server.sql('DROP FUNCTION delay CASCADE');
    expect(await shop.step('startJointSolve', {}, 'id')).toEqual({ id });
    expect(await shop.call('cancelSolve', { solveId: id }, 'status')).toEqual({ status: 'CANCELLED' });
    expect(await mill.cycle('need proposal { id }')).toEqual({
      need: 'Any member can now start the joint solve.',
      proposal: null,
    });
    expect(await mill.solve('startJointSolve')).toMatchObject({ status: 'DONE', plan: { number: 1 } });
  });
});

describe('negotiation', () => {
  test('a bound is in the units of whoever reads it, and is replaced by its author alone', async () => {
    const { mill, shop } = await flourChain(server, 'NEGOTIATION');
    const [{ key: lineKey }] = await shop.lines('proposal', 'INBOUND');
    const counter = async (firm, bounds) =>
      firm.solve('counterProposal', { proposalId: await firm.proposalId(), bounds });
    expect(await counter(shop, [{ lineKey, period: '2027-01', most: 100 }])).toMatchObject({
      chainCost: '120.00',
      ownCost: '60.00',
    });
    expect(await mill.inCycle('exceptions', 'kind')).toHaveLength(1);
    await counter(mill, []);
    expect((await mill.cycle('proposal { gain bounds { member most } }')).proposal).toEqual({
      gain: '240.00',
      bounds: [{ member: 'S', most: 5 }],
    });
    expect(await counter(shop, [])).toMatchObject({ chainCost: '-120.00', plan: { number: 4 } });
  });

  test.each([
    [
      'impossible',
      500,
      'No plan keeps these bounds',
      [
        expect.stringContaining('a bound asks for at least 500.'),
        expect.stringContaining('Supply on your lane from Mill'),
      ],
    ],
    ['worse than planning alone', 0, 'would earn less than when everyone plans alone', []],
  ])('a counter that is %s is refused, and the last version stands', async (_, quantity, failure, reasons) => {
    const { mill, shop } = await flourChain(server, 'NEGOTIATION');
    const proposalId = await shop.proposalId();
    await mill.call('acceptProposal', { proposalId });
    const bounds = [
      { lineKey: (await shop.lines('proposal', 'INBOUND'))[0].key, period: '2027-01', least: quantity, most: quantity },
    ];
    expect(await shop.solve('counterProposal', { proposalId, bounds })).toMatchObject({
      status: 'FAILED',
      failure: expect.stringContaining(failure),
      reasons,
    });
    expect(await mill.cycle('proposal { id } members { accepted }')).toEqual({
      proposal: { id: proposalId },
      members: [{ accepted: true }, { accepted: false }],
    });
  });

  test("a partner's operation cannot be bounded, and comments reach whom they concern", async () => {
    const { mill, shop } = await flourChain(server, 'NEGOTIATION');
    const [making, lane] = await mill.lines('proposal', 'PRODUCTION, OUTBOUND');
    const error = await shop.refused('counterProposal', {
      proposalId: await shop.proposalId(),
      bounds: [{ lineKey: making.key, period: '2027-09', most: 1 }],
    });
    expect(error.problems.map(({ path }) => path.at(-1))).toEqual(['lineKey', 'period']);
    for (const [text, lineKey] of [
      ['to all', null],
      ['on the lane', lane.key],
      ['to ourselves', making.key],
    ])
      await mill.step('addComment', { text, lineKey });
    expect(await shop.inCycle('comments', 'text')).toEqual([{ text: 'on the lane' }, { text: 'to all' }]);
  });

  test('those who are awaited are reminded before a deadline, and overdue after it', async () => {
    const { mill, shop } = await flourChain(server, 'LOCAL_PLAN', {
      settings: {
        deadlines: [
          { stage: 'LOCAL_PLAN', hours: 8 / 3600 },
          { stage: 'NEGOTIATION', hours: 1 },
        ],
      },
    });
    await mill.planAlone();
    await vi.waitFor(async () => expect(await shop.inCycle('exceptions', 'kind')).toEqual([{ kind: 'OVERDUE' }]), {
      timeout: 30_000,
      interval: 500,
    });
    expect((await news(shop)).match(/Reminder/g)).toHaveLength(1);
    expect(await news(mill)).not.toMatch(/Reminder|deadline/);
    expect(await mill.stage()).toBe('LOCAL_PLAN');
  });
});
