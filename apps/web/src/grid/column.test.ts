import { expect, test } from 'vitest';
import { paste } from './edits';

const column = (id, more) => ({ id, get: (row) => row[id], set: (row, value) => ({ ...row, [id]: value }), ...more });
const yesOrNo = [
  { value: true, label: 'Sí' },
  { value: false, label: 'No' },
];
const columns = [column('code'), column('flag', { options: yesOrNo }), column('figure', { isNumber: true })];

test.each([
  ['VERDADERO\tVERDADERO\t -   ', { code: 'VERDADERO', flag: true, figure: 0 }],
  ['-\tFALSO\t $ -   ', { code: '-', flag: false, figure: 0 }],
  ['1\tTRUE\t– €', { code: '1', flag: true, figure: 0 }],
  ['x\tx\t(1.200,50)', { code: 'x', flag: true, figure: -1200.5 }],
  ['a\t0\t12-', { code: 'a', flag: false, figure: -12 }],
  ['a\tsi\t $ 1.200,50 ', { code: 'a', flag: true, figure: 1200.5 }],
  ['a\tquizá\t--', { code: 'a', flag: 'quizá', figure: '--' }],
  ['a\t2\t1$2', { code: 'a', flag: '2', figure: '1$2' }],
])('%j is pasted from a Spanish spreadsheet', (clipboard, row) => {
  const corner = { top: 0, left: 0, bottom: 0, right: 0 };
  expect(paste({ rows: [{}], columns }, corner, clipboard, { language: 'es' }).rows).toEqual([row]);
});
