/** Invented. North sells 180 units at 2 within its limits, and south, of the same name, the other 120 at 3: 720. */
export const TENDER = {
  kind: 'procurement',
  name: 'Boxes',
  currency: 'USD',
  periods: ['2027-01', '2027-02', '2027-03'],
  items: [{ id: 'box', demand: [100, 100, 100], maxStock: 0 }],
  suppliers: [
    { id: 'north', name: 'Acme', capacity: [50, 60, 70] },
    { id: 'south', name: 'Acme' },
  ],
  offers: [
    { supplier: 'north', item: 'box', price: 2 },
    { supplier: 'south', item: 'box', price: 3 },
  ],
};

/** Invented. 100 units at 20, and in one period of ten each is lost at 90 instead: 2,700. */
export const RISK = {
  kind: 'supplier-risk',
  name: 'Resin',
  currency: 'USD',
  fullPrices: true,
  demand: 100,
  emergencyCost: 30,
  lossCost: 90,
  suppliers: [{ id: 'A', unitCost: 20, failureProbability: 0.1 }],
};

/** So many and so alike that a search among them goes on until it is cancelled. */
export const ENDLESS = Array.from({ length: 32 }, (_, i) => ({
  id: `s${i}`,
  failureProbability: 0.3 + i / 1000,
  flexibility: 0.4 + i / 200,
  adminCost: 5000,
}));

export const createStudy = async (firm, document) => (await firm.call('createStudy', { case: document }, 'id')).id;

export async function ended(firm, id, kind = 'solve') {
  for await (const study of firm.watch('studyChanged', { id }, `${kind} { id status }`))
    if (!['QUEUED', 'RUNNING'].includes(study[kind].status)) return study[kind];
}

export async function solveStudy(firm, studyId) {
  await firm.call('solveStudy', { studyId });
  return ended(firm, studyId);
}
