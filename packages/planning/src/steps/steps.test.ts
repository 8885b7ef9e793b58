import { describe, expect, test } from 'vitest';
import { collaborate, generateChain } from '../index.js';
import { widgetChain } from '../testing/cases.js';

/** A run, with its steps as a database would give them back, and what it had to work on. */
async function run(chainCase, options = {}) {
  const [steps, rounds, groups] = [[], [], []];
  const result = await collaborate(chainCase, {
    ...options,
    onStep: (each) => steps.push(JSON.parse(JSON.stringify(each))),
    onProgress({ step, round, done }) {
      if (step === 'baseline') rounds.push(round);
      if (step === 'sharing') groups.push(done);
    },
  });
  return { result, steps, rounds, groups: groups.length };
}

describe('going on from stored steps', () => {
  test('from any step, the result is that of one whole run, and nothing is done twice', async () => {
    const chainCase = generateChain({ seed: 6, companies: 5, products: 2, periods: 5, linear: true, carrier: true });
    const whole = await run(chainCase);
    const { rounds } = whole.result.baseline;
    expect([rounds > 1, whole.groups > 3, whole.result.isCutShort]).toEqual([true, true, undefined]);
    for (const step of [1, whole.steps.length - 3]) {
      const from = whole.steps[step];
      const rest = await run(chainCase, { from });
      expect(rest.result).toEqual(whole.result);
      expect(rest.rounds).toEqual(whole.rounds.slice(step + 1));
      expect(rest.groups).toBe(whole.groups - Object.keys(from.groups ?? {}).length);
    }
  });

  test('steps of another case are ignored', async () => {
    const { steps } = await run(widgetChain());
    const other = widgetChain({ lanes: [{ price: 1 }] });
    expect(await collaborate(other, { from: steps.at(-1) })).toEqual(await collaborate(other));
  });
});
