import { type Language, msg, type SourcingCase } from '@chainplan/tables';

/** A small invented case of each kind, with its names in the reader's language. */
export function exampleOf(kind: SourcingCase['kind'], language: Language): SourcingCase {
  const t = (message: string): string => msg(message)[language];
  const about = { currency: 'USD', source: t('Invented') };
  const [near, bulk, prime] = [
    { id: 'near', name: t('Nearby trader') },
    { id: 'bulk', name: t('Bulk importer') },
    { id: 'prime', name: t('Premium maker') },
  ];
  if (kind === 'procurement') {
    return {
      kind,
      ...about,
      name: t('Example: packaging tender'),
      periods: ['2027-01', '2027-02', '2027-03'],
      items: [
        {
          id: 'box',
          name: t('Boxes'),
          demand: [900, 1200, 700],
          initial: 100,
          holdingCost: 0.3,
          maxStock: 1000,
          maxDefectRate: 0.04,
        },
        {
          id: 'pallet',
          name: t('Pallets'),
          demand: [120, 90, 150],
          holdingCost: 1,
          backorderCost: 25,
          minOnTimeRate: 0.9,
          latePenalty: 20,
        },
      ],
      suppliers: [
        { ...near, orderCost: 80 },
        { ...bulk, orderCost: 250 },
        { ...prime, orderCost: 120 },
      ],
      offers: [
        { supplier: 'near', item: 'box', price: 4.2, defectRate: 0.03, onTimeRate: 0.95 },
        { supplier: 'near', item: 'pallet', price: 18, defectRate: 0.02, onTimeRate: 0.95 },
        { supplier: 'bulk', item: 'box', price: 3.9, lotSize: 250, leadTime: 1, defectRate: 0.04, onTimeRate: 0.85 },
        { supplier: 'prime', item: 'box', price: 4.8, defectRate: 0.005, onTimeRate: 0.99 },
        { supplier: 'prime', item: 'pallet', price: 17.5, lotSize: 30, defectRate: 0.005, onTimeRate: 0.99 },
      ],
      discounts: [
        { supplier: 'near', from: 5000, rate: 0.06 },
        { supplier: 'near', from: 12_000, rate: 0.09 },
        { supplier: 'bulk', item: 'box', from: 1500, rate: 0.12 },
        { supplier: 'prime', from: 3000, rate: 0.08, type: 'incremental' },
      ],
      goals: [],
    };
  }
  if (kind === 'supplier-risk') {
    return {
      kind,
      ...about,
      name: t('Example: four resin suppliers'),
      fullPrices: true,
      demand: 1000,
      emergencyCost: 30,
      lossCost: 90,
      suppliers: [
        { ...bulk, unitCost: 20, adminCost: 200, failureProbability: 0.06, flexibility: 0.2 },
        { ...near, unitCost: 20.5, adminCost: 100, failureProbability: 0.04, flexibility: 0.6 },
        { ...prime, unitCost: 21.2, adminCost: 150, failureProbability: 0.02, flexibility: 0.75 },
        {
          id: 'broker',
          name: t('Broker'),
          unitCost: 22,
          adminCost: 60,
          failureProbability: 0.05,
          flexibility: 1,
        },
      ],
    };
  }
  const own = {
    id: 'own',
    name: t('Own workshop'),
    internal: true,
    emergencyCost: 8,
    flexibility: 0.5,
  };
  const hired = {
    id: 'contractor',
    name: t('Contractor'),
    fixedCost: 200,
    emergencyCost: 12,
    flexibility: 1,
  };
  return {
    kind,
    ...about,
    name: t('Example: a jacket in three stages'),
    demand: 500,
    lossCost: 140,
    stages: [
      { id: 'cut', name: t('Cutting') },
      { id: 'sew', name: t('Sewing'), minInternalShare: 0.2 },
      { id: 'finish', name: t('Finishing') },
    ],
    sources: [
      { stage: 'cut', ...own, unitCost: 6, failureProbability: 0.01 },
      { stage: 'cut', ...hired, unitCost: 4.5, failureProbability: 0.08 },
      { stage: 'sew', ...own, unitCost: 21, failureProbability: 0.02 },
      { stage: 'sew', ...hired, unitCost: 16, failureProbability: 0.06 },
      { stage: 'finish', ...own, unitCost: 7, failureProbability: 0.07 },
      { stage: 'finish', ...hired, unitCost: 8, failureProbability: 0.01 },
    ],
  };
}
