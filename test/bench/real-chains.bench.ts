import { describe, expect, test } from 'vitest';
import { caseFile, expectSound, ours, peer, PEER_SECONDS, peerProgram, percent } from './peer.js';

/** A time limit holds to within a tenth. */
const OVERRUN = 1.1;
/** Of a sixth of the peer's time: the rest is for printing the plan. */
const SIXTH = (0.96 * PEER_SECONDS) / 6;

describe.skipIf(!peerProgram)('on real chains', () => {
  test.each([
    ['tablets-2', 0.05],
    ['tablets-4', 0.05],
    ['willems-17', 0.005],
    ['willems-38', 0.005],
  ])('%s: in a sixth of the peer’s time, a plan as good as its and a proven gap of %f', async (name, gap) => {
    const file = caseFile(`public/${name}`);
    const theirs = await peer(file);
    const result = await ours('solve', file, '--time-limit', SIXTH);
    console.log(
      `${name}: peer ${theirs.objective?.toFixed(0)}; ours ${result.objective.toFixed(0)}, gap ${percent(result.gap)}, in ${result.took.toFixed(1)} s and ${result.megabytes.toFixed(0)} MB`,
    );
    await expectSound(file, result);
    expect(result.bound).toBeGreaterThanOrEqual(theirs.objective ?? -Infinity);
    expect(result.objective).toBeGreaterThanOrEqual(theirs.objective ?? -Infinity);
    expect(result.gap).toBeLessThanOrEqual(gap);
    expect(result.took).toBeLessThanOrEqual(PEER_SECONDS / 6);
  });

  test.each(['tablets-2', 'tablets-4'])('%s: a proven gap of 2 percent in the peer’s time', async (name) => {
    const file = caseFile(`public/${name}`);
    const result = await ours('solve', file, '--gap', 0.02, '--time-limit', PEER_SECONDS);
    console.log(`${name}: ${result.objective.toFixed(0)}, gap ${percent(result.gap)}, in ${result.took.toFixed(1)} s`);
    await expectSound(file, result);
    expect(result.gap).toBeLessThanOrEqual(0.02);
  });

  test.each([
    ['solve', 'tablets-4', 3],
    ['solve', 'willems-38', 6],
    ['solve', 'willems-38', 10],
    ['collaborate', 'tablets-4-companies', 5],
    ['collaborate', 'willems-38', 20],
  ])('%s on %s: a plan, within a tenth of a limit of %i s', async (command, name, limit) => {
    const file = caseFile(`public/${name}`);
    const result = await ours(command, file, '--time-limit', limit);
    console.log(`${command} on ${name}: ${percent(result.took / limit)} of ${limit} s`);
    await expectSound(file, result.joint ?? result);
    expect(result.took / limit).toBeLessThanOrEqual(OVERRUN);
  });

  test.each(['willems-17', 'willems-30', 'tablets-4-companies'])(
    'collaborate on %s: in the peer’s time, a settled baseline, the rule’s split and a narrow range',
    async (name) => {
      const file = caseFile(`public/${name}`);
      const { baseline, joint, gain, gainLow, gainHigh, sharing, took } = await ours(
        'collaborate',
        file,
        '--time-limit',
        PEER_SECONDS,
      );
      console.log(
        `${name}: gain ${gain}, from ${gainLow} to ${gainHigh}, on ${joint.objective}; ${baseline.rounds} rounds, in ${took.toFixed(0)} s`,
      );
      for (const plan of [baseline, joint]) await expectSound(file, plan);
      expect([baseline.settled, sharing.rule]).toEqual([true, 'shapley']);
      expect(took).toBeLessThanOrEqual(PEER_SECONDS);
      expect(gainHigh - gainLow).toBeLessThanOrEqual(Math.max(gain / 2, 1e-4 * Math.abs(joint.objective)));
    },
  );
});
