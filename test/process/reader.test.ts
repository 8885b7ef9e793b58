import { afterAll, beforeAll, expect, test } from 'vitest';
import { asCompany } from '../../apps/api/dist/platform/database/as-company.js';
import { openDatabase } from '../../apps/api/dist/platform/database/database.js';
import { readerFor } from '../../apps/api/dist/platform/database/reader.js';
import { newDatabase } from '../support/server.js';

const IDS = ['a', 'b', "c'; --\\"];
let db, stop;

beforeAll(async () => {
  ({ db, stop } = openDatabase(await newDatabase()));
  await db.company.createMany({ data: IDS.map((id) => ({ id, name: id })) });
  await db.user.create({
    data: { id: 'u', name: 'U', email: 'u', memberships: { create: IDS.map((companyId) => ({ companyId })) } },
  });
});
afterAll(() => stop());

test('reads at the same time each see their own company, with no filter and in what they include', async () => {
  const askers = Array.from({ length: 60 }, (_, i) => [...IDS, undefined][i % 4]);
  const read = () => db.user.findMany({ include: { memberships: { orderBy: { companyId: 'asc' } } } });
  const answers = await Promise.all(askers.map((id) => (id ? asCompany(id, read) : read())));
  expect(answers.map(([{ memberships }]) => memberships.map(({ companyId }) => companyId))).toEqual(
    askers.map((id) => (id ? [id] : IDS)),
  );
});

test("a read that fails leaves no connection with the company's role", async () => {
  await expect(asCompany('a', () => db.account.findMany())).rejects.toThrow('permission denied');
  expect(await Promise.all(Array.from({ length: 30 }, () => db.company.count()))).toEqual(Array(30).fill(3));
});

test('a read that would go past row-level security is refused', async () => {
  await expect(asCompany('a', () => db.$transaction((tx) => tx.company.findMany()))).rejects.toThrow('went past');
  await expect(readerFor(db, 'a').account.findMany()).rejects.toThrow('No company may read Account.');
});
