import { collaborate, separateDeals } from '@chainplan/planning';
import { expect, test } from 'vitest';
import { carriedByDeals, carriedForward, describeDealTo } from '../index.js';
import { flourChain } from '../testing/flour.js';

/** The mill pays 300 for each month in which it ships, so together they ship once. */
async function oneShipment() {
  const snapshot = flourChain({
    mill: {
      operations: [{ site: 'main', item: 'flour', unitCost: 100, setupCost: 300 }],
      stocks: [{ site: 'main', item: 'flour', holdingCost: 20 }],
    },
  }).snapshot();
  const { baseline, joint } = await collaborate(snapshot.chainCase);
  const { deals } = await separateDeals(snapshot.chainCase, baseline.plan, { joint: joint.plan });
  return { snapshot, baseline, joint, deals };
}

test('a signer reads a deal in its own units, and only of its own lanes', async () => {
  const { snapshot, deals } = await oneShipment();
  const [own] = deals[0].lanes;
  const lanes = [own, { ...own, seller: 'M', buyer: 'X', planned: [777, 0, 0] }];
  expect(describeDealTo(snapshot, 'S', lanes).en).toBe(
    'Shop buys 200 sack of Sack of flour from Mill earlier. The deal also holds changes among the other signers.',
  );
  expect(describeDealTo(snapshot, 'M', [own]).en).toBe('Shop buys 10 t of flour from Mill earlier.');
  expect(describeDealTo(snapshot, 'S', lanes.slice(1)).en).toMatch(/^What you buy from members .* stays as it is/);
});

test('each deal carries forward what it would as the whole plan, and only for its signers', async () => {
  const { snapshot, baseline, joint, deals } = await oneShipment();
  const [ofMill, ofShop] = await carriedForward(snapshot, baseline, joint);
  expect(ofShop).toBeGreaterThan(0n);
  expect(await carriedByDeals(snapshot, baseline, [deals[0], { ...deals[0], members: ['M'] }])).toEqual([
    [ofMill, ofShop],
    [ofMill, 0n],
  ]);
});
