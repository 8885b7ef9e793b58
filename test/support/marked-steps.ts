import { expect, vi } from 'vitest';
import { marked } from './marked-data.js';
import { shadowYearEnded } from './shadow.js';

/** Into an alternative, so that the plans stay as they are. Undoing it would name the cell that has changed since. */
export async function takeForecast(victim) {
  const copy = { chainId: victim.chainId, copyOf: (await victim.dataset()).id, name: 'SECRET alternative' };
  const { id, revision } = await victim.call('createDataset', copy, 'id revision');
  await victim.step('takeForecast', { datasetId: id, revision });
  const demands = [{ customer: 'SECRET-customer', item: 'SECRET-good', quantity: marked(14) }];
  await victim.enter({ demands }, await victim.call('dataset', { id }, 'id revision'));
}

/** The victim has a solved study, and has pooled it with a partner's. */
export async function buyTogether(server, victim, partner) {
  const solved = async (firm, name, price) => {
    const offers = [{ supplier: name, item: 'fuel', price }];
    const tables = { items: [{ id: 'fuel', demand: 10 }], suppliers: [{ id: name }], offers };
    const { id } = await firm.call(
      'createStudy',
      { case: { kind: 'procurement', name, periods: ['May'], ...tables } },
      'id',
    );
    await firm.call('solveStudy', { studyId: id });
    for await (const { solve } of firm.watch('studyChanged', { id }, 'solve { status }'))
      if (solve.status === 'DONE') return id;
  };
  const terms = { studyId: await solved(victim, 'SECRET supplier', marked(3)), name: 'Fuel', items: ['fuel'] };
  const [{ id: poolId }, studyId] = [await victim.step('openPool', terms, 'id'), await solved(partner, 'local', 5)];
  await partner.call('joinPool', { poolId, studyId });
  await partner.call('deleteStudy', { studyId });
  await victim.call('solvePool', { poolId });
  await vi.waitFor(
    async () => expect(await server.sql(`SELECT FROM "Pool" WHERE status = 'DONE'`)).toHaveLength(1),
    30_000,
  );
}

/** Its notes name the victim's markets. It then withdraws its leave, so that no probe sets another one running. */
export async function runShadowYear(victim, partners) {
  for (const firm of partners) await firm.step('allowShadowYears');
  const year = await victim.step('startShadowYear', { input: { length: 2 } }, 'id');
  expect(await shadowYearEnded(victim, year)).toEqual({ status: 'DONE', failure: null });
  await victim.step('withdrawShadowLeave');
}

/** The carrier cuts the victim's load and nobody else's. On its own route, the victim cuts none. */
export async function haul(victim, carrier) {
  const ordersOf = async (firm) => {
    const [{ line, period, loads }] = await firm.inCycle(
      'trips',
      'line { key } period loads { line { key partner } asked }',
    );
    return [{ lineKey: line.key, period }, loads];
  };
  const [[van, loads], [lorry]] = [await ordersOf(carrier), await ordersOf(victim)];
  expect(loads.map(({ line }) => line.partner).sort()).toEqual(['P', 'V']);
  const { line, asked } = loads.find((load) => load.line.partner === 'V');
  expect(asked).toBeCloseTo(35.0082641, 9);
  await carrier.step('confirmTrips', {
    trips: [{ ...van, loads: [{ lineKey: line.key, size: 30.0082641 }], reason: 'HIDDEN-IN cut' }],
  });
  await victim.step('reportUncollected', { load: { lineKey: line.key, period: van.period, reason: 'HIDDEN-IN late' } });
  for (const name of ['confirmTrips', 'recordTrips'])
    await victim.step(name, { trips: [{ ...lorry, reason: 'SECRET trip' }] });
}

/** The victim has signed a separate deal with each of these. They are written here, since this chain's plan does not divide. */
export async function signDeals(server, victim, partners) {
  for (const [i, partner] of partners.entries()) {
    const [{ id: dealId }] = await server.sql(
      `INSERT INTO "SeparateDeal" VALUES (gen_random_uuid(), $1, $2, 10, $3, '{}', '{}') RETURNING id`,
      ...[victim.cycleId, 101 + i, [victim.companyId, partner.companyId]],
    );
    const sentences = [
      [partner, partner.code === 'C' ? 'HIDDEN-IN lane' : 'HIDDEN-OUT lane'],
      [victim, 'SECRET lanes'],
    ];
    for (const [{ companyId }, en] of sentences)
      await server.sql(`INSERT INTO "DealPart" VALUES ($1, $2, $3, '[]', 5, 0, 5, 0, 0)`, dealId, companyId, {
        en,
        es: en,
      });
    await victim.call('answerDeal', { dealId, answer: 'SIGNED' });
  }
}
