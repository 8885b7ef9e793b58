import fs from 'node:fs';
import path from 'node:path';
import { evaluatePlan } from '@chainplan/planning';
import { checkChainCase } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { chainplan, ROOT, start } from '../support/command.js';

const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8');

test('the reference of the tables is up to date; `npm run tables` writes it', async () => {
  expect((await start(process.execPath, ['scripts/table-reference.js']).ended).stdout).toBe(read('docs/tables.md'));
});

test("the jam maker's plan is what solve prints", async () => {
  const { stdout } = await chainplan('solve', path.join(ROOT, 'examples/invented-jam.json'));
  expect(stdout).toContain('Profit 1,124.00: optimal.');
  const tables = read('docs/plants.md').split('```')[1].trim().split('\n\n');
  expect(stdout.split('\n\n')).toEqual(expect.arrayContaining(tables));
});

test("the valley's saved trips are what collaborate prints, and solve prints its trips in Spanish", async () => {
  const file = path.join(ROOT, 'examples/invented-trucks.json');
  const tables = read('docs/transport.md').split('```')[1].trim().split('\n\n');
  expect((await chainplan('collaborate', file)).stdout.split('\n\n')).toEqual(expect.arrayContaining(tables));
  const { stdout } = await chainplan('solve', file, '--language', 'es');
  expect(stdout).toMatch(/^Valley trucks +720\.00 +210\.00 +510\.00$/m);
  expect(stdout).toMatch(/^valley +Viajes +1 +– +–\nvalley +Ocupación, out +100% .*\nvalley +Ocupación, back +50% /m);
});

test('the reservation is what reserve prints, and a wrong option is named', async () => {
  const reserve = (seller, ...more) =>
    chainplan(
      'reserve',
      path.join(ROOT, 'examples/reservation.json'),
      '--seller',
      seller,
      '--buyer',
      'shop',
      '--shortfall-price',
      '80',
      ...more,
    );
  expect((await reserve('mill')).stdout).toContain(read('docs/reserved-capacity.md').split('```')[3].slice(1));
  const { status, stdout } = await reserve('mil', '--json');
  expect([status, JSON.parse(stdout).problems]).toEqual([2, [{ cause: expect.stringMatching(/^--seller: .*"mill"/) }]]);
});

test('every link between the docs leads somewhere', () => {
  const pages = [
    'README.md',
    ...fs
      .readdirSync(path.join(ROOT, 'docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const targets = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!http)([^)#]+)/g)].map(([, target]) => path.join(ROOT, path.dirname(page), target)),
  );
  expect(targets.length).toBeGreaterThan(10);
  expect(targets.filter((target) => !fs.existsSync(target))).toEqual([]);
});

test("the bottler's weeks are what levels prints, and its rolled plan holds in the case itself", async () => {
  const file = 'examples/invented-lemonade.json';
  const parts = read('docs/two-levels.md').split('```')[3].trim().split('\n\n');
  expect((await chainplan('levels', file, '--window', '4')).stdout.split('\n\n')).toEqual(
    expect.arrayContaining(parts),
  );
  const { plan, rounds } = JSON.parse((await chainplan('levels', file, '--roll', '--json')).stdout);
  expect(evaluatePlan(checkChainCase(JSON.parse(read(file))), plan)).toMatchObject({ objective: 12864, breaches: [] });
  expect(rounds).toHaveLength(4);
});
