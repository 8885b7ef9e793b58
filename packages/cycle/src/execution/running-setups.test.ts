import { CALENDARS, checkCompanyData } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { rollData } from '../index.js';
import { flourChain } from '../testing/flour.js';

test.each([
  [false, [true, true]],
  [true, [undefined, undefined]],
])('two setups roll into valid data, where the line has since been told to keep one: %s', (carriesSetup, expected) => {
  const operations = ['fine', 'coarse'].map((recipe) => ({ site: 'main', item: 'flour', resource: 'stones', recipe }));
  const chain = flourChain({ mill: { operations, resources: [{ site: 'main', id: 'stones' }] } });
  const snapshot = chain.snapshot();
  const position = { stocks: [], inTransit: [], backlogs: [], running: snapshot.chainCase.operations };
  const data = { ...chain.data.get('M'), resources: [{ site: 'main', id: 'stones', carriesSetup }] };
  const rolled = rollData(snapshot, position, 'M', data, CALENDARS.MONTH);
  expect(rolled.operations.map(({ running }) => running)).toEqual(expected);
  expect(checkCompanyData({ ...data, ...rolled }, CALENDARS.MONTH)).toEqual([]);
});
