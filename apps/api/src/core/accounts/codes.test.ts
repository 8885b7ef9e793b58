import { expect, test } from 'vitest';
import { newRecoveryCodes, recoveryHashOf, stepOf } from './codes.js';

// From RFC 6238, appendix B: the key "12345678901234567890" gives this code at this time.
const [KEY, CODE, AT, STEP] = ['GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ', '081804', 1111111109_000, 0x23523ec];

test('a code holds in its half minute and the two beside it', () => {
  const steps = [-60, -30, 0, 30, 60].map((seconds) => stepOf(KEY, CODE, 0, AT + seconds * 1000));
  expect(steps).toEqual([undefined, STEP, STEP, STEP, undefined]);
  expect(stepOf(KEY, ' 081 804 ', 0, AT)).toBe(STEP);
  for (const wrong of ['081805', '81804', '', '08180é']) expect(stepOf(KEY, wrong, 0, AT)).toBeUndefined();
});

test('a code does not hold once it or a later one was taken', () => {
  expect([-1, 0, 1].map((last) => stepOf(KEY, CODE, STEP + last, AT))).toEqual([STEP, undefined, undefined]);
});

test('recovery codes differ, and are read as people type them', () => {
  const codes = newRecoveryCodes();
  expect(new Set(codes.map(recoveryHashOf)).size).toBe(10);
  for (const code of codes) expect(code).toMatch(/^[A-Z2-7]{4}(-[A-Z2-7]{4}){3}$/);
  expect(recoveryHashOf(' 018a bcde')).toBe(recoveryHashOf('OIBA-BCDE'));
});
