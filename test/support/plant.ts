import { flourChain } from './flour.js';

const atWorks = (rows) => rows.map((row) => ({ site: 'works', ...row }));
const GRINDING = { item: 'flour', resource: 'line', recipe: 'fine' };

/**
 * The flour chain, whose mill is an invented plant. It grinds a tonne of wheat for each of flour, in lots of 1 t, on a
 * line that keeps its setup, and needs an extra shift of its crew for that. Bran comes out too, and is scrapped. A farm
 * takes a month to deliver, at 60 a tonne or 50 from 14 t. A dealer delivers at once, at 90. Wheat keeps for 2 months.
 */
export const MILL = {
  items: ['flour', 'wheat', 'bran'].map((id) => ({ id, unit: 't' })),
  stocks: atWorks([
    { item: 'flour', holdingCost: 30 },
    { item: 'wheat', initial: 7, holdingCost: 1, maxAge: 2 },
    { item: 'bran', scrapCost: 2, holdingCost: 5 },
  ]),
  resources: atWorks([
    { id: 'line', capacity: 20, carriesSetup: true },
    { id: 'crew', capacity: 4, shifts: 2, shiftSize: 4, shiftCost: 10 },
  ]),
  operations: atWorks([{ ...GRINDING, unitCost: 50, lotSize: 1, setupCost: 40 }]),
  loads: atWorks([{ ...GRINDING, uses: 'crew' }]),
  bom: [{ item: 'flour', recipe: 'fine', component: 'wheat', quantity: 1 }],
  byProducts: [{ item: 'flour', recipe: 'fine', product: 'bran', quantity: 0.25 }],
  purchases: atWorks([
    { item: 'wheat', supplier: 'Farm', unitCost: 60, leadTime: 1, orderCost: 5 },
    { item: 'wheat', supplier: 'Dealer', unitCost: 90 },
  ]),
  purchaseTiers: atWorks([{ item: 'wheat', supplier: 'Farm', from: 14, unitCost: 50 }]),
};

export function plantChain(server, stage, changes = {}) {
  return flourChain(server, stage, { millData: MILL, ...changes });
}
