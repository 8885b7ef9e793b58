import { limitSolvers, SolverOutOfMemory } from '@chainplan/solver';
import { afterEach, describe, expect, onTestFinished, test } from 'vitest';
import { collaborate, generateChain, planBaseline } from '../index.js';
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

  test('rounds that time interrupts go on to the same baseline', async () => {
    const chainCase = widgetChain({ sites: [{ outboundCapacity: [20, 4] }], stocks: [{}, { holdingCost: 1 }] });
    let from;
    const goOn = (timeLimit) => planBaseline(chainCase, { timeLimit, from, onStep: (steps) => (from = steps) });
    const whole = await planBaseline(chainCase);
    expect(await goOn(0)).toMatchObject({ rounds: 1, doubt: null });
    expect(await goOn(60)).toEqual(whole);
  });

  test('steps of another case are ignored', async () => {
    const { steps } = await run(widgetChain());
    const other = widgetChain({ lanes: [{ price: 1 }] });
    expect(await collaborate(other, { from: steps.at(-1) })).toEqual(await collaborate(other));
  });
});

describe('a solver that runs out of memory', () => {
  const starve = () => limitSolvers({ megabytes: 4 });
  const said = ({ warnings }) => warnings.map(({ en }) => en).join(' ');
  afterEach(() => limitSolvers({}));

  test('in the groups leaves the plans and the gain, and a later run values only those', async () => {
    const chainCase = generateChain({ seed: 6, companies: 4, products: 2, periods: 4, linear: true });
    let from;
    const onStep = (steps) => (from = steps).joint && starve();
    const starved = await collaborate(chainCase, { onStep });
    expect(starved).toMatchObject({ status: 'optimal', sharing: { rule: 'equal' } });
    expect([starved.gain > 0, starved.isCutShort]).toEqual([true, undefined]);
    expect(said(starved)).toMatch(/no group of members could be valued.*out of memory/);

    limitSolvers({});
    const { result, rounds } = await run(chainCase, { from });
    expect(result).toMatchObject({ gain: starved.gain, sharing: { rule: 'shapley', unprovenGroups: 0 }, warnings: [] });
    expect(rounds).toEqual([]);
  });

  test('in the joint search leaves the plan that it had reported, unproven, and else the baseline to go on from', async () => {
    const chainCase = widgetChain({ operations: [{ setupCost: 5 }], lanes: [{ price: 1 }] });
    const whole = await run(chainCase, { rule: 'equal' });
    const from = whole.steps.findLast(({ joint }) => !joint);
    starve();
    await expect(collaborate(chainCase, { from })).rejects.toThrow(SolverOutOfMemory);

    // The thread that reports the plan is not used again, and the next one has too little.
    let hasPlan = false;
    const watch = (worker) => worker.prependListener('message', () => queueMicrotask(() => hasPlan && starve()));
    process.on('worker', watch);
    onTestFinished(() => void process.off('worker', watch));
    limitSolvers({});
    const onProgress = ({ objective }) => (hasPlan ||= !!objective);
    const kept = await collaborate(chainCase, { rule: 'equal', from, onProgress });
    expect(kept).toMatchObject({ status: 'feasible', gain: whole.result.gain, joint: { bound: null } });
    expect(said(kept)).toContain('Its best plan until then was kept');
  });
});
