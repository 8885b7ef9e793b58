import { expect, test } from 'vitest';
import { solveChain } from '../solve-chain.js';
import { widgetChain } from '../testing/cases.js';
import { floorsInReach, withFloors } from './floors.js';

const floor = (id, least, first = 'p1') => ({ id, seller: 'maker', buyer: 'shop', first, last: 'p2', least });

test('only a floor that is out of reach is lowered, to what can be shipped', async () => {
  const chainCase = widgetChain({
    resources: [{ capacity: 15 }],
    operations: [{ setupCost: 1 }],
    commitments: [floor('all', 50), floor('late', 20, 'p2'), { ...floor('priced', 99), shortfallPrice: 1 }],
  });
  const floors = await floorsInReach(chainCase, {});
  expect(floors).toEqual({ all: 30 });
  expect(await solveChain(withFloors(chainCase, floors))).toMatchObject({ status: 'optimal' });
});

test("a buyer alone knows its lanes' limits, and not its seller's", async () => {
  const chainCase = widgetChain({
    resources: [{ capacity: 15 }],
    lanes: [{ capacity: 20 }],
    commitments: [floor('all', 50)],
  });
  expect(await floorsInReach(chainCase, {}, { company: 'shop', orders: [] })).toEqual({ all: 40 });
});
