import { readFileSync } from 'node:fs';
import { checkCase } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { solveStudy } from './index.js';
import { Effort } from './proof.js';
import { optimiseRisk } from './risk/solve-risk.js';
import { example } from './testing/cases.js';

test.each(
  Object.entries({
    'lots-base': 50385,
    ...(import.meta.env.MODE === 'long' && { 'lots-more-capacity': 45656, 'lots-cheaper': 44773 }),
    'tender-0': 42154.3771,
    'tender-1': 90729.7658,
    'tender-2': 90457.4784,
    'tender-3': 126251.197,
    'risk-six': 1275.0026,
    'risk-six-grid': 1302.8976,
    'outsourcing-500-x1': 10282.157,
    'outsourcing-500-x2': 10149.0342,
    'outsourcing-500-x4': 9642.329,
    'outsourcing-1000-x1': 12440.7286,
    'outsourcing-1000-x2': 11827.3786,
    'outsourcing-1000-x4': 10458.102,
    'outsourcing-three-sources': 6473.0497,
  }),
)('%s costs %d, and its cost lines add up to that', async (name, optimum) => {
  const { status, objective, costs } = await solveStudy(example(name));
  expect(status).toBe('optimal');
  expect(objective).toBeCloseTo(optimum, 3);
  expect(Object.values(costs).reduce((a, b) => a + b)).toBeCloseTo(optimum, 3);
});

test('all 180 published risk cases reach their optimum', () => {
  const file = new URL('../../../examples/sourcing/risk-published.json', import.meta.url);
  const published = JSON.parse(readFileSync(file, 'utf8'));
  expect(published).toHaveLength(180);
  for (const { case: given, objective } of published) {
    const found = optimiseRisk(checkCase(given), new Effort(1e-4));
    expect(found, given.name).toMatchObject({ status: 'optimal', objective: expect.closeTo(objective, 3) });
  }
});
