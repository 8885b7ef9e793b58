import { describe, expect, test } from 'vitest';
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
