import { expect, onTestFinished, test, vi } from 'vitest';
import { nextId } from './rows.js';

test('ids keep their order while the clock stands still or goes back', () => {
  const now = vi.spyOn(Date, 'now').mockReturnValue(Date.UTC(2030, 0));
  onTestFinished(() => now.mockRestore());
  const ids = Array.from({ length: 5000 }, nextId);
  now.mockReturnValue(Date.UTC(2029, 0));
  ids.push(nextId());
  expect(ids.toSorted()).toEqual(ids);
  expect(ids.at(-1)).toMatch(/^[\da-f]{8}-[\da-f]{4}-7[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
});
