import fs from 'node:fs';
import { expect, test } from 'vitest';
import { asChanges, Firm, runTo, signUp, tokenOf } from '../support/firm.js';
import { csv, Import } from '../support/imports.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';

const server = useServer();
const BAKERY = ['invoices', 'items', 'existencias', 'recipes'].map((name) =>
  csv(`${name}.csv`, fs.readFileSync(`examples/invented-bakery/${name}.csv`)),
);
const PREVIEW = `revision problems { sheet cell message } settings { currency periodUnit startPeriod horizon }
  layouts { layout sheets table } gaps { key question } tables { table kept rows { key name } }`;

async function drop(firm, ...files) {
  await firm.call('addStartFiles', { importId: (await Import.ofSales(firm, ...files)).importId });
  return firm.call('startPreview', {}, PREVIEW);
}

test.runIf(IS_LONG)(
  'a start survives its bad days, and its chain then goes through the ordinary cycle',
  async () => {
    const [baker, mill] = [await Firm.found(server, 'BAKERY'), await Firm.found(server, 'MILL')];
    const bad = await drop(
      baker,
      ...BAKERY.slice(0, 3),
      csv('recipes.csv', 'Parent,Component,Qty\nBREAD,FLOUR,half\n'),
    );
    expect(bad.problems).toEqual([{ sheet: 'recipes.csv', cell: 'C2', message: 'Quantity: "half" is not a number.' }]);
    expect((await baker.refused('saveStart', { revision: bad.revision })).message).toContain('recipes.csv, cell C2');

    const mended = await drop(baker, BAKERY[3]);
    expect(mended).toMatchObject({
      problems: [],
      settings: { currency: 'EUR', periodUnit: 'MONTH', startPeriod: '2027-01', horizon: 6 },
    });
    expect(await mill.call('guidedStart')).toBeNull();
    expect((await mill.refused('startPreview')).code).toBe('NOT_FOUND');
    const theirs = await Import.ofSales(baker, BAKERY[0]);
    expect((await mill.refused('addStartFiles', { importId: theirs.importId })).code).toBe('NOT_FOUND');

    const planner = await signUp(server);
    const invitation = await baker.call('inviteColleague', { email: planner.email, roles: ['PLANNER'] }, 'link');
    await planner.call('joinCompany', { token: tokenOf(invitation) });
    const answers = [{ key: mended.gaps.find(({ question }) => question.includes('keep stock')).key, value: 0 }];
    const { revision } = await planner.call('changeStart', { input: { answers } }, 'revision');
    expect((await planner.refused('saveStart', { revision })).message).toBe('This needs the role of admin or manager.');
    expect((await baker.refused('saveStart', { revision: mended.revision })).code).toBe('STALE');
    expect(await baker.list('chains', {}, 'id')).toEqual([]);
    expect(await server.sql('SELECT FROM "Sale"')).toEqual([]);

    const save = () => baker.call('saveStart', { revision }, 'cycleId files');
    const saved = [...(await Promise.all([save(), save()])), await save()];
    const chains = await baker.list('chains', {}, 'id currentCycle { id }');
    expect(chains).toHaveLength(1);
    const place = { chainId: chains[0].id, cycleId: chains[0].currentCycle.id };
    expect(saved).toEqual(Array(3).fill({ cycleId: place.cycleId, files: [] }));
    for (const firm of [baker, mill]) Object.assign(firm, place);

    await baker.step('startForecast');
    await expect
      .poll(async () => (await baker.step('forecast', {}, 'running')).running, { timeout: 30_000 })
      .toBe(false);
    const { id: datasetId, revision: ofData } = await baker.dataset();
    await baker.step('takeForecast', { datasetId, revision: ofData });
    const solve = () => baker.solve('startLocalSolve', { datasetId, requestId: 'first' });
    const [first, again] = [await solve(), await solve()];
    expect(again).toEqual(first);
    // As in the example's README, without its 14.25 for keeping stock.
    expect(await baker.call('plan', { id: first.plan.id }, 'profit')).toEqual({ profit: '12390.00' });
    expect((await baker.refused('approvePlan', { planId: first.plan.id })).code).toBe('NOT_NOW');

    const token = tokenOf(await baker.step('invitePartner', { email: mill.email }, 'link'));
    await mill.call('joinChain', { token, code: 'MILL' });
    expect(await mill.inCycle('plans', 'id')).toEqual([]);
    expect((await baker.refused('startLocalSolve', { cycleId: baker.cycleId, datasetId })).code).toBe('NOT_NOW');
    const flour = { id: 'FLOUR', unit: 'kg' };
    const lane = { seller: 'MILL', from: 'works', buyer: 'BAKERY', to: 'Obrador', item: 'FLOUR', price: 0.5 };
    await baker.revise('editDefinition', { changes: asChanges({ items: [flour], lanes: [lane] }) });
    await mill.enter({
      items: [flour],
      sites: [{ id: 'works' }],
      operations: [{ site: 'works', item: 'FLOUR', unitCost: 0.3 }],
    });
    await runTo([baker, mill], 'LOCAL_PLAN');
    expect((await baker.refused('approvePlan', { planId: first.plan.id })).code).toBe('STALE');
    await runTo([baker, mill], 'NEGOTIATION');
    // The 2,200 kg of flour now come from the mill, for 0.10 less.
    expect(await baker.cycle('baseline { profit }')).toEqual({ baseline: { profit: '12610.00' } });
  },
  60_000,
);
