import { flourChain } from './flour.js';

const works = (rows) => rows.map((row) => ({ site: 'main', ...row }));

/**
 * The flour chain, whose mill is an invented plant. It grinds wheat in lots of 2 t on a line that keeps its setup, with
 * a crew that can work extra shifts. A farm takes a month to deliver, and is cheaper from 10 t. Bran comes out too,
 * finds no buyer, and keeps for a month. The mill counts flour in kilograms.
 */
export function plantChain({ mill = {}, ...rest } = {}) {
  return flourChain({
    definition: {
      itemCodes: [
        { member: 'S', item: 'flour', ownItem: 'F50', factor: 20 },
        { member: 'M', item: 'flour', ownItem: 'flour', factor: 1000 },
      ],
    },
    mill: {
      items: [
        { id: 'flour', unit: 'kg' },
        { id: 'wheat', unit: 't' },
        { id: 'bran', unit: 't' },
      ],
      stocks: works([
        { item: 'flour', holdingCost: 0.03 },
        { item: 'wheat', initial: 6, holdingCost: 1 },
        { item: 'bran', maxAge: 1, scrapCost: 2, holdingCost: 0.5 },
      ]),
      resources: works([
        { id: 'line', capacity: 20, carriesSetup: true },
        { id: 'crew', capacity: 8, shifts: 2, shiftSize: 4, shiftCost: 10 },
      ]),
      operations: works([
        {
          item: 'flour',
          resource: 'line',
          recipe: 'fine',
          unitCost: 0.01,
          capacityUse: 0.001,
          lotSize: 2000,
          setupCost: 50,
          setupTime: 1,
        },
      ]),
      loads: works([{ item: 'flour', resource: 'line', recipe: 'fine', uses: 'crew', capacityUse: 0.002 }]),
      bom: [{ item: 'flour', recipe: 'fine', component: 'wheat', quantity: 0.001 }],
      byProducts: [{ item: 'flour', recipe: 'fine', product: 'bran', quantity: 0.00025 }],
      purchases: works([
        { item: 'wheat', supplier: 'Farm', unitCost: 60, leadTime: 1, orderCost: 5 },
        { item: 'wheat', supplier: 'Dealer', unitCost: 90 },
      ]),
      purchaseTiers: works([{ item: 'wheat', supplier: 'Farm', from: 10, unitCost: 50 }]),
      ...mill,
    },
    ...rest,
  });
}
