import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Pace } from './pace.js';

beforeEach(() => void vi.useFakeTimers({ toFake: ['performance'] }));
afterEach(() => void vi.useRealTimers());

function spend(pace, seconds, isCutShort) {
  vi.advanceTimersByTime(1000 * seconds);
  if (isCutShort) pace.noteCutShort(seconds);
}

test('a second search shares the time among the solves that the first had to cut short', () => {
  const pace = Pace.brisk(100, 4);
  expect(pace.next).toEqual({ soon: 2, most: 100 / 3 });
  spend(pace, 1, false);
  expect(pace.thorough()).toBeUndefined();
  spend(pace, 2, true);
  spend(pace, 2, true);
  // Of 55 s, the first search took 5, and the easy solves will take 1 again.
  const second = pace.thorough();
  expect(second.next).toMatchObject({ soon: expect.closeTo(24.5), mayShare: true });
  spend(second, 24.5, true);
  spend(second, 24.5, true);
  expect([pace.isOverdue, second.isOverdue]).toEqual([false, true]);
  expect(second.next.soon).toBeCloseTo(46 / 8);
});

test('there is no second search that could not give each solve twice as long', () => {
  const pace = Pace.brisk(100, 2);
  for (let solve = 0; solve < 10; solve++) spend(pace, 2, true);
  expect(pace.thorough()).toBeUndefined();
});

test('the rounds leave time for closing, and a search without a limit has none', () => {
  const [pace, endless] = [Pace.brisk(100, 2), Pace.brisk(undefined, 2)];
  spend(pace, 81, false);
  expect([pace.hasTimeForRound, pace.isOver]).toEqual([false, false]);
  spend(pace, 19, false);
  expect(pace.isOver).toBe(true);
  expect([endless.hasTimeForRound, endless.isOver, endless.next.soon]).toEqual([true, false, Infinity]);
});
