import { expect, test } from 'vitest';
import { openFiles } from '../formats/files.js';
import { Report } from '../report.js';
import { file } from '../testing/files.js';
import { readErpLists } from './read-lists.js';

test('a credit note takes back its goods and its money, whichever has the sign', async () => {
  const content = `Invoice,Type,Date,Customer,Item,Quantity,Amount
    1,Invoice,2026-03-02,X,A,100,200
    2,Credit note,2026-03-03,X,A,10,20
    3,Invoice,2026-03-04,X,A,5,-10`;
  const { lists } = readErpLists(await openFiles([file('invoices.csv', content)]), {}, new Report());
  expect(lists.sales.map(({ quantity, amount }) => `${quantity} ${amount}`)).toEqual(['100 200', '-10 -20', '-5 -10']);
});
