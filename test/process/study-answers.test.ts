import { beforeAll, expect, test } from 'vitest';
import { flourChain } from '../support/flour.js';
import { useServer } from '../support/server.js';
import { createStudy, ENDLESS, ended, RISK, solveStudy, TENDER } from '../support/studies.js';

const server = useServer();
let shop;
beforeAll(async () => void ({ shop } = await flourChain(server, 'LOCAL_PLAN')));

const RUNS = 'revision solve { id status } solved { id revision case result }';
const read = (id, fields = RUNS) => shop.call('study', { id }, fields);
const save = async (studyId, document) =>
  shop.call('saveStudy', { studyId, revision: (await read(studyId)).revision, case: document });

test('the last answer outlasts a failure, and gives way to the next answer', async () => {
  const id = await createStudy(shop, TENDER);
  await solveStudy(shop, id);
  await save(id, { ...TENDER, offers: [] });
  await solveStudy(shop, id);
  expect(await read(id)).toMatchObject({
    revision: 2,
    solve: { status: 'FAILED' },
    solved: { revision: 1, result: { objective: 720 } },
  });
  // North is limited in the second period alone: 270 units at 2, and 30 at 3.
  await save(id, { ...TENDER, suppliers: [{ id: 'north', capacity: [null, 70, null] }, { id: 'south' }] });
  await solveStudy(shop, id);
  const { solve, solved } = await read(id);
  expect(solved).toMatchObject({ id: solve.id, revision: 3, result: { objective: 630 } });
});

test('a cancelled sweep keeps the last one', async () => {
  const id = await createStudy(shop, RISK);
  await shop.call('sweepStudy', { studyId: id, range: { field: 'lossCost', from: 30, to: 90 } });
  await ended(shop, id, 'sweep');
  await save(id, { ...RISK, demand: 100_000, suppliers: ENDLESS });
  await shop.call('sweepStudy', { studyId: id, range: { field: 'lossCost', from: 40, to: 80 } });
  await shop.call('cancelStudy', { studyId: id });
  expect(await read(id, 'sweep { status } swept { revision sweep { from } }')).toEqual({
    sweep: { status: 'CANCELLED' },
    swept: { revision: 1, sweep: { from: 30 } },
  });
});

test('a corrected name or currency keeps the answer current, but revives no old one', async () => {
  const id = await createStudy(shop, RISK);
  await solveStudy(shop, id);
  await save(id, { ...RISK, name: 'Resins', currency: 'EUR' });
  expect((await read(id)).solved).toMatchObject({ revision: 2, case: { name: 'Resins', currency: 'EUR' } });
  await save(id, { ...RISK, demand: 5 });
  await save(id, { ...RISK, demand: 5, name: 'Again' });
  expect(await read(id)).toMatchObject({ revision: 4, solved: { revision: 2, case: { demand: 100 } } });
});

test('adopting is refused for another answer or other data than was read', async () => {
  const studyId = await createStudy(shop, { ...RISK, currency: undefined });
  const [first, second] = [await solveStudy(shop, studyId), await solveStudy(shop, studyId)];
  const { id: datasetId, revision } = await shop.dataset();
  const given = { studyId, datasetId, name: 'Adopted', item: 'F50', runId: second.id, revision };
  expect(await shop.refused('adoptStudy', { ...given, runId: first.id })).toMatchObject({ code: 'STALE' });
  await shop.enter({ items: [{ id: 'salt' }] });
  expect(await shop.refused('adoptStudy', given)).toMatchObject({ code: 'STALE' });
  expect(await shop.list('datasets', { chainId: shop.chainId }, 'id')).toHaveLength(1);
  expect(await shop.call('adoptStudy', { ...given, revision: revision + 1 }, 'name')).toEqual({ name: 'Adopted' });
});

test('a request that is sent twice makes one alternative', async () => {
  const studyId = await createStudy(shop, { ...RISK, currency: undefined });
  await solveStudy(shop, studyId);
  const { id: datasetId, revision } = await shop.dataset();
  const adoption = { studyId, datasetId, revision, name: 'Once', item: 'F50', requestId: 'adopt' };
  const copy = { chainId: shop.chainId, name: 'Once', requestId: 'copy' };
  for (const [step, given] of Object.entries({ adoptStudy: adoption, createDataset: copy })) {
    const send = () => shop.call(step, given, 'id');
    const [first, second] = await Promise.all([send(), send()]);
    await shop.enter({ items: [{ id: step }] });
    expect([second, await send()]).toEqual([first, first]);
    expect(await shop.refused(step, { ...given, name: 'Other' })).toMatchObject({ code: 'STALE' });
  }
  const datasets = await shop.list('datasets', { chainId: shop.chainId }, 'name');
  expect(datasets.filter(({ name }) => name === 'Once')).toHaveLength(2);
});

test('a request that is sent twice makes one study', async () => {
  const send = () => shop.call('createStudy', { case: { ...RISK, name: 'Once' }, requestId: 'once' }, 'id');
  const [first, second] = await Promise.all([send(), send()]);
  expect(second).toEqual(first);
});

test('a share above 100% is answered in per cent, with its row and field', async () => {
  const suppliers = [{ id: 'A' }, { id: 'B', failureProbability: 1.5 }];
  const { problems } = await shop.refused('createStudy', { case: { ...RISK, suppliers } });
  expect(problems.map(({ message }) => message)).toEqual([
    'Suppliers, row 2, field Failure probability: This is 150%, and a share is at most 100%. For five per cent, write 5% or 0.05.',
  ]);
});
