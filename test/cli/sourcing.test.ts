import fs from 'node:fs';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { chainplan, ROOT } from '../support/command.js';
import { temporaryFolder } from '../support/server.js';

const folder = temporaryFolder();
afterAll(() => fs.rmSync(folder, { recursive: true }));
const example = (name) => path.join(ROOT, `examples/sourcing/${name}.json`);

function changed(name, change) {
  const [document, file] = [JSON.parse(fs.readFileSync(example(name), 'utf8')), path.join(folder, `${name}.json`)];
  change(document);
  fs.writeFileSync(file, JSON.stringify(document));
  return file;
}

test.each([
  ['tender-0', 42154.3771, 'orders', ['supplier', 'item', 'period', 'quantity', 'cost'], /^Cost 42,154.38: optimal/m],
  ['risk-six', 1275.0026, 'allocation', ['supplier', 'share'], /^The best single source, S\d, costs/m],
  ['outsourcing-500-x1', 10282.157, 'allocation', ['stage', 'source', 'share'], /expected to cost 13,073.47/],
])('%s solves from a workbook as JSON, and from JSON as tables', async (name, optimum, rows, fields, sentence) => {
  const workbook = path.join(folder, `${name}.xlsx`);
  await chainplan('convert', example(name), workbook);
  const result = JSON.parse((await chainplan('solve', workbook, '--json')).stdout);
  expect(result).toMatchObject({ status: 'optimal', objective: expect.closeTo(optimum, 3) });
  expect(Object.keys(result[rows][0])).toEqual(fields);
  expect(await chainplan('solve', example(name))).toMatchObject({ status: 0, stdout: expect.stringMatching(sentence) });
});

test('two suppliers of one name are told apart, and full prices are added up', async () => {
  const file = changed('risk-six', (risk) => {
    const supplier = { name: 'Acme', unitCost: 20, failureProbability: 0.1, flexibility: 1 };
    const suppliers = ['north', 'south'].map((id) => ({ id, ...supplier }));
    Object.assign(risk, { fullPrices: true, demand: 100, emergencyCost: 20, lossCost: 90, suppliers });
  });
  // Both fail once in a hundred, and then 100 units are lost at 90 less 20.
  const { stdout } = await chainplan('solve', file);
  expect(stdout).toMatch(/Expected extra cost 70.00.*2,070.00 in all.*Acme \(north\): 50%, Acme \(south\): 50%/s);
});

test('bad input exits with 2, each problem in its place', async () => {
  const file = changed('risk-six', (risk) => {
    risk.emergencyCost = 60;
    risk.suppliers[1].failureProbability = 1.5;
  });
  const { status, stdout } = await chainplan('solve', file, '--json');
  expect(status).toBe(2);
  expect(JSON.parse(stdout).problems).toMatchObject([
    { field: 'emergencyCost' },
    { table: 'suppliers', row: 2, field: 'failureProbability' },
  ]);
});

test('an impossible tender exits with 3, and names the item, period and limit', async () => {
  const file = changed('lots-base', (tender) => delete tender.items[3].backorderCost && (tender.items[3].demand = 900));
  const { status, stdout, stderr } = await chainplan('solve', file, '--json');
  expect([status, JSON.parse(stdout).status]).toEqual([3, 'infeasible']);
  expect(stderr).toMatch(/Item K4, period 1: .*capacity is exceeded/s);
});
