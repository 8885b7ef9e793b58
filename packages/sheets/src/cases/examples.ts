import {
  type AnyRow,
  type Case,
  type CaseKindName,
  checkCase,
  type Feature,
  FEATURES,
  type Language,
  msg,
} from '@chainplan/tables';

/** The invented rows of the templates. They fit together, so that each template can be tried as it is. */
function codesIn(
  language: Language,
): Record<
  'flour' | 'wheat' | 'bran' | 'mill' | 'shop' | 'line' | 'crew' | 'town' | 'usual' | 'truck' | 'rail',
  string
> {
  return {
    flour: msg('flour')[language],
    wheat: msg('wheat')[language],
    bran: msg('bran')[language],
    mill: msg('mill')[language],
    shop: msg('shop')[language],
    line: msg('line 1')[language],
    crew: msg('crew')[language],
    town: msg('town')[language],
    usual: msg('usual')[language],
    truck: msg('truck')[language],
    rail: msg('rail')[language],
  };
}

function makingAndSelling(language: Language, quantity: unknown): Record<string, AnyRow[]> {
  const { flour, wheat, mill, shop, line, town } = codesIn(language);
  return {
    items: [
      { id: flour, unit: 't' },
      { id: wheat, unit: 't' },
    ],
    bom: [{ item: flour, component: wheat, quantity: 1.25 }],
    stocks: [{ site: mill, item: flour, initial: 10, holdingCost: 2 }],
    resources: [{ site: mill, id: line, capacity: 100 }],
    operations: [{ site: mill, item: flour, resource: line, unitCost: 40 }],
    purchases: [{ site: mill, item: wheat, unitCost: 200 }],
    markets: [{ customer: town, item: flour, unmet: 'lost', shortageCost: 20 }],
    demands: [{ customer: town, item: flour, quantity }],
    outlets: [{ site: shop, customer: town, item: flour, price: 450 }],
  };
}

type FeatureRows = Partial<Record<Feature, Record<string, AnyRow[]>>>;

/** The rows that a feature adds. They leave the others as they are, so that those are known as examples in any template. */
function ofFeatures(language: Language): FeatureRows {
  const { flour, wheat, bran, mill, line, crew, town } = codesIn(language);
  const offer = { site: mill, item: wheat, supplier: msg('co-operative')[language] };
  const workweek = msg('weekdays')[language];
  const recipe = { item: flour, recipe: msg('fine')[language] };
  return {
    suppliers: {
      purchases: [{ ...offer, unitCost: 190, leadTime: 1, lotSize: 10, minimum: 50, orderCost: 100 }],
      purchaseTiers: [{ ...offer, from: 200, unitCost: 180 }],
    },
    recipes: {
      items: [{ id: bran, unit: 't' }],
      bom: [{ ...recipe, component: wheat, quantity: 1.4 }],
      byProducts: [{ ...recipe, product: bran, quantity: 0.3 }],
      operations: [{ ...recipe, site: mill, resource: line, unitCost: 35 }],
    },
    batches: { operations: [{ site: mill, item: flour, unitCost: 55, lotSize: 5, minimum: 20 }] },
    crews: {
      resources: [{ site: mill, id: crew, capacity: 45, shifts: 2, shiftSize: 8, shiftCost: 120 }],
      loads: [{ site: mill, item: flour, resource: line, uses: crew, capacityUse: 0.5 }],
    },
    days: {
      calendars: [{ id: workweek, monday: 8, tuesday: 8, wednesday: 8, thursday: 8, friday: 8 }],
      holidays: [{ date: '2027-12-24', until: '2027-12-31' }],
      resources: [{ site: mill, id: msg('sifter')[language], calendar: workweek, howMany: 2 }],
    },
    customerOrders: {
      customerOrders: [{ id: 'SO-1', customer: town, item: flour, quantity: 30, due: '2027-02-15', priority: 1 }],
    },
    shelfLife: { stocks: [{ site: mill, item: wheat, maxAge: 2, scrapCost: 5 }] },
    families: { items: [{ id: msg('semolina')[language], unit: 't', family: msg('milled')[language] }] },
  };
}

/** A company's own truck, and a haulier with a tariff. In a case, the rows name the company. */
function transport(language: Language, owner: { company?: string }): Record<string, AnyRow[]> {
  const { truck, rail } = codesIn(language);
  const fleet = msg('trucks')[language];
  return {
    fleets: [{ ...owner, id: fleet, capacity: 20 }],
    routes: [
      { ...owner, id: truck, vehicleCapacity: 24, tripCost: 250, fleet },
      { ...owner, id: rail, haulier: msg('railway')[language], rate: 13, minimumCharge: 300 },
    ],
    tariffs: [{ route: rail, from: 100, rate: 11 }],
  };
}

function lanesOnRoutes(language: Language, terms: AnyRow = {}): AnyRow[] {
  const { flour, mill, shop, truck, rail } = codesIn(language);
  return [truck, rail].map((route) => ({ from: mill, to: shop, item: flour, mode: route, route, ...terms }));
}

function commitment(language: Language, terms: Record<'seller' | 'buyer' | 'first' | 'last', string>): AnyRow {
  return { id: 'Q1', ...terms, item: codesIn(language).flour, least: 200, most: 320, shortfallPrice: 15 };
}

function withFeatures(
  tables: Record<string, AnyRow[]>,
  features: readonly Feature[],
  ofEach: FeatureRows,
): Record<string, AnyRow[]> {
  const all = { ...tables };
  for (const feature of features)
    for (const [name, rows] of Object.entries(ofEach[feature] ?? {})) all[name] = [...(all[name] ?? []), ...rows];
  return all;
}

const PERIODS = ['2027-01', '2027-02', '2027-03'];
const DEMAND = [80, 95, 110];

export const EXAMPLES: Record<CaseKindName, (language: Language) => Case> = {
  chain(language) {
    const { flour, mill, shop, usual } = codesIn(language);
    const tables = {
      ...makingAndSelling(language, DEMAND),
      scenarios: [{ id: usual, probability: 1 }],
      companies: [{ id: 'A' }, { id: 'B' }],
      sites: [
        { id: mill, company: 'A' },
        { id: shop, company: 'B' },
      ],
      lanes: [{ from: mill, to: shop, item: flour, price: 360, transportCost: 12 }],
    };
    const span = { first: '2027-01', last: '2027-03' };
    return checkCase({
      kind: 'chain',
      currency: 'EUR',
      periods: PERIODS,
      ...withFeatures(tables, FEATURES, {
        ...ofFeatures(language),
        transport: { ...transport(language, { company: 'A' }), lanes: lanesOnRoutes(language, { price: 360 }) },
        commitments: { commitments: [commitment(language, { seller: 'A', buyer: 'B', ...span })] },
      }),
    });
  },
  procurement(language) {
    const { wheat } = codesIn(language);
    return checkCase({
      kind: 'procurement',
      currency: 'EUR',
      periods: PERIODS,
      items: [{ id: wheat, demand: DEMAND, holdingCost: 2 }],
      suppliers: [{ id: 'A', orderCost: 150 }],
      offers: [{ supplier: 'A', item: wheat, price: 200 }],
      discounts: [{ supplier: 'A', item: wheat, from: 150, rate: 0.04 }],
      goals: [{ goal: 'cost', weight: 1 }],
    });
  },
  'supplier-risk': () =>
    checkCase({
      kind: 'supplier-risk',
      currency: 'EUR',
      demand: 1000,
      lossCost: 50,
      emergencyCost: 10,
      suppliers: [
        { id: 'A', failureProbability: 0.08, unitCost: 0, adminCost: 100, flexibility: 0.5 },
        { id: 'B', failureProbability: 0.02, unitCost: 2, adminCost: 100, flexibility: 0.5 },
      ],
    }),
  'make-or-buy'(language) {
    const { mill } = codesIn(language);
    return checkCase({
      kind: 'make-or-buy',
      currency: 'EUR',
      demand: 100,
      lossCost: 500,
      stages: [{ id: '1' }],
      sources: [
        { stage: '1', id: mill, internal: true, unitCost: 15, failureProbability: 0.01, flexibility: 0.2 },
        { stage: '1', id: 'A', unitCost: 9, fixedCost: 200, failureProbability: 0.05, flexibility: 0.2 },
      ],
    });
  },
};

/** For a company's data and a chain's definition. `own` and `partner` are members' codes. */
export function memberExamples(
  language: Language,
  periods: readonly string[],
  own: string,
  partner: string,
  features: readonly Feature[] = FEATURES,
): Record<'DATA' | 'DEFINITION' | 'SALES', Record<string, AnyRow[]>> {
  const { flour, wheat, mill, shop, town, usual } = codesIn(language);
  const byPeriod = Object.fromEntries(periods.map((period, i) => [period, DEMAND[i % DEMAND.length]]));
  const data = {
    ...makingAndSelling(language, byPeriod),
    sites: [{ id: mill }, { id: shop }],
    transfers: [{ from: mill, to: shop, item: flour, transportCost: 12 }],
    outbound: [{ site: mill, item: flour, partner, partnerSite: shop, forecast: byPeriod }],
    inbound: [{ site: mill, item: wheat, partner, partnerSite: shop, reworkCost: 5 }],
  };
  const definition = {
    items: [{ id: flour, unit: 't' }],
    lanes: [{ seller: own, from: mill, buyer: partner, to: shop, item: flour, price: 360 }],
    itemCodes: [{ member: own, item: flour, ownItem: '00125', factor: 1 }],
    disclosures: [{ member: own, partner, forecasts: true }],
    scenarios: [{ id: usual, probability: 1 }],
  };
  const carriage = { carrier: partner, route: msg('north')[language], shipper: own, vehicleCapacity: 24, measure: 't' };
  const span = { first: '2027-01-01', last: '2027-03-31' };
  return {
    DATA: withFeatures(data, features, {
      ...ofFeatures(language),
      transport: { ...transport(language, {}), transfers: lanesOnRoutes(language) },
    }),
    DEFINITION: withFeatures(definition, features, {
      families: ofFeatures(language).families,
      transport: { carriage: [{ ...carriage, rate: 12, minimumCharge: 150 }] },
      commitments: { commitments: [commitment(language, { seller: own, buyer: partner, ...span })] },
    }),
    SALES: { sales: [{ item: flour, customer: town, period: '2026-01', quantity: 80 }] },
  };
}
