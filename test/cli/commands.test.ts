import fs from 'node:fs';
import path from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { besideProject, chainplan, ROOT, start } from '../support/command.js';
import { IS_LONG } from '../support/long.js';
import { temporaryFolder } from '../support/server.js';

const folder = temporaryFolder();
afterAll(() => fs.rmSync(folder, { recursive: true }));

function fileOf(name, content) {
  fs.writeFileSync(path.join(folder, name), JSON.stringify(content));
  return path.join(folder, name);
}

function cementWith(change) {
  const cement = JSON.parse(fs.readFileSync(path.join(ROOT, 'examples/cement.json'), 'utf8'));
  change(cement);
  return fileOf('changed.json', cement);
}

const json = async (...args) => JSON.parse((await chainplan(...args, '--json')).stdout);

describe('solve', () => {
  test('through npm, from another folder, prints one JSON document and nothing else', async () => {
    const { status, stdout, stderr } = await start(
      'npm',
      ['run', '-s', 'chainplan', '--', 'solve', 'cement.json', '--json', '--solver', 'glpk'],
      { cwd: path.join(ROOT, 'examples') },
    ).ended;
    const result = JSON.parse(stdout);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(result).toMatchObject({ kind: 'chain', status: 'optimal', objective: expect.closeTo(2846717269.68, 2) });
    expect(Object.keys(result.plan)).toEqual([
      'production',
      'setups',
      'purchases',
      'shipments',
      'deliveries',
      'carryOvers',
      'shifts',
      'scrap',
      'trips',
    ]);
  });

  test('prints tables for a person, in which names stay text', async () => {
    const { stdout } = await chainplan(
      'solve',
      cementWith((cement) => (cement.companies[0].name = 'Ñandú \t%s "S.A."')),
    );
    expect(stdout).toContain('Profit 2,846,717,269.68: optimal.');
    expect(stdout).toMatch(/^Ñandú {2}%s "S.A." .* 850,525,526.53$/m);
    expect(stdout).toMatch(/^Ship +Item +2027-01/m);
  });

  test('a bad case exits with 2, and lists every problem', async () => {
    const file = cementWith((cement) => Object.assign(cement.lanes[1], { item: 'slg', price: -1, capcity: 1 }));
    const { status, stdout, stderr } = await chainplan('solve', file, '--json');
    expect(status).toBe(2);
    expect(JSON.parse(stdout).problems.map(({ table, row, field }) => `${table} ${row} ${field}`)).toEqual([
      'lanes 2 capcity',
      'lanes 2 price',
      'lanes 2 item',
    ]);
    expect(stderr).toMatch(/lanes, row 2, field item: Unknown id.*"slag"/);
  });

  test.each([
    [['missing.json']],
    [['examples/cement.json', '--gap', 'tight']],
    [['examples/cement.json', '--time-limit', '0']],
    [['examples/cement.json', '--solver', 'cplex']],
    [[]],
  ])('%j exits with 2, and without a stack', async (args) => {
    const { status, stdout, stderr } = await chainplan('solve', ...args);
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr).toMatch(/\w/);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  test('a case without a plan exits with 3, and says where it falls short', async () => {
    const { status, stdout, stderr } = await chainplan(
      'solve',
      cementWith((cement) => (cement.markets = [{ customer: 'C1', item: 'A', unmet: 'forbidden', backlog: 1e6 }])),
      '--json',
    );
    expect({ status, result: JSON.parse(stdout).status }).toEqual({ status: 3, result: 'infeasible' });
    expect(stderr).toContain('C1, Cement A, 2027-01:');
  });
});

test('collaborate reports the gain, and what each company pays or gets', async () => {
  const { stdout } = await chainplan('collaborate', 'examples/cement.json', '--rule', 'nucleolus');
  expect(stdout).toMatch(/^Gain: +115,\d{3},\d{3}\.\d\d \(4\.2\d?%\)$/m);
  expect(stdout).toMatch(/^Chain .* 2,846,717,269.68 +0.00 +2,846,717,269.68/m);
});

describe('against outside references', () => {
  const ABSENT = 'The shared folder of reference cases is not there.';

  test.for([
    ['cap41', -1040444.375],
    ['cap131', -793439.5625],
  ])("OR-Library's %s", async ([name, optimum], { skip }) => {
    const file = besideProject(`cases/public/${name}.json`) ?? skip(ABSENT);
    expect((await json('solve', file, '--gap', '1e-8')).objective).toBeCloseTo(optimum, 3);
  });

  test.for(['cement', 'invented-5', ...(IS_LONG ? ['cement-scenarios', 'invented-1'] : [])])(
    'an independent evaluator accepts the baseline and the joint plan of %s',
    async (name, { skip }) => {
      const yardstick = besideProject('yardstick/yardstick') ?? skip(ABSENT);
      if ((await start('sh', ['-c', 'python3 -c "import scipy"']).ended).status !== 0)
        skip('It needs Python with SciPy.');
      const { baseline, joint } = await json('collaborate', `examples/${name}.json`);
      for (const result of [baseline, joint]) {
        expect(
          await start('python3', [yardstick, 'check', `examples/${name}.json`, fileOf('result.json', result)]).ended,
        ).toMatchObject({ status: 0 });
      }
    },
  );
});
