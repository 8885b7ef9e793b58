import { expect, test } from 'vitest';
import { csvs, file, problemsOf } from '../testing/files.js';
import { readActuals } from './read-actuals.js';

const MONTHS = ['2027-01', '2027-02'];
const json = (document: unknown): ReturnType<typeof csvs> => [file('actuals', JSON.stringify(document))];
const town = { customer: 'Town', item: 'P1' };

async function read(files: ReturnType<typeof csvs>, periods: string[]): Promise<string[]> {
  const { sales } = await readActuals(files, periods);
  return sales.map(({ customer, item, period, quantity }) => `${customer} ${item} ${period} ${quantity}`);
}

test.each([[MONTHS], [['1', '2']], [['P1', 'P2']], [['W1', 'W2']], [['Dec', 'Jan']], [['Spring', 'Summer']]])(
  'every layout is read over the periods %j',
  async (periods) => {
    const [first, second] = periods;
    const layouts = [
      csvs({ sales: `customer,item,period,quantity\nTown,P1,${first},4\nTown,P1,${second},5` }),
      csvs({ ventas: `Cliente;Artículo;${first};${second}\nTown;P1;4;5` }),
      csvs({ demands: `customer,item,scenario,quantity ${first},quantity ${second}\nTown,P1,,4,5` }),
      json([{ ...town, scenario: null, quantity: [4, 5] }]),
      json({ demands: periods.map((period, step) => ({ ...town, period, quantity: 4 + step })) }),
    ];
    for (const files of layouts)
      expect(await read(files, periods)).toEqual([`Town P1 ${first} 4`, `Town P1 ${second} 5`]);
  },
);

test('labels that count go on before the case', async () => {
  const files = csvs({ sales: 'customer,item,W26,W27\nTown,P1,4,5' });
  expect(await read(files, ['W27', 'W28'])).toEqual(['Town P1 W26 4', 'Town P1 W27 5']);
});

test('of a whole case only the demand is read, over its own periods', async () => {
  const document = json({ periods: ['2026-12'], demands: [{ ...town, quantity: 3 }] });
  const outlets = 'site,customer,item,price 2026-12\nshop,Town,P1,9';
  const folder = csvs({ demands: 'customer,item,quantity 2026-12\nTown,P1,3', outlets });
  for (const files of [document, folder]) expect(await read(files, MONTHS)).toEqual(['Town P1 2026-12 3']);
});

test.each([
  [csvs({ demands: 'customer,item,scenario,2027-01\nTown,P1,,4\nTown,P1,high,6' }), /no scenarios/],
  [json([{ ...town, scenario: 'high', quantity: 1 }]), /row 1, field scenario: .*no scenarios/],
  [json([{ ...town, quantity: [1] }]), /row 1, field quantity: The list has length 1/],
  [json([{ ...town, period: '2027-01', quantity: [1, 2] }]), /row 1, field quantity: .*not a number/],
  [json([{ costumer: 'Town', item: 'P1', quantity: 1 }]), /Did you mean "customer"/],
  [json([1, 2].map((quantity) => ({ ...town, quantity }))), /row 2: An earlier row/],
  [json({ sales: [] }), /must be a list/],
])('what would be misread is refused: %#', async (files, cause) => {
  expect(await problemsOf(readActuals(files, MONTHS))).toEqual([expect.stringMatching(cause)]);
});

test('a row with a label of the case is no footnote, whatever its quantity says', async () => {
  const files = csvs({ sales: 'item,period,quantity\nflour,P1,about 4\nflour,P2,5' });
  expect(await problemsOf(readActuals(files, ['P1', 'P2']))).toEqual([expect.stringContaining('not a number')]);
});
