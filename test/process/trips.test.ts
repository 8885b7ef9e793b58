import fs from 'node:fs';
import { checkChainCase } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { chainOfCase } from '../support/chain-of-case.js';
import { besideProject } from '../support/command.js';
import { deliverAll, runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { freightChain } from '../support/freight.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';
import { close, JANUARY, linesOf, nextCycle, orderOf, send, settlementOf, ship } from '../support/steps.js';

const server = useServer();

const LOAD = 'planned asked confirmed dispatched missing reason line { key } history { id }';
const loadOf = async (shipper) => (await shipper.inCycle('loads', LOAD))[0];
const tripsOf = async (carrier, cycleId = carrier.cycleId) =>
  (
    await carrier.inCycle('trips', `planned confirmed ran needed line { key } loads { ${LOAD} } history { id }`, {
      cycleId,
    })
  )[0];

async function onTrips(carrier, name, input = {}, args = {}) {
  const { line } = await tripsOf(carrier, args.cycleId);
  return carrier.step(name, { trips: [{ lineKey: line.key, period: JANUARY, ...input }], ...args });
}

const freightOf = async (firm, cycleId = firm.cycleId) =>
  (await firm.inCycle('freight', 'shipperName size amount isCorrection', { cycleId })).map(
    ({ shipperName, size, amount, isCorrection }) => `${shipperName} ${size} ${amount}${isCorrection ? ' more' : ''}`,
  );

async function resultsOf(firm) {
  const { ownResults } = await firm.cycle(
    'ownResults { actualProfit correctedProfit indicators { name actual } view { statement { line total } } }',
  );
  return {
    ...ownResults,
    ...Object.fromEntries(ownResults.view.statement.map(({ line, total }) => [line, total])),
    ...Object.fromEntries(ownResults.indicators.map(({ name, actual }) => [name, actual])),
  };
}

test('a cut load and an empty room are settled, and a late dispatch corrects them after the signatures', async () => {
  const { mill, dairy, shop, wheels, firms } = await freightChain(server, 'EXECUTION');
  const first = wheels.cycleId;
  expect(await tripsOf(wheels)).toMatchObject({ planned: 1, confirmed: null, loads: [{ asked: 6 }, { asked: 4 }] });
  expect([await mill.inCycle('trips', 'planned'), await shop.inCycle('loads', 'planned')]).toEqual([[], []]);

  const { key: lineKey } = (await loadOf(mill)).line;
  await onTrips(wheels, 'confirmTrips', { loads: [{ lineKey, size: 3 }], reason: 'A smaller truck.' });
  expect(await loadOf(mill)).toMatchObject({ asked: 4, confirmed: 3, missing: 1, reason: 'A smaller truck.' });
  expect(await loadOf(dairy)).toMatchObject({ asked: 6, confirmed: 6, missing: 0, reason: null });
  const cuts = async (firm) =>
    (await firm.inCycle('exceptions', 'message')).filter(({ message }) => /carrier/.test(message));
  expect([(await cuts(mill))[0].message, await cuts(dairy)]).toEqual([
    expect.stringContaining('3 of your load of 4'),
    [],
  ]);

  // The dairy sends 2 t of its 6, which earns only the minimum charge.
  await ship(mill, await orderOf(mill), { quantity: 3 });
  await ship(dairy, await orderOf(dairy), { quantity: 2 });
  await expect(onTrips(wheels, 'confirmTrips', { trips: 0 })).rejects.toThrow('do not fit into so few trips');
  for (let i = 0; i < 2; i++) await onTrips(wheels, 'recordTrips', { trips: 2 }, { requestId: 'ran' });
  expect(await tripsOf(wheels)).toMatchObject({ ran: 2, needed: 1 });
  await expect(
    wheels.step('recordActuals', {
      actuals: [{ lineKey: (await tripsOf(wheels)).line.key, period: JANUARY, quantity: 1 }],
    }),
  ).rejects.toThrow('its trips are orders');
  await deliverAll(firms);
  const [sale] = (await shop.lines('agreedPlan', 'SALE')).filter(({ item }) => item === 'cheese');
  await shop.step('recordActuals', { actuals: [{ lineKey: sale.key, period: JANUARY, quantity: 2 }] });
  await runTo(firms, 'PERFORMANCE');

  expect(await Promise.all([wheels, mill, shop].map((firm) => freightOf(firm)))).toEqual([
    ['Dairy 2 50.00', 'Mill 3 60.00'],
    ['Mill 3 60.00'],
    [],
  ]);
  expect(await resultsOf(mill)).toMatchObject({ FREIGHT_PAID: '-60.00' });
  expect(await resultsOf(wheels)).toMatchObject({
    ...{ FREIGHT_EARNED: '110.00', TRIPS: '-200.00', actualProfit: '-90.00' },
    ...{ FILL_RATE: 0.9, ON_TIME_IN_FULL: null, STOCK_TURNS: null },
  });
  // It pays the 20 of the tonne that it cut, and gets 20% of the 70 that the dairy's room would have earned.
  const ofCarriage = async (firm) => (await linesOf(firm)).filter((line) => /^(CARRIAGE|CORRECTION)/.test(line)).sort();
  expect(await ofCarriage(wheels)).toEqual(['CARRIAGE -20.00', 'CARRIAGE 14.00']);
  expect(await linesOf(mill)).toEqual(expect.arrayContaining(['CARRIAGE 20.00', 'SHORTFALL -40.00']));
  if (!IS_LONG) return;

  // The mill's last tonne did leave in January, and only one trip ran.
  await nextCycle(firms);
  await send(mill, 'dispatchOrders', await orderOf(mill), { period: JANUARY });
  const { id: tripStepId } = (await tripsOf(wheels, first)).history.at(-1);
  await expect(mill.call('reverseTripStep', { tripStepId, reason: 'Mine.' })).rejects.toMatchObject({
    code: 'NOT_FOUND',
  });
  for (let i = 0; i < 2; i++) await wheels.call('reverseTripStep', { tripStepId, reason: 'Mistyped.' });
  await runTo(firms, 'PERFORMANCE');
  expect(await freightOf(mill, first)).toEqual(['Mill 3 60.00', 'Mill 1 20.00 more']);
  const bills = await wheels.inCycle('freight', 'amount');
  expect(await resultsOf(wheels)).toMatchObject({
    correctedProfit: '100.00',
    FREIGHT_EARNED: bills.reduce((sum, { amount }) => sum + Number(amount), 0).toFixed(2),
  });
  expect(await freightOf(wheels)).toContain('Mill 1 20.00 more');
  expect(await ofCarriage(wheels)).toContain('CORRECTION 20.00');
});

test.runIf(IS_LONG)('as planned and with nothing typed, every member gets its share', async () => {
  const { wheels, firms } = await freightChain(server, 'PERFORMANCE');
  expect(await resultsOf(wheels)).toMatchObject({ FREIGHT_EARNED: '200.00', TRIPS: '-100.00', FILL_RATE: 1 });
  for (const firm of firms) {
    const { share, actualGain } = await settlementOf(firm, 'share actualGain');
    expect(actualGain).toBe(share);
  }
});

test.runIf(IS_LONG)('a shipper reports a truck that never came, and the carrier disputes the charge', async () => {
  const { mill, dairy, wheels, firms } = await freightChain(server, 'EXECUTION');
  await onTrips(wheels, 'confirmTrips');
  const load = { lineKey: (await loadOf(mill)).line.key, period: JANUARY, reason: 'No truck.' };
  await expect(dairy.step('reportUncollected', { load })).rejects.toThrow('none of your loads');
  await expect(mill.step('reportUncollected', { load: { ...load, size: 5 } })).rejects.toThrow('Only 4 of this load');
  await mill.step('reportUncollected', { load });
  await ship(dairy, await orderOf(dairy));
  await onTrips(wheels, 'recordTrips', { trips: 0 });
  expect(await wheels.step('closingWarnings')).toEqual([
    expect.stringContaining('more trips (1) than are recorded (0)'),
  ]);
  await send(firms[2], 'receiveOrders', await orderOf(dairy));
  const [sale] = (await firms[2].lines('agreedPlan', 'SALE')).filter(({ item }) => item === 'flour');
  await firms[2].step('recordActuals', { actuals: [{ lineKey: sale.key, period: JANUARY, quantity: 0 }] });
  for (const firm of firms) await close(firm);
  const { lines } = await settlementOf(wheels, 'lines { id kind amount }');
  const charges = lines.filter(({ kind }) => kind === 'CARRIAGE');
  expect(charges).toMatchObject([{ amount: '-80.00' }]);
  await wheels.call('disputeLine', { lineId: charges[0].id, reason: 'The gate was shut.' });
  expect(await settlementOf(mill, 'disputed')).toEqual({ disputed: '80.00' });
  expect(await wheels.inCycle('exceptions', 'message')).toContainEqual({
    message: expect.stringContaining('more trips'),
  });
});

const CHANGE = 'id amount profit mustAccept promise { freight } moves { line { kind item } period before after }';
const changeOf = async (firm) => (await firm.inCycle('changes', CHANGE))[0];
const movesOf = ({ moves }) =>
  moves.flatMap(({ line, period, before, after }) => (period === JANUARY ? `${line.kind} ${before} ${after}` : []));

test('a rush order pays for a second trip, and its carrier is asked', async () => {
  const { mill, dairy, shop, wheels } = await freightChain(server, 'EXECUTION');
  await onTrips(wheels, 'confirmTrips');
  const { key } = (await shop.lines('agreedPlan', 'INBOUND')).find(({ item }) => item === 'flour');
  await shop.solve('priceChange', { wish: { kind: 'MORE', lineKeys: [key], period: JANUARY, quantity: 1 } });
  // The trip costs 100 and earns 20. The mill gains 100 − 20 on the tonne, and gives all of that.
  const { id: changeId, amount } = await changeOf(shop);
  expect(amount).toBe('0.00');
  for (const firm of [shop, mill]) await firm.call('acceptChange', { changeId });
  const asked = await changeOf(wheels);
  expect(asked).toMatchObject({ mustAccept: true, profit: '-80.00', amount: '80.00' });
  expect(movesOf(asked)).toEqual(['LOAD 4 5', 'TRIPS 1 2']);
  await wheels.call('acceptChange', { changeId });
  expect(await tripsOf(wheels)).toMatchObject({ planned: 2, confirmed: 2 });
  expect(await loadOf(mill)).toMatchObject({ planned: 5, asked: 5, confirmed: 5 });
  expect(await changeOf(dairy)).toBeUndefined();
});

test.runIf(IS_LONG)('a carrier whose trucks break down pays the price, and no charge for the loads', async () => {
  const { mill, shop, wheels, firms } = await freightChain(server, 'EXECUTION');
  await onTrips(wheels, 'confirmTrips', { trips: 0 });
  // Nobody can buy a trip that it has refused.
  const [{ key }] = await shop.lines('agreedPlan', 'INBOUND');
  await shop.solve('priceChange', { wish: { kind: 'MORE', lineKeys: [key], period: JANUARY, quantity: 1 } });
  expect(await shop.inCycle('changes', 'promise { granted }')).toEqual([{ promise: { granted: 0 } }]);
  const wish = { kind: 'BREAKDOWN', lineKeys: [(await tripsOf(wheels)).line.key], period: JANUARY, quantity: 0 };
  await expect(wheels.solve('priceChange', { wish: { ...wish, quantity: 0.5 } })).rejects.toThrow('whole number');
  expect(await wheels.solve('priceChange', { wish })).toMatchObject({ status: 'DONE' });
  const own = await changeOf(wheels);
  expect(movesOf(own)).toEqual(['LOAD 6 0', 'LOAD 4 0', 'TRIPS 1 0']);
  for (const firm of firms.toReversed()) await firm.call('acceptChange', { changeId: own.id });
  expect(await loadOf(mill)).toBeUndefined();
  await runTo(firms, 'PERFORMANCE');
  expect((await linesOf(wheels)).filter((line) => /^(CHANGE|CARRIAGE)/.test(line))).toEqual([`CHANGE ${own.amount}`]);
});

test.runIf(IS_LONG)(
  'a silent carrier is paid for what left, and for what turns out to have left once it is gone',
  async () => {
    const { mill, dairy, shop, wheels, firms } = await freightChain(server, 'EXECUTION');
    const { cycleId } = mill;
    await ship(mill, await orderOf(mill), { quantity: 3 });
    await deliverAll(firms);
    for (const firm of [mill, dairy, shop]) await close(firm);
    await server.sql(`UPDATE "Cycle" SET "graceHours" = 1, deadline = now() - interval '1 day' WHERE id = $1`, cycleId);
    await server.sql(`SELECT graphile_worker.add_job('checkDeadline', $1)`, { cycleId });
    await expect.poll(() => mill.stage(), { timeout: 30_000 }).toBe('PERFORMANCE');
    expect(await resultsOf(wheels)).toMatchObject({ FREIGHT_EARNED: '180.00', TRIPS: '-100.00' });

    const rest = [mill, dairy, shop];
    for (const firm of rest) await firm.step('signSettlement');
    for (const firm of rest) await firm.moveToCurrentCycle();
    await mill.step('removeMember', { code: 'W' });
    await send(mill, 'dispatchOrders', await orderOf(mill), { period: JANUARY });
    for (const [firm, item] of [
      [mill, 'flour'],
      [dairy, 'cheese'],
    ])
      await firm.enter({ outbound: [{ site: 'works', item, partner: 'S', partnerSite: 'store', forecast: 3 }] });
    await runTo(rest, 'EXECUTION');
    await send(shop, 'receiveOrders', await orderOf(shop, 'S/M/1/001'));
    await runTo(rest, 'PERFORMANCE');
    expect(await resultsOf(mill)).toMatchObject({ FREIGHT_PAID: '-20.00' });
    expect(await freightOf(wheels, cycleId)).toContain('Mill 1 20.00 more');
  },
);

const HAULAGE = besideProject('cases/haulage-1.json');

test.runIf(IS_LONG && HAULAGE)(
  'a shared case with a carrier earns what it planned, and rolls on',
  { timeout: 600_000 },
  async () => {
    const inWeeks = JSON.parse(fs.readFileSync(HAULAGE, 'utf8').replace(/"W(\d)"/g, '"2027-W1$1"'));
    const { firms } = await chainOfCase(server, checkChainCase(inWeeks), { sharingRule: 'EQUAL', band: 0.5 });
    await runTo(firms, 'EXECUTION');
    expect(await firms[0].solve('planRestAgain')).toMatchObject({ status: 'DONE' });
    for (const firm of firms) {
      const express = (await firm.lines('agreedPlan', 'INBOUND')).find(({ key }) => key.includes('express'));
      const wish = { kind: 'MORE', lineKeys: [express?.key], period: '2027-W11', quantity: 1 };
      if (express) expect(await firm.solve('priceChange', { wish })).toMatchObject({ status: 'DONE', failure: null });
    }
    await runTo(firms, 'PERFORMANCE');
    for (const firm of firms) {
      const { plannedProfit, actualProfit } = (await firm.cycle('ownResults { plannedProfit actualProfit }'))
        .ownResults;
      expect(Number(actualProfit), firm.code).toBeCloseTo(Number(plannedProfit), 1);
    }
    await nextCycle(firms, 'EXECUTION');
  },
);

test.runIf(IS_LONG)('a company with its own trucks types its trips as an actual, and corrects them later', async () => {
  const millData = {
    routes: [{ id: 'own', vehicleCapacity: 4, tripCost: 10 }],
    outbound: [{ site: 'works', item: 'flour', partner: 'S', partnerSite: 'store', forecast: 8, route: 'own' }],
  };
  const { mill, firms } = await flourChain(server, 'EXECUTION', { millData });
  const [{ cycleId }, [{ key }]] = [mill, await mill.lines('agreedPlan', 'TRIPS')];
  const trips = (quantity) => [{ lineKey: key, period: JANUARY, quantity }];
  expect(await mill.inCycle('trips', 'planned')).toEqual([]);
  await expect(mill.step('recordActuals', { actuals: trips(1.5) })).rejects.toThrow('whole number');
  await mill.step('recordActuals', { actuals: trips(1) });
  await deliverAll(firms);
  expect(await mill.step('closingWarnings')).toEqual([expect.stringContaining('than are recorded (1)')]);
  await runTo(firms, 'PERFORMANCE');
  expect(await resultsOf(mill)).toMatchObject({ TRIPS: '-10.00' });
  await mill.call('correctActuals', { cycleId, actuals: trips(3), reason: 'Two were forgotten.' });
  await nextCycle(firms, 'PERFORMANCE');
  expect(await resultsOf(mill)).toMatchObject({ correctedProfit: '-20.00' });
});
