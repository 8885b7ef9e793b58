import { solveChain } from '@chainplan/planning';
import { expect, test } from 'vitest';
import { describeLine, OrderWriter, viewsOf } from '../index.js';
import { flourChain } from '../testing/flour.js';
import { plantChain } from '../testing/plant.js';

async function solved(chain) {
  const snapshot = chain.snapshot();
  const plan = await solveChain(snapshot.chainCase, { gap: 0 });
  return { snapshot, plan, views: viewsOf(snapshot, plan) };
}

test('a plant sees its suppliers, batches, by-products, shifts and scrap in its own units', async () => {
  const { snapshot, plan, views } = await solved(plantChain());
  const { lines, loads } = views.get('M');
  const named = Object.fromEntries(lines.map((line) => [`${line.kind} ${describeLine(line)}`, line]));
  expect(named).toMatchObject({
    'PURCHASE wheat: Farm → main': { quantities: [10, 0, 0], unitValues: [50, 60, 60], leadTime: 1 },
    'PURCHASE wheat: Dealer → main': { quantities: [0, 0, 0] },
    'PRODUCTION flour: main, line, fine': {
      quantities: [6000, 4000, 6000],
      lotSize: 2000,
      setups: ['NEW', 'CARRIED', 'CARRIED'],
    },
    'BY_PRODUCT bran: main': { quantities: [1.5, 1, 1.5] },
    'SHIFTS main, crew': { quantities: [1, 0, 1], unitValues: [10, 10, 10] },
    'SCRAP bran: main': { quantities: [1.5, 1, 0] },
  });
  expect(loads).toMatchObject([
    { resource: 'line', regular: [7, 4, 6], capacity: [20, 20, 20] },
    { resource: 'crew', regular: [12, 8, 12], capacity: [12, 8, 12] },
  ]);
  expect(new OrderWriter(snapshot).firmOrders(plan).find(({ kind }) => kind === 'OUTSIDE_PURCHASE')).toMatchObject({
    period: '2027-01',
    duePeriod: '2027-02',
    unitValue: 50,
  });
  expect(JSON.stringify(views.get('S'))).not.toMatch(/Farm|Dealer|fine|crew/);
});

test('a company without those sees nothing of them', async () => {
  const { views } = await solved(flourChain());
  expect(JSON.stringify([...views.values()])).not.toMatch(
    /supplier|recipe|leadTime|lotSize|setups|SHIFTS|SCRAP|BY_PRODUCT/,
  );
});
