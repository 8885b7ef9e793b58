import { describe, expect, test, vi } from 'vitest';
import { Client } from '../support/client.js';
import { asChanges, convene, FINISH, Firm, runTo, signUp, tokenOf } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { csv, Import } from '../support/imports.js';
import { contentsOf } from '../support/probe.js';
import { launchForTest, useServer } from '../support/server.js';

const server = useServer();
const LANE = { seller: 'M', from: 'works', buyer: 'S', to: 'store', item: 'flour', price: 200 };
const PRICE = 'Lanes, flour, Mill (works) → Shop (store): Price';
const MARKET = {
  customer: 'town',
  item: 'flour',
  shortageCost: 3,
  shares: ['M', 'S'].map((member) => ({ member, share: 1 })),
};

const setLane = (firm, lane) =>
  firm.revise('editDefinition', { changes: asChanges({ lanes: [{ ...LANE, ...lane }] }) });
const news = async (firm) => (await firm.list('notifications', {}, 'message'))[0].message;
const signed = async (firm) => (await firm.cycle('members { signed }')).members.map((each) => each.signed);
const invite = async (firm, email = 'new@example.com') => tokenOf(await firm.step('invitePartner', { email }, 'link'));

async function lastRevision(firm) {
  const [{ changes, ...rest }] = await firm.inCycle('definitionRevisions', 'actor isMine changes { summary }');
  return { ...rest, changes: changes.map(({ summary }) => summary) };
}

async function withThird() {
  const chain = await flourChain(server);
  const third = Object.assign(await Firm.found(server, 'T', 'Third'), { cycleId: chain.mill.cycleId });
  await third.call('joinChain', { token: await invite(chain.mill, third.email), code: 'T' });
  return { ...chain, third };
}

async function colleagueOf(firm, roles) {
  const person = await signUp(server);
  await person.call('joinCompany', {
    token: tokenOf(await firm.call('inviteColleague', { email: person.email, roles }, 'link')),
  });
  return person;
}

describe('a change to the definition', () => {
  test('is told from what to what, to those who may see it and to no others', async () => {
    const { mill, shop, third } = await withThird();
    const admin = await colleagueOf(shop, ['ADMIN']);
    await third.revise('signDefinition');
    await setLane(mill, { price: 260.25 });
    const changes = [`${PRICE}: from 200 to 260.25`];
    expect(await lastRevision(shop)).toEqual({ actor: 'Mill', isMine: false, changes });
    expect(await lastRevision(mill)).toEqual({ actor: 'Mill founder', isMine: true, changes });
    expect(await lastRevision(third)).toEqual({ actor: 'Mill', isMine: false, changes: [] });
    expect(await news(shop)).toBe(`Chain: Mill has changed the definition. ${changes[0]}.`);
    expect(await news(admin)).toBe('Chain: Mill has changed the definition.');
    expect(await news(third)).toMatch(/signature again. None of the terms that your company sees has changed.$/);
    const [entry] = await shop.list('auditTrail', {}, 'actor changes { subject before after }');
    expect(entry).toEqual({ actor: 'Mill', changes: [{ subject: PRICE, before: '200', after: '260.25' }] });

    const file = csv('lanes.csv', 'seller,from,buyer,to,item,price\nM,works,S,store,flour,275');
    await (await Import.ofDefinition(shop, file)).apply();
    expect(await news(mill)).toContain(`Shop has changed the definition. ${PRICE}: from 260.25 to 275.`);

    await mill.revise('shareMarket', { input: MARKET });
    await shop.revise('shareMarket', { input: { ...MARKET, shortageCost: 4 } });
    expect((await lastRevision(mill)).changes).toEqual(['Shared market town, flour: Shortage cost: from 3 to 4']);
    expect((await lastRevision(third)).changes).toEqual([]);

    await shop.revise('changeSettings', { input: { shortfallRate: 0.07, sharingRule: 'EQUAL' } });
    expect((await lastRevision(third)).changes).toEqual([
      'Sharing rule: from By contribution (Shapley) to Equal parts',
      'Charge for short deliveries: from 20% to 7%',
    ]);

    await shop.step('leaveChain');
    expect((await lastRevision(mill)).changes).toContain(`${PRICE}: no longer 275`);
    expect((await lastRevision(third)).changes).toEqual(['Member: no longer Shop']);
  });

  test('by period is told for each period in which another figure holds', async () => {
    const { mill, shop } = await flourChain(server);
    const told = async (lane) => {
      await setLane(mill, lane);
      return (await lastRevision(shop)).changes.map((line) => line.split('(store): ')[1]);
    };
    const dearer = (month) => `Price 2027-0${month}: from 200 to 900`;
    expect(await told({ price: { '2027-01': 200, '2027-02': 900 } })).toEqual([2, 3].map(dearer));
    expect(await told({ price: { '2027-03': 900 } })).toEqual([dearer(1)]);
    const capacity = { '2027-01': null, '2027-02': 4, '2027-03': null };
    expect(await told({ price: 900, capacity })).toEqual(['Capacity 2027-02: 4']);
  });

  test('that changes nothing voids no signature, and one that only lifts a limit does', async () => {
    const { mill, shop } = await flourChain(server);
    await setLane(mill, { capacity: { '2027-01': 5 } });
    await mill.revise('shareMarket', { input: MARKET });
    await shop.revise('signDefinition');
    const before = await mill.cycle('revision');
    await setLane(mill, { capacity: { '2027-01': 5 } });
    await mill.revise('shareMarket', { input: { ...MARKET, shares: MARKET.shares.toReversed() } });
    await mill.revise('changeSettings', {
      input: await mill.cycle('horizon shortfallRate band deadlines { stage hours }'),
    });
    expect([await mill.cycle('revision'), await signed(mill)]).toEqual([before, [false, true]]);
    await setLane(mill, { capacity: { '2027-01': 5, '2027-02': null } });
    expect(await signed(mill)).toEqual([false, false]);
    expect(await shop.step('definitionReview', {}, 'signedRevision')).toEqual({ signedRevision: before.revision });
  });
});

test('the review names what is missing and what has no price, and the API still takes a signature', async () => {
  const firms = [await Firm.found(server, 'M', 'Mill'), await Firm.found(server, 'S', 'Shop')];
  const [mill] = firms;
  const review = () => mill.step('definitionReview', {}, 'gaps warnings');
  await convene(firms);
  expect((await review()).gaps).toEqual([expect.stringMatching(/no items/), expect.stringMatching(/no lanes/)]);
  await mill.revise('signDefinition');
  await mill.revise('editDefinition', { changes: asChanges({ items: [{ id: 'flour' }] }) });
  await setLane(mill, { price: null });
  expect(await review()).toEqual({ gaps: [], warnings: [expect.stringMatching(/^flour from Mill .* pays nothing/)] });
  await setLane(mill, { price: { '2026-11': 9, '2027-02': 0, '2027-03': 9 } });
  expect((await review()).warnings).toEqual([expect.stringMatching(/no price in 2027-02\.$/)]);
});

describe('an invitation', () => {
  test('leaves those who have not signed awaited, and can be declined', async () => {
    const { mill, shop, firms } = await flourChain(server);
    const token = await invite(mill);
    expect((await shop.cycle('members { isAwaited }')).members).toEqual([{ isAwaited: true }, { isAwaited: true }]);
    await FINISH.DEFINITION(firms);
    expect((await shop.cycle('members { isAwaited }')).members).toEqual([{ isAwaited: true }, { isAwaited: false }]);
    const visitor = new Client(server.url);
    await visitor.call('declineInvitation', { token });
    expect(await mill.stage()).toBe('LOCAL_PLAN');
    const told = async (firm) => JSON.stringify(await firm.list('notifications', {}, 'message'));
    expect(await told(mill)).toContain('new@example.com has declined');
    expect(await told(shop)).not.toContain('new@example.com');
    expect(await visitor.refused('declineInvitation', { token })).toMatchObject({ code: 'BAD_INPUT' });
  });

  test('stops holding up the cycle when it expires, also one from before the server started', async () => {
    const { mill, firms } = await flourChain(server);
    await invite(mill);
    await FINISH.DEFINITION(firms);
    const [{ id, expiresAt }] = await mill.list('invitations', {}, 'id expiresAt');
    const jobs = await server.sql('SELECT run_at FROM graphile_worker.jobs WHERE key = $1', `invitation:${id}`);
    expect(jobs).toEqual([{ run_at: new Date(expiresAt) }]);
    await server.sql(`UPDATE "Invitation" SET "expiresAt" = now() WHERE id = $1`, id);
    await launchForTest({ databaseUrl: server.databaseUrl });
    await vi.waitFor(async () => expect(await mill.stage()).toBe('LOCAL_PLAN'), 20_000);
    expect(JSON.stringify(await mill.list('notifications', {}, 'message'))).toContain('has expired');
  });
});

test('a removed company opens and exports its own data, and sees nothing more of the chain', async () => {
  const { mill, shop } = await flourChain(server);
  await mill.step('removeMember', { code: 'S' });
  await mill.step('correctChain', { input: { name: 'Later name' } });
  expect(await news(shop)).toMatch(/no longer a member/);
  expect(await shop.list('chains', {}, 'id')).toEqual([]);
  expect(await shop.refused('definitionRevisions', { cycleId: shop.cycleId })).toMatchObject({ code: 'NOT_FOUND' });
  expect(await mill.list('keptDatasets', {}, 'id')).toEqual([]);
  const [{ id, ...kept }] = await shop.list('keptDatasets', {}, 'id name chainName currency');
  expect(kept).toEqual({ name: 'Main', chainName: 'Chain', currency: 'EUR' });
  const files = contentsOf(Buffer.from((await shop.call('exportCompany', {}, 'base64')).base64, 'base64'));
  expect(JSON.stringify(files[`data/${id}.xlsx`])).toContain('farms');
  expect(JSON.stringify(files)).not.toContain('Later name');
});

test('a company and a chain are made once, however often the request comes', async () => {
  const person = await signUp(server);
  const twice = async (name, args) => {
    const send = () => person.call(name, { ...args, requestId: name }, 'id');
    return new Set([...(await Promise.all([send(), send()])), await send()].map(({ id }) => id)).size;
  };
  expect(await twice('createCompany', { name: 'Mill' })).toBe(1);
  expect(await twice('createChain', { input: { name: 'Flour', currency: 'EUR', startPeriod: '2027-01' } })).toBe(1);
  expect(await person.list('chains', {}, 'name')).toEqual([{ name: 'Flour' }]);
});

test('two changes of roles at once both count', async () => {
  const { mill } = await flourChain(server);
  await colleagueOf(mill, ['MANAGER', 'PLANNER']);
  const colleague = async () =>
    (await mill.list('colleagues', {}, 'id roles')).find(({ roles }) => !roles.includes('ADMIN'));
  const colleagueId = (await colleague()).id;
  await Promise.all([
    mill.call('changeRoles', { colleagueId, give: [], take: ['MANAGER'] }),
    mill.call('changeRoles', { colleagueId, give: ['VIEWER'], take: [] }),
  ]);
  expect((await colleague()).roles).toEqual(['PLANNER', 'VIEWER']);
  const all = { colleagueId, give: [], take: ['PLANNER', 'VIEWER'] };
  expect(await mill.refused('changeRoles', all)).toMatchObject({ code: 'BAD_INPUT' });
});

test('names and the currency can be corrected, but signed money keeps its meaning', async () => {
  const { mill, shop, firms } = await flourChain(server);
  const correct = (input, firm = mill) => firm.step('correctChain', { input });
  await shop.revise('signDefinition');
  await expect(correct({ name: 'Mine' }, shop)).rejects.toMatchObject({ code: 'FORBIDDEN' });
  await correct({ name: 'Flour' });
  await mill.call('renameCompany', { name: 'Mill Ltd' });
  expect(await news(shop)).toBe('Flour: The member "Mill" is now called "Mill Ltd".');
  expect(await signed(mill)).toEqual([false, true]);
  await correct({ currency: 'UDS' });
  expect(await signed(mill)).toEqual([false, false]);
  expect((await lastRevision(shop)).changes).toEqual(['Currency: from EUR to UDS']);

  await runTo(firms, 'EXECUTION');
  await expect(correct({ currency: 'USD' })).rejects.toMatchObject({ code: 'NOT_NOW' });
  await runTo(firms, 'CLOSED');
  await mill.moveToCurrentCycle();
  await correct({ currency: 'USD' });
  await expect(correct({ currency: 'EUR' })).rejects.toThrow('Settlements are signed in USD');
  await mill.call('renameCompany', { name: 'Mill plc' });
  const nameIn = async (firm) => (await firm.cycle('members { name }')).members[0].name;
  expect([await nameIn(shop), await nameIn(mill)]).toEqual(['Mill Ltd', 'Mill plc']);

  await mill.step('removeMember', { code: 'S' });
  const files = contentsOf(Buffer.from((await shop.call('exportCompany', {}, 'base64')).base64, 'base64'));
  expect(JSON.parse(files['records/cycles.json']).map(({ number }) => number)).toEqual([1]);
  expect(Object.keys(files)).toContain(`data/${(await shop.dataset()).id}.xlsx`);
});

test('lanes in days are rounded together, and each keeps its figure until its own days change', async () => {
  const firms = await Promise.all(['A', 'B', 'C'].map((code) => Firm.found(server, code)));
  const [a, b, c] = firms;
  await convene(firms, { periodUnit: 'WEEK', startPeriod: '2027-W09' });
  const agree = (seller, buyer, terms) => {
    const lanes = [{ seller: seller.code, from: 'x', buyer: buyer.code, to: 'x', item: 'box', ...terms }];
    return seller.revise('editDefinition', { changes: asChanges({ items: [{ id: 'box' }], lanes }) });
  };
  const { id } = await c.enter({ items: [{ id: 'box' }], sites: [{ id: 'x' }] });
  const seenByC = async () =>
    (await c.call('dataReview', { datasetId: id }, 'days { leadTimes { days periods } }')).days;

  await agree(a, b, { leadDays: 3 });
  await agree(b, c, { leadDays: 3 });
  expect(await seenByC()).toEqual({ leadTimes: [{ days: 3, periods: 1 }] });
  await agree(a, b, { leadDays: 0 });
  await agree(b, c, { leadDays: 3, price: 9 });
  expect(await seenByC()).toEqual({ leadTimes: [{ days: 3, periods: 1 }] });
  await agree(b, c, { leadDays: 2 });
  expect(await seenByC()).toEqual({ leadTimes: [{ days: 2, periods: 0 }] });
});
