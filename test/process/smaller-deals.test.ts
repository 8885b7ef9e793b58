import { expect, test } from 'vitest';
import { chainOfCase } from '../support/chain-of-case.js';
import { runTo } from '../support/firm.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';
import { THREE_BUYERS } from '../support/three-buyers.js';

const server = IS_LONG && useServer();

const CURVE = 'whyNot isStale curve { changes gain proven isDeal lanes { line { partner } baseline planned moved } }';
const PROPOSAL = 'proposal { number gain changedLanes mostChanges counteredBy outcome { share compensation } }';

test.runIf(IS_LONG)(
  'a chain takes a point of the curve, counters on it, and settles it',
  { timeout: 120_000 },
  async () => {
    const { firms, Maker, Shop, Kiosk, Stall } = await chainOfCase(server, THREE_BUYERS);
    await runTo(firms, 'NEGOTIATION');
    const proposal = async (firm = Maker) => (await firm.cycle(PROPOSAL)).proposal;
    const shares = () => Promise.all(firms.map(async (firm) => Number((await proposal(firm)).outcome.share)));
    const asking = async (firm, changes, requestId) => ({ proposalId: await firm.proposalId(), changes, requestId });
    const take = async (firm, changes) =>
      firm.ended((await firm.call('takeSmallerDeal', await asking(firm, changes), 'id')).id);
    expect(await proposal()).toMatchObject({ gain: '200.00', changedLanes: 2, mostChanges: null });
    await expect(take(Shop, 1)).rejects.toThrow('Look for smaller deals first.');

    // One search for all, whose lanes only their two ends see.
    const [one, other] = await Promise.all([Shop, Kiosk].map((firm) => firm.step('lookForSmallerDeals', {}, 'id')));
    expect(other).toEqual(one);
    expect(await Stall.ended(one.id)).toMatchObject({ status: 'DONE' });
    expect(await Stall.step('lookForSmallerDeals', {}, 'id')).toEqual(one);
    const ownLane = { line: { partner: 'Maker' }, baseline: 0, planned: 20, moved: 20 };
    expect((await Kiosk.step('smallerDeals', {}, CURVE)).curve).toEqual([
      { changes: 1, gain: '140.00', proven: true, isDeal: true, lanes: [] },
      { changes: 2, gain: '200.00', proven: true, isDeal: true, lanes: [ownLane] },
    ]);
    await expect(take(Shop, 7)).rejects.toThrow('no smaller deal with this number');
    await expect(take(Shop, null)).rejects.toThrow('That is the proposal already.');

    // A request that is sent twice counts once, and another member's is too late.
    await Stall.call('acceptProposal', { proposalId: await Stall.proposalId() });
    const request = await asking(Shop, 1, 'once');
    const [first, again] = await Promise.all([1, 2].map(() => Shop.call('takeSmallerDeal', request, 'id')));
    expect(again).toEqual(first);
    await expect(Kiosk.call('takeSmallerDeal', request, 'id')).rejects.toThrow(/Another counter|has replaced/);
    expect(await Shop.ended(first.id)).toMatchObject({ status: 'DONE', chainCost: '60.00', ownCost: '0.00' });
    expect(await proposal()).toMatchObject({ number: 2, gain: '140.00', mostChanges: 1, counteredBy: 'Shop' });
    expect(await shares()).toEqual([70, 70, 0, 0]);
    expect((await Stall.cycle('members { accepted }')).members).not.toContainEqual({ accepted: true });
    expect((await Kiosk.step('smallerDeals', {}, CURVE)).isStale).toBe(false);

    // Counters keep the limit and its proportions, and outdate the curve.
    const counter = async (firm, ...bounds) =>
      firm.solve('counterProposal', { proposalId: await firm.proposalId(), bounds });
    const lineKeyOf = async (firm) => (await firm.lines('proposal', 'INBOUND'))[0].key;
    await counter(Shop, { lineKey: await lineKeyOf(Shop), period: '2027-02', least: 4, most: 4 });
    const { gain } = await proposal();
    expect(await proposal()).toMatchObject({ number: 3, changedLanes: 1, mostChanges: 1 });
    expect(await shares()).toEqual([gain / 2, gain / 2, 0, 0]);
    expect((await counter(Kiosk, { lineKey: await lineKeyOf(Kiosk), period: '2027-01', least: 1 })).failure).toContain(
      'need more lanes',
    );
    expect(await Kiosk.step('smallerDeals', {}, CURVE)).toEqual({ whyNot: null, isStale: true, curve: [] });

    // The way back needs no curve, and keeps the bounds. So does the next search.
    await take(Kiosk, null);
    expect(await proposal()).toMatchObject({ number: 4, gain: (Number(gain) + 60).toFixed(2), mostChanges: null });
    await expect(take(Shop, 1)).rejects.toThrow('outdated');
    await Maker.solve('lookForSmallerDeals');
    await take(Maker, 1);
    expect(await proposal()).toMatchObject({ number: 5, gain, mostChanges: 1 });

    await runTo(firms, 'EXECUTION');
    expect((await Kiosk.orders()).filter(({ quantity }) => quantity > 0)).toEqual([]);
    await runTo(firms, 'PERFORMANCE');
    const payments = await server.sql(`SELECT "payerId", "payeeId" FROM "Payment" WHERE "cycleId" = $1`, Maker.cycleId);
    expect(payments).toEqual([{ payerId: Maker.companyId, payeeId: Shop.companyId }]);
  },
);
