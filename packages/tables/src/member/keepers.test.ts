import { afterEach, expect, test, vi } from 'vitest';
import { companyTables, inChainUnits } from '../index.js';

afterEach(() => {
  vi.doUnmock('../chain/network-tables.js');
  vi.resetModules();
});

/** The members' tables that get a field which is added to the lanes of a case. */
async function tablesWith(declared) {
  vi.resetModules();
  vi.doMock('../chain/network-tables.js', async (original) => {
    const { lanes, ...others } = await original();
    const toll = { ...lanes.fields.transportCost, ...declared };
    return { ...others, lanes: { ...lanes, fields: { ...lanes.fields, toll } } };
  });
  const { companyTables, definitionTables } = await import('../index.js');
  return Object.entries({ company: companyTables, definition: definitionTables }).flatMap(([whose, tables]) =>
    Object.keys(tables).flatMap((name) => (tables[name].fields.toll ? `${whose} ${name}` : [])),
  );
}

test.each([
  [{}, ['company transfers', 'company outbound']],
  [{ enteredBy: 'buyer', betweenCompanies: true }, ['company inbound']],
  [{ enteredBy: 'definition' }, ['company transfers', 'definition lanes']],
  [{ enteredBy: 'platform' }, []],
])("a lane's new field with %j is entered in %j", async (declared, tables) => {
  expect(await tablesWith(declared)).toEqual(tables);
});

test('twenty sacks to the tonne change quantities, and all that is counted by the unit', () => {
  const row = { site: 'works', item: 'sack', unitCost: 2, capacity: [100, null], setupCost: 5, setupTime: 3 };
  expect(inChainUnits(companyTables.operations, row, 20)).toEqual({
    ...row,
    unitCost: 40,
    capacity: [5, null],
    capacityUse: 20,
  });
});
