import { readUbl, writeUbl } from '@chainplan/ubl';
import fc from 'fast-check';
import { beforeEach, expect, test } from 'vitest';
import { DOCUMENTS } from '../../packages/ubl/src/testing/documents.js';
import { sample, schemaErrors, UBL_FOLDER, WITHOUT_UBL_FOLDER } from '../support/ubl.js';

beforeEach(({ skip }) => skip(!UBL_FOLDER, WITHOUT_UBL_FOLDER));

test.each(Object.keys(DOCUMENTS))("any %s that is written is valid by OASIS's schema", async (type) => {
  const valid = fc.sample(DOCUMENTS[type], { seed: 21, numRuns: 30 }).map(writeUbl);
  const spoilt = valid[0].replaceAll('IssueDate', 'IssueTime');
  const errors = await schemaErrors(type, [spoilt, ...valid]);
  expect(errors.filter((error) => error.startsWith('0.xml'))).not.toEqual([]);
  expect(errors.filter((error) => /^[1-9]/.test(error) && !error.endsWith(' validates'))).toEqual([]);
});

const kilos = (value) => ({ value, unit: 'KGM' });
const beeswax = { buyersCode: '6578489', sellersCode: '17589683' };
const [seller, buyer] = [{ name: 'Consortial' }, { name: 'IYT Corporation' }];
const swedes = { seller: { name: 'Moderna Produkter AB' }, buyer: { name: 'Johnssons byggvaror' }, currency: 'SEK' };
const priced = (amount, price, currency) => ({
  amount: { value: amount, currency },
  price: { amount: { value: price, currency }, per: { value: '1' } },
});

test.each(
  Object.entries({
    'Forecast-2.1-Example': {
      number: 'OF758494',
      seller: { ids: ['0012345000058'] },
      buyer: { ids: ['0012345000359'] },
      lines: [{ item: beeswax, quantity: kilos('20'), dates: { start: '2010-02-01', end: '2010-05-26' } }],
    },
    'Order-2.0-Example': {
      number: 'AEG012345',
      seller,
      buyer,
      total: { value: '100', currency: 'GBP' },
      lines: [{ item: beeswax, quantity: kilos('100'), ...priced('100', '100', 'GBP'), dates: { end: '2005-06-29' } }],
    },
    'Order-2.0-Example-International': {
      total: { value: '1000', currency: 'USD' },
      lines: [{ item: beeswax, quantity: kilos('100'), ...priced('1000', '10', 'USD'), dates: { end: '2005-06-30' } }],
    },
    'Order-2.1-Example': {
      number: '34',
      ...swedes,
      total: { value: '6225' },
      lines: [
        { item: { name: 'Falu Rödfärg' }, quantity: { value: '120', unit: 'LTR' }, ...priced('6000', '50', 'SEK') },
        { item: { sellersCode: 'SItemNo011' }, quantity: { value: '15', unit: 'C62' }, ...priced('225', '15', 'SEK') },
      ],
    },
    'OrderResponse-2.1-Example': {
      number: '7',
      ...swedes,
      orders: ['34'],
      lines: [
        { id: '1', code: 'NoStatus', quantity: undefined },
        { id: '2', code: 'Disputed' },
      ],
    },
    'DespatchAdvice-2.0-Example': {
      number: '565899',
      issued: '2005-06-20',
      seller,
      buyer,
      lines: [{ item: beeswax, quantity: kilos('90'), order: 'AEG012345', orderLine: '1' }],
    },
  }),
)("OASIS's %s is read", async (name, expected) => {
  expect(await readUbl(sample(name))).toMatchObject({ type: name.split('-')[0], ...expected });
});
