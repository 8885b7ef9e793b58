import fs from 'node:fs';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { chainplan, ROOT } from '../support/command.js';
import { temporaryFolder } from '../support/server.js';

const folder = temporaryFolder();
afterAll(() => fs.rmSync(folder, { recursive: true }));
const at = (...parts) => path.join(folder, ...parts);
const read = (file) => fs.readFileSync(file, 'utf8');

test('a case goes through a workbook and a folder of CSVs with no loss', async () => {
  const steps = [path.join(ROOT, 'examples/cement-scenarios.json'), at('a.xlsx'), at('csv'), at('back.json')];
  for (const [i, to] of steps.slice(1).entries())
    expect(await chainplan('convert', steps[i], to, ...(i === 0 ? ['--locale', 'es'] : []))).toMatchObject({
      status: 0,
      stderr: '',
    });
  expect(JSON.parse(read(steps[3]))).toEqual({ formatVersion: 1, ...JSON.parse(read(steps[0])) });
  expect(read(at('csv', 'items.csv'))).toMatch(/^\uFEFF?id,/);
});

test('a template solves as it is', async () => {
  await chainplan('template', 'chain', at('plantilla.xlsx'), '--locale', 'es');
  const { status, stdout } = await chainplan('solve', at('plantilla.xlsx'), '--json');
  expect([status, JSON.parse(stdout).objective > 0]).toEqual([0, true]);
});

test('an ambiguous number is refused with its cell and the flag that settles it', async () => {
  const tiny = {
    kind: 'chain',
    periods: ['2027-01'],
    companies: [{ id: 'A' }],
    items: [{ id: 'x' }],
    sites: [{ id: 's', company: 'A' }],
  };
  fs.writeFileSync(at('tiny.json'), JSON.stringify(tiny));
  await chainplan('convert', at('tiny.json'), at('tiny'));
  fs.writeFileSync(at('tiny', 'items.csv'), 'id;size\nx;1,234\n');
  const { status, stderr } = await chainplan('convert', at('tiny'), at('out.json'));
  expect([status, fs.existsSync(at('out.json'))]).toEqual([2, false]);
  expect(stderr).toMatch(/items\.csv, cell B2: .*--decimal comma/);
  await chainplan('convert', at('tiny'), at('out.json'), '--decimal', 'comma');
  expect(JSON.parse(read(at('out.json'))).items).toEqual([{ id: 'x', size: 1.234 }]);
});

test('an invented chain is generated, and exported for another solver', async () => {
  await chainplan('generate', at('made.xlsx'), '--companies', '4', '--products', '1', '--periods', '2');
  expect(await chainplan('export', at('made.xlsx'), at('made.lp'))).toMatchObject({ status: 0 });
  expect(read(at('made.lp'))).toMatch(/^max\b[^]*setup_P1_good1_line1_W2/m);
  expect(await chainplan('export', at('made.xlsx'), at('made.txt'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('.mps or .lp'),
  });
});
