import { companyTables } from '@chainplan/tables';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { SEEN_BY } from '../../apps/api/dist/platform/database/reader.js';
import { Client, ROOT_FIELDS } from '../support/client.js';
import { convene, FINISH, Firm } from '../support/firm.js';
import { IS_LONG } from '../support/long.js';
import { markChain } from '../support/marked-chain.js';
import { LANE_MARKERS, marked, MARKER, VICTIM_DATA } from '../support/marked-data.js';
import { haul, signDeals } from '../support/marked-steps.js';
import { ask, checkpoint, contentsOf, knownTo, probes, withoutEchoes } from '../support/probe.js';
import { useServer } from '../support/server.js';
import { base64Of, erpXml } from '../support/ubl.js';

const server = useServer();

const between = (seller, buyer) => ({ seller: { ids: [seller] }, buyer: { ids: [buyer] } });
const erpLine = (standardCode, value) => ({
  item: { standardCode },
  quantity: { value: `${value}` },
  dates: { start: '2027-01-01', end: '2027-01-31' },
});
/** On each lane, documents that one end, or neither, can apply. */
const DOCUMENTS = [
  ['C', 'V', 'ore'],
  ['V', 'P', 'good'],
].flatMap(([seller, buyer, item]) => [
  erpXml('Order', 'probe', [erpLine(item, 1)], between(seller, buyer)),
  erpXml('Forecast', 'probe', [erpLine(item, 1)], between(seller, buyer)),
  erpXml('OrderResponse', 'probe', [], { ...between(seller, buyer), code: 'AP', orders: [`${buyer}/${seller}/1/001`] }),
]);

let victim, firms, probers;
const [answered, turnedAway] = [new Set(), new Set()];
const TURNED_AWAY = ['UNAUTHENTICATED', 'FORBIDDEN', 'NOT_FOUND'];

beforeAll(async () => {
  const [convener, partner, outsider] = await Promise.all(['C', 'P', 'O'].map((code) => Firm.found(server, code)));
  victim = await Firm.found(server, 'V');
  firms = [convener, victim, partner];
  probers = { partner, convener, outsider, visitor: new Client(server.url) };
  await convene([outsider]);
  await convene(firms);
  await markChain(server, { convener, victim, partner });
});

/** Everything that an insider could know or guess of how to name things. */
async function known() {
  const { revision } = await victim.cycle('revision');
  const lineKeys = await server.sql(
    `SELECT DISTINCT ON (line ->> 'kind') line ->> 'key' AS key FROM "PlanView", jsonb_array_elements(view -> 'lines') AS line WHERE "companyId" = $1`,
    victim.companyId,
  );
  const values = {
    first: [50],
    revision: [revision],
    period: ['2027-01'],
    firstPeriod: ['2027-01'],
    lastPeriod: ['2027-02'],
    most: [1],
    order: ['probe', 'SECRET-order'],
    item: ['good', 'SECRET-ore', 'SECRET-good'],
    document: DOCUMENTS.map(base64Of),
    serviceLevel: [0.95],
    days: [30],
    need: ['suppliers'],
    email: ['probe@example.com'],
    lineKey: ['none', ...lineKeys.map(({ key }) => key)],
    lineKeys: ['none', ...lineKeys.map(({ key }) => key)],
  };
  return knownTo(server, values);
}

/** The victim's own money, as the API writes it. Amounts that a partner has too, such as a payment between them, are no secret. */
async function moneyOfVictim() {
  const rows = await server.sql(
    `SELECT profit::text AS amount FROM "PlanView" WHERE "companyId" = $1
     UNION SELECT outcome ->> 'final' FROM "PlanView" WHERE "companyId" = $1 AND outcome IS NOT NULL
     UNION SELECT view #>> '{own,final}' FROM "ShadowPart" WHERE "companyId" = $1
     UNION SELECT view #>> '{own,profit,alone}' FROM "ShadowPart" WHERE "companyId" = $1
     UNION SELECT "actualProfit"::text FROM "MemberResult" WHERE "companyId" = $1`,
    victim.companyId,
  );
  return rows.map(({ amount }) => `"${amount}"`);
}

const solvesEnd = () =>
  vi.waitFor(
    async () =>
      expect(await server.sql(`SELECT FROM graphile_worker.jobs WHERE task_identifier ILIKE '%solve'`)).toEqual([]),
    { timeout: 30_000, interval: 20 },
  );

/** Calls every field of these operations as each prober. After a mutation that took effect, it reads on, and then undoes it. */
async function findLeaks(operations, who = probers, { only } = {}) {
  const [facts, money, restore] = [await known(), await moneyOfVictim(), await checkpoint(server)];
  const aftermath = probes(['query'], facts).filter(
    ({ name, args }) => name === 'solves' && args.cycleId === victim.cycleId,
  );
  const leaks = new Set();
  for (const [role, client] of Object.entries(who)) {
    const markers = [
      MARKER,
      /secret@/,
      ...Object.entries(LANE_MARKERS).flatMap(([keptFrom, marker]) =>
        role === keptFrom || !(role in LANE_MARKERS) ? marker : [],
      ),
    ];
    const check = async (probe) => {
      const answer = await ask(client, probe);
      for (const { extensions, message } of answer.errors ?? []) {
        expect(
          ['UNAUTHENTICATED', 'FORBIDDEN', 'NOT_FOUND', 'BAD_INPUT', 'STALE', 'NOT_NOW', 'RATE_LIMITED'],
          `${probe.name}: ${message}`,
        ).toContain(extensions?.code);
      }
      const words = JSON.stringify({ ...answer, errors: withoutEchoes(answer.errors, probe) }, (name, value) =>
        name === 'base64' ? contentsOf(Buffer.from(value, 'base64')) : value,
      );
      if (markers.some((marker) => marker.test(words)) || money.some((amount) => words.includes(amount)))
        leaks.add(`${role}: ${probe.name}`);
      answered.add(probe.name);
      return answer;
    };
    const shut = new Set();
    for (const probe of probes(operations, facts).filter(({ name }) => [only ?? name].flat().includes(name))) {
      const [door, call] = [Object.values(probe.args)[0], probe.args].map((part) =>
        JSON.stringify([role, probe.name, part]),
      );
      // What was turned away at an earlier stage is asked once more for each id, and in all its forms only if that opens.
      if (operations !== READS && turnedAway.has(call) && shut.has(door)) continue;
      const cookies = new Map(client.cookies);
      const { data, errors } = await check(probe);
      if (TURNED_AWAY.includes(errors?.[0].extensions.code)) {
        shut.add(door);
        turnedAway.add(call);
      }
      if (probe.operation !== 'mutation' || !data) continue;
      if (data[probe.name]?.status) await solvesEnd().then(() => Promise.all(aftermath.map(check)));
      client.cookies = cookies;
      await restore();
    }
  }
  return [...leaks];
}

const OF_A_CARRIER = ['trips', 'loads', 'freight', 'cycle', 'changes', 'auditTrail', 'exceptions', 'notifications'];
const READS = ['query', 'subscription'];

test("every one of a company's tables holds a marker", () => {
  expect(Object.keys(VICTIM_DATA).sort()).toEqual(Object.keys(companyTables).sort());
});

/** What outsiders and visitors get does not depend on the stage, so they ask at the first and at the fullest. */
function askersAt(stage) {
  const { partner, convener, visitor } = probers;
  if (!IS_LONG) return { partner, visitor };
  return stage === 'DEFINITION' || stage === 'PERFORMANCE' ? probers : { partner, convener };
}

test.each(IS_LONG ? Object.keys(FINISH) : ['PERFORMANCE'])(
  'nothing leaks at the stage %s',
  { timeout: 300_000 },
  async (stage) => {
    for (let now; (now = await victim.stage()) !== stage; await FINISH[now](firms)) await actIn(now);
    await actIn(stage);
    expect(await findLeaks([...READS, 'mutation'], askersAt(stage))).toEqual([]);
    // In the long run, the carrier has asked everything already.
    if (!IS_LONG) expect(await findLeaks(READS, { convener: probers.convener }, { only: OF_A_CARRIER })).toEqual([]);
    await FINISH[stage](firms);
  },
);

/** The victim leaves markers wherever this stage lets it. */
async function actIn(stage) {
  if (stage === 'LOCAL_PLAN') await victim.solve('startLocalSolve', { datasetId: (await victim.dataset()).id });
  if (stage === 'NEGOTIATION') {
    const [making, lane] = await victim.lines('proposal', 'PRODUCTION, OUTBOUND');
    await victim.step('addComment', { text: 'SECRET remark', lineKey: making.key });
    await victim.step('addComment', { text: 'HIDDEN-OUT remark', lineKey: lane.key });
    for (const least of [1e6, marked(60)])
      await victim.solve('counterProposal', {
        proposalId: await victim.proposalId(),
        bounds: [{ lineKey: making.key, period: '2027-03', least }],
      });
    expect(await victim.solve('lookForSmallerDeals')).toMatchObject({ status: 'DONE' });
    const { curve } = await victim.step('smallerDeals', {}, 'curve { lanes { line { item } } }');
    expect(JSON.stringify(curve)).toMatch(MARKER);
    await signDeals(server, victim, [probers.convener, probers.partner]);
    const planId = await victim.proposalId();
    await victim.solve('analysePlan', { planId });
    const span = { firstPeriod: '2027-02', lastPeriod: '2027-03', shortfallPrice: marked(1) };
    expect(await victim.solve('suggestReservation', { planId, lineKey: lane.key, ...span })).toMatchObject({
      status: 'DONE',
    });
    await victim.solve('stressPlan', { planId, site: 'HIDDEN-IN' });
    await victim.solve('traceCustomerOrder', { planId, order: 'SECRET-order', item: 'SECRET-good' });
    await probers.partner.solve('traceCustomerOrder', { planId, order: 'probe', item: 'good' });
    const { proposal } = await probers.partner.cycle('proposal { shortages { causes { message } } }');
    expect(proposal.shortages[0].causes[0].message).toContain('Supply on your lane from V');
    // The partner asks for more than the victim can ship, and keeps the reasons.
    const bounds = [{ lineKey: lane.key, period: '2027-01', least: 50 }];
    expect((await probers.partner.solve('tryCounter', { proposalId: planId, bounds })).reasons).toContainEqual(
      expect.stringContaining('Supply on your lane from V'),
    );
    await victim.call('resolveException', {
      exceptionId: (await victim.inCycle('exceptions', 'id'))[0].id,
      note: 'SECRET note',
    });
  }
  if (stage === 'EXECUTION') {
    await victim.step('recordActuals', {
      actuals: [{ lineKey: (await victim.lines('agreedPlan', 'SALE'))[0].key, period: '2027-01', quantity: marked(2) }],
    });
    await victim.solve('planRestAgain');
    const orders = await victim.orders();
    const ordered = (partner) => orders.find(({ line }) => line.partner === partner).quantity;
    for (const xml of [
      erpXml('Forecast', 'SECRET-F', [erpLine('good', marked(13))], between('V', 'SECRET-customer')),
      erpXml('Order', 'SECRET-sale', [erpLine('good', ordered('P'))], between('V', 'P')),
      erpXml('Order', 'HIDDEN-IN-purchase', [erpLine('ore', ordered('C'))], between('C', 'V')),
    ])
      await victim.step('receiveDocument', { document: base64Of(xml), datasetId: (await victim.dataset()).id });
    // One promise that only the victim has seen, and a change and a reason that concern only the convener.
    const [bought, sold] = await victim.lines('agreedPlan', 'INBOUND, OUTBOUND');
    for (const [{ key }, quantity] of [
      [sold, marked(1)],
      [bought, 1],
    ])
      expect(
        await victim.solve('priceChange', { wish: { kind: 'LESS', lineKeys: [key], period: '2027-01', quantity } }),
      ).toMatchObject({ status: 'DONE' });
    await victim.call('acceptChange', { changeId: (await victim.inCycle('changes', 'id'))[0].id });
    const { id: orderId } = orders.find(({ line }) => line.partner === 'C');
    await victim.step('takeOrderStep', { step: { orderId, kind: 'CANCEL', reason: 'HIDDEN-IN reason' } });
    const { id: supplied } = orders.find(({ kind, line }) => kind === 'OUTSIDE_PURCHASE' && line.item === 'SECRET-dye');
    await victim.step('takeOrderStep', {
      step: { orderId: supplied, kind: 'LOSS', quantity: marked(1), reason: 'SECRET short' },
    });
    await haul(victim, probers.convener);
  }
  if (stage === 'PERFORMANCE') {
    const { settlement } = await victim.cycle('settlement { lines { id } }');
    await victim.call('disputeLine', { lineId: settlement.lines[0].id, reason: 'Too much.' });
  }
}

describe('the test itself', () => {
  const onEveryTable = async (action) => {
    for (const { name } of await server.sql(`SELECT tablename AS name FROM pg_policies`))
      await server.sql(`ALTER TABLE "${name}" ${action} ROW LEVEL SECURITY`);
  };

  async function leaksWithout({ policies, filters = [], only }) {
    if (policies) await onEveryTable('DISABLE');
    for (const model of filters) vi.spyOn(SEEN_BY, model).mockReturnValue({});
    const leaks = await findLeaks(READS, { partner: probers.partner }, { only });
    vi.restoreAllMocks();
    await onEveryTable('ENABLE');
    return leaks;
  }

  test('has called every field of the schema', () => {
    expect([...answered].sort()).toEqual(ROOT_FIELDS.map(({ field }) => field.name).sort());
  });

  test('finds the markers when it asks as their owner', async () => {
    const fields = [
      'actuals',
      'apiKeys',
      'auditTrail',
      'balances',
      'changes',
      'comments',
      'commitmentUse',
      'cycle',
      'cycleChanged',
      'dataRows',
      'definitionRows',
      'exceptions',
      'exportCompany',
      'exportData',
      'exportDefinition',
      'exportPlanData',
      'exportSales',
      'forecastDocuments',
      'forecastSeries',
      'freight',
      'importPreview',
      'imports',
      'invitations',
      'loads',
      'movements',
      'orderDocuments',
      'orders',
      'plan',
      'receivedDocuments',
      'safetyStocks',
      'salesEvents',
      'salesRows',
      'shadowYear',
      'shadowYears',
      'signOn',
      'soldItems',
      'pools',
      'smallerDeals',
      'solves',
      'studies',
      'study',
      'studyChanged',
      'trips',
      'caseFromData',
    ];
    expect(await findLeaks(READS, { victim })).toEqual(expect.arrayContaining(fields.map((name) => `victim: ${name}`)));
  });

  test('finds the markers when their owner undoes a take', async () => {
    expect(await findLeaks(['mutation'], { victim }, { only: 'undoForecastTake' })).toEqual([
      'victim: undoForecastTake',
    ]);
  });

  test.runIf(IS_LONG)("finds nothing with the resolvers' filters alone, or with row-level security alone", async () => {
    expect(await leaksWithout({ policies: true })).toEqual([]);
    expect(await leaksWithout({ filters: Object.keys(SEEN_BY) })).toEqual([]);
  });

  test.each([
    ['PlanView', 'cycle'],
    ['DealPart', 'cycle'],
    ['Comment', 'comments'],
    ['Term', 'definitionRows'],
    ['FreightLine', 'freight'],
    ['Sale', 'soldItems'],
    ['ReceivedDocument', 'receivedDocuments'],
  ])('fails when the guard of %s is taken out of both', async (model, field) => {
    expect(await leaksWithout({ policies: true, filters: [model], only: field })).toContain(`partner: ${field}`);
  });
});

test("an unknown id and someone else's get the same answer", async () => {
  const facts = await known();
  const own = new Set(
    (
      await server.sql(
        `SELECT jsonb_path_query(to_jsonb(t), '$.*') #>> '{}' AS id FROM (
    SELECT c.id AS a, c."chainId" AS b, d.id AS c, m.id AS d, m."userId" AS e, d."companyId" AS f, s.id AS g FROM "Dataset" d JOIN "Cycle" c USING ("chainId") JOIN "Membership" m USING ("companyId") JOIN "Session" s USING ("userId") WHERE d."companyId" = $1) t`,
        probers.outsider.companyId,
      )
    ).map(({ id }) => id),
  );
  const foreign = Object.fromEntries(
    Object.entries(facts.ids).map(([table, ids]) => [table, ids.filter((id) => !own.has(id))]),
  );
  const isForeign = new Set(Object.values(foreign).flat());
  const withIds = probes([...READS, 'mutation'], { ...facts, ids: foreign }).filter(({ args }) =>
    isForeign.has(Object.values(args)[0]),
  );
  expect(new Set(withIds.map(({ name }) => name)).size).toBeGreaterThan(40);
  const answers = new Map();
  for (const probe of withIds) {
    const unknown = { ...probe, args: { ...probe.args, [Object.keys(probe.args)[0]]: 'unknown' } };
    const key = JSON.stringify(unknown);
    if (!answers.has(key)) answers.set(key, await ask(probers.outsider, unknown));
    expect(await ask(probers.outsider, probe), probe.name).toEqual(answers.get(key));
  }
});
