import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { chainplan } from '../support/command.js';
import { temporaryFolder } from '../support/server.js';

test('collaborate --private prints the usual result, and the rounds', async () => {
  const file = path.join(temporaryFolder(), 'case.json');
  const chainCase = {
    kind: 'chain',
    periods: ['Jan'],
    companies: [{ id: 'mill' }, { id: 'shop' }],
    items: [{ id: 'flour' }],
    sites: ['mill', 'shop'].map((id) => ({ id, company: id })),
    operations: [{ site: 'mill', item: 'flour', unitCost: 100 }],
    lanes: [{ from: 'mill', to: 'shop', item: 'flour', price: 200 }],
    demands: [{ customer: 'farms', item: 'flour', quantity: 2 }],
    outlets: [{ site: 'shop', customer: 'farms', item: 'flour', price: 160 }],
  };
  fs.writeFileSync(file, JSON.stringify(chainCase));
  const { status, stdout } = await chainplan('collaborate', file, '--private');
  fs.rmSync(path.dirname(file), { recursive: true });
  expect(status).toBe(0);
  expect(stdout).toMatch(/Gain: +120\.00/);
  expect(stdout).toContain('shared in equal parts');
  expect(stdout).toMatch(/took \d+ rounds/);
});

test('a rule that private mode cannot compute is refused, with the reason', async () => {
  const { status, stderr } = await chainplan('collaborate', 'examples/cement.json', '--private', '--rule', 'shapley');
  expect(status).toBe(2);
  expect(stderr).toContain('needs the worth of every group');
});
