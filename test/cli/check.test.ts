import fs from 'node:fs';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { chainplan } from '../support/command.js';
import { temporaryFolder } from '../support/server.js';

const folder = temporaryFolder();
afterAll(() => fs.rmSync(folder, { recursive: true }));

test('check names what is silly in a case, and solve warns of it without changing its JSON', async () => {
  const file = path.join(folder, 'shop.json');
  const [at, market] = [
    { site: 'shop', item: 'tea' },
    { customer: 'town', item: 'tea' },
  ];
  const shop = {
    kind: 'chain',
    currency: 'EUR',
    periods: ['1'],
    companies: [{ id: 'A' }],
    sites: [{ id: 'shop', company: 'A' }],
    items: [{ id: 'tea' }],
    purchases: [{ ...at, unitCost: 5 }],
    demands: [{ ...market, quantity: 10 }],
    outlets: [{ ...at, ...market, price: 4 }],
  };
  fs.writeFileSync(file, JSON.stringify(shop));
  const [spanish, json, solved, parsed, missing] = await Promise.all([
    chainplan('check', file, '--language', 'es'),
    chainplan('check', file, '--json'),
    chainplan('solve', file),
    chainplan('solve', file, '--json'),
    chainplan('check', path.join(folder, 'none.json')),
  ]);
  expect(spanish.stdout).toContain('outlets, fila 1, campo price: "tea" para "town": el precio es 4');
  expect(JSON.parse(json.stdout).doubts).toMatchObject([{ kind: 'underCost', amount: 40, places: [{ row: 1 }] }]);
  expect(solved.stderr).toContain('Warning: A price under cost. An estimated 40\u00a0EUR of revenue is dropped.');
  expect([parsed.stderr, JSON.parse(parsed.stdout).warnings]).toEqual(['', []]);
  expect([json.status, solved.status, missing.status]).toEqual([0, 0, 2]);
});
