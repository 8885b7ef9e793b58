import { describe, expect, test, vi } from 'vitest';
import { convene, FINISH, Firm, runTo, tokenOf } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { useServer } from '../support/server.js';

const server = useServer();
const news = async (firm) => (await firm.list('notifications', {}, 'message')).map(({ message }) => message).join('\n');

describe('definition', () => {
  test('a refusal says what is missing and who is awaited, in the language asked for', async () => {
    const { mill } = await flourChain(server);
    await mill.revise('signDefinition');
    expect(await mill.refused('publishPlan', { cycleId: mill.cycleId })).toEqual({
      code: 'NOT_NOW',
      message:
        'This belongs to the stage Exchange, and the cycle is at Definition. Every member has to sign the definition. Awaited: Shop.',
      awaited: [{ code: 'S', name: 'Shop' }],
    });
    mill.headers['accept-language'] = 'es-CO,es;q=0.9';
    expect((await mill.refused('publishPlan', { cycleId: mill.cycleId })).message).toContain('Se espera a: Shop.');
  });

  test('a change voids the signatures, and nobody signs a revision that they have not seen', async () => {
    const { mill, shop } = await flourChain(server);
    const { revision } = await mill.cycle('revision');
    await mill.revise('signDefinition');
    await shop.revise('changeSettings', { input: { sharingRule: 'WEIGHTS', weights: [{ member: 'S', weight: 3 }] } });
    expect((await mill.cycle('members { signed }')).members).toEqual([{ signed: false }, { signed: false }]);
    expect(await news(mill)).toContain('needs your signature again');
    expect(await mill.refused('signDefinition', { cycleId: mill.cycleId, revision })).toMatchObject({ code: 'STALE' });
    await runTo([mill, shop], 'NEGOTIATION');
    expect((await shop.cycle('proposal { gain outcome { share } }')).proposal).toEqual({
      gain: '360.00',
      outcome: { share: '270.00' },
    });
  });

  test('bad settings are all named, by path', async () => {
    const { mill } = await flourChain(server);
    const error = await mill
      .revise('changeSettings', {
        input: { startPeriod: '2027-W01', firmPeriods: 4, deadlines: [], weights: [{ member: 'X', weight: 1 }] },
      })
      .catch((error) => error);
    expect(error.problems.map(({ path }) => path.join('.'))).toEqual([
      'input.startPeriod',
      'input.firmPeriods',
      'input.deadlines',
      'input.weights.0.member',
    ]);
  });

  test("nobody changes others' lanes, or takes away an item that they use", async () => {
    const { mill } = await flourChain(server);
    const third = await Firm.found(server, 'T');
    await third.call('joinChain', {
      token: tokenOf(await mill.step('invitePartner', { email: third.email }, 'link')),
      code: 'T',
    });
    third.cycleId = mill.cycleId;
    const lane = { seller: 'M', from: 'works', buyer: 'S', to: 'store', item: 'flour' };
    await expect(third.revise('editDefinition', { changes: [{ table: 'LANES', remove: [lane] }] })).rejects.toThrow(
      "your own company's code",
    );
    await expect(third.revise('editDefinition', { changes: [{ table: 'ITEMS', replace: true }] })).rejects.toThrow(
      /^Other members' terms still use something that this removes.$/,
    );
    await third.revise('editDefinition', { changes: [{ table: 'LANES', replace: true }] });
    expect(await mill.inCycle('definitionRows', undefined, { table: 'LANES' })).toHaveLength(1);
  });

  test('it waits for an invited partner, until the invitation is withdrawn', async () => {
    const { mill, firms } = await flourChain(server);
    const { id } = await mill.step('invitePartner', { email: 'third@example.com' }, 'id');
    await FINISH.DEFINITION(firms);
    expect((await mill.cycle('need')).need).toContain('invited partner');
    await mill.call('revokeInvitation', { invitationId: id });
    expect(await mill.stage()).toBe('LOCAL_PLAN');
  });

  test('a company is in several chains, and leaves one between cycles only', async () => {
    const { mill, shop, firms } = await flourChain(server, 'NEGOTIATION');
    const { chainId, cycleId: first } = shop;
    expect(await shop.refused('leaveChain', { cycleId: first })).toMatchObject({ code: 'NOT_NOW' });
    await runTo(firms, 'CLOSED');
    await Promise.all(firms.map((firm) => firm.moveToCurrentCycle()));
    await shop.step('leaveChain');
    expect(await mill.inCycle('definitionRows', undefined, { table: 'LANES' })).toEqual([]);
    expect(await shop.refused('cycle', { id: mill.cycleId })).toMatchObject({ code: 'NOT_FOUND' });
    expect((await shop.call('cycle', { id: first }, 'settlement { net }')).settlement.net).toBe('140.00');

    const { id: copyOf } = await shop.dataset();
    await convene([shop, await Firm.found(server, 'N')], { name: 'Another' });
    const copy = await shop.call('createDataset', { chainId: shop.chainId, name: 'Copied', copyOf }, 'id');
    expect(await shop.list('dataRows', { datasetId: copy.id, table: 'OUTLETS' })).toHaveLength(2);
    expect(await shop.list('chains', {}, 'id')).toEqual([{ id: chainId }, { id: shop.chainId }]);
  });

  test('only the convener removes a member', async () => {
    const { mill, shop } = await flourChain(server);
    expect(await shop.refused('removeMember', { cycleId: shop.cycleId, code: 'M' })).toMatchObject({
      code: 'FORBIDDEN',
    });
    expect(await mill.step('removeMember', { code: 'S' }, 'need')).toEqual({
      need: 'A chain needs a partner. Invite one.',
    });
  });

  test('a chain can plan in weeks', async () => {
    const { mill, firms } = await flourChain(server, 'CLOSED', {
      input: { periodUnit: 'WEEK', startPeriod: '2026-W52', firmPeriods: 2 },
    });
    await Promise.all(firms.map((firm) => firm.moveToCurrentCycle()));
    expect((await mill.cycle('periods')).periods).toEqual(['2027-W01', '2027-W02', '2027-W03']);
  });
});

describe('data and the local plan', () => {
  test('a bad edit names every cell, and saves nothing', async () => {
    const { mill } = await flourChain(server);
    const before = await mill.dataset();
    const error = await mill
      .enter({
        sites: [{ id: 'depot' }],
        stocks: [
          { site: 'depot', item: 'flour' },
          { site: 'wokrs', item: 'flour', holdingCost: { '2027-01': -1 } },
        ],
      })
      .catch((error) => error);
    expect(error.problems).toEqual([
      {
        path: ['changes', 1, 'upsert', 1, 'holdingCost'],
        message: expect.stringContaining('In period 2027-01, -1 is negative'),
      },
      { path: ['changes', 1, 'upsert', 1, 'site'], message: expect.stringContaining('Did you mean "works"?') },
    ]);
    await expect(
      mill.call('editData', {
        datasetId: before.id,
        revision: before.revision,
        changes: [{ table: 'SITES', remove: [{ id: 'works' }] }],
      }),
    ).rejects.toThrow('Stocks, "works", "flour", Site: Unknown id');
    await expect(mill.enter({ sites: [{ id: 'a\0' }] })).rejects.toMatchObject({ code: 'BAD_INPUT' });
    expect(await mill.dataset()).toEqual(before);
    expect(await mill.list('dataRows', { datasetId: before.id, table: 'SITES' })).toEqual([{ id: 'works' }]);
  });

  test('rows come back as they were written, page by page', async () => {
    const { mill } = await flourChain(server);
    const items = [`Ñandú "S.A."`, `'); DROP TABLE "DataItems"; --`, '007', '__proto__', '<script>'].map((id) => ({
      id,
      size: 0.1 + 0.2,
    }));
    const { id: datasetId } = await mill.enter({ items });
    const rows = [];
    for (let page = { hasNextPage: true }; page.hasNextPage;) {
      const { nodes, pageInfo } = await mill.call(
        'dataRows',
        { datasetId, table: 'ITEMS', first: 2, after: page.endCursor },
        'nodes pageInfo { hasNextPage endCursor }',
      );
      rows.push(...nodes);
      page = pageInfo;
    }
    expect(rows).toHaveLength(6);
    expect(rows).toEqual(expect.arrayContaining(items));
  });

  test('alternatives are solved and compared, and the approved one goes on, frozen', async () => {
    const { mill, shop, firms } = await flourChain(server, 'LOCAL_PLAN');
    const main = await shop.dataset();
    const dearer = await shop.call(
      'createDataset',
      { chainId: shop.chainId, name: 'Dearer', copyOf: main.id },
      'id revision',
    );
    const edited = await shop.enter({ outlets: [{ site: 'store', customer: 'town', item: 'F50', price: 16 }] }, dearer);
    const [stale, chosen] = [
      await shop.solve('startLocalSolve', { datasetId: main.id }),
      await shop.solve('startLocalSolve', { datasetId: dearer.id }),
    ];
    expect(await shop.inCycle('plans', 'number datasetName profit')).toEqual([
      { number: 2, datasetName: 'Dearer', profit: '1800.00' },
      { number: 1, datasetName: 'Main', profit: '1500.00' },
    ]);

    await shop.enter({ sites: [{ id: 'annex' }] });
    expect(await shop.refused('approvePlan', { planId: stale.plan.id })).toMatchObject({ code: 'STALE' });
    await shop.call('approvePlan', { planId: chosen.plan.id });
    await shop.enter({ outlets: [{ site: 'store', customer: 'town', item: 'F50', price: 99 }] }, edited);
    await mill.planAlone();
    await runTo(firms, 'NEGOTIATION');
    expect((await shop.cycle('baseline { profit }')).baseline.profit).toBe('1800.00');
  });

  test('data that does not fit the definition is not solved', async () => {
    const { mill } = await flourChain(server, 'LOCAL_PLAN');
    const { id: datasetId } = await mill.call('createDataset', { chainId: mill.chainId, name: 'Empty' }, 'id');
    expect((await mill.call('dataReview', { datasetId }, 'problems { table }')).problems).toEqual([
      { table: 'SITES' },
      { table: 'ITEMS' },
    ]);
    expect((await mill.refused('startLocalSolve', { cycleId: mill.cycleId, datasetId })).message).toContain(
      'your site "works"',
    );
  });
});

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
    expect((await shop.ended(failed.id)).reasons).toContain(
      'town, Flour, 2027-01: 100 of a demand that must be met are not delivered.',
    );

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
      CREATE FUNCTION delay() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN NEW.run_at = now() + '1 hour'; RETURN NEW; END $$;
      CREATE TRIGGER delay BEFORE INSERT ON graphile_worker._private_jobs FOR EACH ROW EXECUTE FUNCTION delay()`);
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
    ['impossible', 500, 'No plan keeps these bounds', ['Flour: Mill (works) → store, 2027-01: this cannot be met.']],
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
