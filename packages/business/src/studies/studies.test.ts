import { localSnapshot } from '@chainplan/cycle';
import { solveChain } from '@chainplan/planning';
import { solveStudy } from '@chainplan/sourcing';
import { CALENDARS, checkCase, checkCompanyData, companyTables, definitionTables, rowKey } from '@chainplan/tables';
import { describe, expect, test } from 'vitest';
import { adopted } from './adoption.js';
import { caseFromData } from './from-data.js';
import { leftOutOf } from './left-out.js';
import { OwnBusiness } from './own-business.js';
import { takenOver } from './take-over.js';

const [JAN, FEB, MAR, APR] = ['2027-01', '2027-02', '2027-03', '2027-04'];
const empty = (tables) =>
  Object.fromEntries(Object.entries(tables).flatMap(([name, { feature }]) => (feature ? [] : [[name, []]])));
const [board, table] = ['board', 'table'].map((item) => ({ site: 'works', item }));
const english = (texts) => texts.map(({ en }) => en);

/** An invented workshop. It sells 10 tables a month at 100, each of 4 boards and 5 of work, and has January's boards. */
function workshop(change = () => {}, periods = [JAN, FEB, MAR]) {
  const data = {
    ...empty(companyTables),
    items: [{ id: 'table' }, { id: 'board', whole: true }],
    sites: [{ id: 'works' }],
    bom: [{ item: 'table', component: 'board', quantity: 4 }],
    stocks: [
      { ...board, initial: 40, holdingCost: 0.5 },
      { ...table, holdingCost: 10 },
    ],
    operations: [{ ...table, unitCost: 5 }],
    purchases: [
      { ...board, supplier: 'Mill', unitCost: 5, leadTime: 1, lotSize: 10, minimum: 30, orderCost: 20, capacity: 100 },
      { ...board, supplier: 'Yard', unitCost: 6 },
    ],
    purchaseTiers: [{ ...board, supplier: 'Mill', from: 80, unitCost: 4 }],
    demands: [{ customer: 'town', item: 'table', quantity: 10 }],
    outlets: [{ ...table, customer: 'town', price: 100 }],
  };
  change(data);
  const members = [{ code: 'W', name: 'Workshop', weight: 1 }];
  const terms = { name: 'Wood', currency: 'USD', periods, firmPeriods: 1, members, markets: [] };
  return new OwnBusiness({ ...terms, tables: empty(definitionTables) }, 'W', data, CALENDARS.MONTH);
}

const checked = (study) => checkCase(JSON.parse(JSON.stringify(study)));
const draft = (business, kind = 'procurement', item = undefined) => checked(caseFromData(business, kind, item, 'en'));

/** The study's answer, its adoption, and the plan that follows. */
async function adopt(business, study, placing = { form: 'AWARDS' }) {
  const answer = await solveStudy(checked(study), { gap: 0 });
  const { notes, removedTiers, ...written } = adopted(business, checked(study), answer, placing);
  const data = { ...business.data };
  for (const [name, rows] of Object.entries(written)) {
    const replaced = [...rows, ...(name === 'purchaseTiers' ? removedTiers : [])];
    const keys = replaced.map((row) => rowKey(companyTables[name], row));
    data[name] = [...(data[name] ?? []).filter((row) => !keys.includes(rowKey(companyTables[name], row))), ...rows];
  }
  const stored = JSON.parse(JSON.stringify(data));
  expect(checkCompanyData(stored, CALENDARS.MONTH)).toEqual([]);
  const { objective, plan } = await solveChain(localSnapshot(business.terms, 'W', stored).chainCase, { gap: 0 });
  const bought = plan.purchases.map(({ supplier, period, quantity }) => [supplier, period, quantity]).sort();
  // The tables earn 3 × 10 × (100 − 5).
  return { answer, notes: english(notes), data: stored, bought, cost: +(2850 - objective).toFixed(6) };
}

describe('a tender from the data', () => {
  test('has each supplier with its terms, and costs what the plan pays', async () => {
    const tender = draft(workshop());
    expect(tender).toMatchObject({
      items: [{ id: 'board', whole: true, demand: [40, 40, 40], initial: 40 }],
      offers: [
        { supplier: 'Mill', price: 5, leadTime: 1, lotSize: 10, minimum: 30, orderCost: 20, capacity: 100 },
        { supplier: 'Yard', price: 6 },
      ],
      discounts: [{ supplier: 'Mill', item: 'board', from: 80, price: 4 }],
    });
    // 80 at 4, one order, and 40 held for a month.
    const { answer, bought, cost, notes } = await adopt(workshop(), tender);
    expect([answer.objective, cost, bought, notes]).toEqual([360, 360, [['Mill', JAN, 80]], []]);
    const same = await adopt(workshop(), tender, { form: 'TERMS' });
    expect([same.data, same.cost]).toEqual([workshop().data, 360]);
  });

  test('counts one recipe, defects, batches and by-products', () => {
    const business = workshop((data) => {
      data.items.push({ id: 'glue' }, { id: 'dust' });
      data.operations = [
        { ...table, unitCost: 30 },
        { ...table, recipe: 'lean', unitCost: 5, defectRate: 0.2, lotSize: 10 },
      ];
      data.bom.push(
        { item: 'table', recipe: 'lean', component: 'board', quantity: 3 },
        { item: 'table', recipe: 'lean', component: 'glue', quantity: 1 },
      );
      data.byProducts = [{ item: 'table', recipe: 'lean', product: 'dust', quantity: 0.5 }];
      data.demands.push({ customer: 'town', item: 'dust', quantity: 8 });
      data.outlets.push({ site: 'works', item: 'dust', customer: 'town', price: 1 });
      data.purchases.push(...['glue', 'dust'].map((item) => ({ site: 'works', item, unitCost: 1 })));
    });
    // A batch gives 8 tables, so 20, 10 and 10 are started. They leave 10, 5 and 5 of dust.
    expect(Object.fromEntries(draft(business).items.map(({ id, demand }) => [id, demand]))).toEqual({
      board: [60, 30, 30],
      glue: [20, 10, 10],
      dust: [0, 1, 3],
    });
    expect(english(leftOutOf(business, 'procurement'))).toEqual([expect.stringMatching(/"table" by "lean"/)]);
    // Lean takes 3 × 5 + 1 of materials, and the other 4 × 5.
    expect(draft(business, 'make-or-buy', 'table').sources).toMatchObject([
      { id: 'works', unitCost: 34 },
      { id: 'works (lean)', unitCost: 5 },
    ]);
  });

  test("keeps apart a supplier's terms at two sites, and one that is called like a site", () => {
    const business = workshop((data) => {
      data.sites.push({ id: 'Yard' });
      data.purchases.push({ site: 'Yard', item: 'board', supplier: 'Mill', unitCost: 7 });
    });
    expect(draft(business).offers.map(({ supplier, price }) => [supplier, price])).toEqual([
      ['Mill/works', 5],
      ['Mill/Yard', 7],
      ['outside/Yard', 6],
    ]);
  });

  test('takes a lead time in days as the plan does, and leaves it in days', async () => {
    const business = workshop((data) => Object.assign(data.purchases[0], { leadTime: undefined, leadDays: 28 }));
    expect(draft(business).offers[0].leadTime).toBe(1);
    const { data, cost, notes } = await adopt(business, draft(business));
    expect([data.purchases[0].leadDays, data.purchases[0].leadTime, cost, notes]).toEqual([28, undefined, 360, []]);
  });

  test("orders nothing that would find the site closed, which is no change to a supplier's capacity", async () => {
    const business = workshop((data) => {
      data.sites[0].calendar = 'works';
      data.calendars = [{ id: 'works', monday: 8 }];
      data.holidays = [{ calendar: 'works', date: '2027-03-01', until: '2027-03-31' }];
    });
    expect(draft(business).offers.map(({ capacity }) => capacity)).toEqual([
      [100, 0, 0],
      [null, null, 0],
    ]);
    expect((await adopt(business, draft(business), { form: 'TERMS' })).data).toEqual(business.data);
  });

  test('counts customer orders where they pass the forecast', () => {
    const order = (id, due, quantity) => ({ id, customer: 'town', item: 'table', due, quantity });
    const business = workshop(
      (data) => (data.customerOrders = [order('a', '2027-02-10', 15), order('b', '2027-03-10', 4)]),
    );
    expect(draft(business).items[0].demand).toEqual([40, 60, 40]);
    const overdue = workshop((data) => (data.customerOrders = [order('a', '2026-11-10', 3)]));
    expect(draft(overdue).items[0].demand).toEqual([52, 40, 40]);
  });

  test('needs none of the tables that older data lacks', () => {
    const business = workshop((data) => delete data.purchaseTiers);
    expect([business.data.byProducts, draft(business).discounts]).toEqual([undefined, []]);
  });
});

describe('adopting a new bid', () => {
  const withBid = (...discounts) => {
    const tender = draft(workshop());
    tender.suppliers.push({ id: 'Port', orderCost: 10 });
    tender.offers.push({ supplier: 'Port', item: 'board', lotPrice: 100, lotSize: 20 });
    tender.discounts.push(...discounts.map((tier) => ({ supplier: 'Port', ...tier })));
    return tender;
  };

  test.each(['AWARDS', 'TERMS'])('writes it with its tiers, as %s', async (form) => {
    const tender = withBid({ item: 'board', from: 80, rate: 0.4 });
    const { answer, cost, bought, notes, data } = await adopt(workshop(), tender, { form });
    // 80 at 3, one order, and 40 held for a month.
    expect([answer.objective, cost, bought, notes]).toEqual([270, 270, [['Port', FEB, 80]], []]);
    expect(data.purchaseTiers).toContainEqual({ ...board, supplier: 'Port', from: 80, unitCost: 3 });
    // The next cycle's study finds it as it was typed.
    const later = workshop((old) => Object.assign(old, data), [APR]);
    expect(draft(later).offers).toContainEqual({
      supplier: 'Port',
      item: 'board',
      price: 5,
      lotSize: 20,
      orderCost: 10,
    });
  });

  test.each([
    // 20 at 5 and 60 at 2.5.
    [{ item: 'board', from: 20, rate: 0.5, type: 'incremental' }, 280, /"Port": a plan has no incremental discounts/],
    [{ from: 400, rate: 0.5 }, 230, /"Port": a plan has no discounts on all the money/],
  ])('says what a plan cannot, and still pays the same: %j', async (tier, total, note) => {
    const { answer, cost, bought, notes } = await adopt(workshop(), withBid(tier));
    expect([answer.objective, cost, bought]).toEqual([total, total, [['Port', FEB, 80]]]);
    expect(notes).toEqual([expect.stringMatching(note)]);
    expect((await adopt(workshop(), withBid(tier), { form: 'TERMS' })).notes).toEqual([
      expect.stringMatching(/left out/),
    ]);
  });

  test('says which terms of the data it replaces, and whom it shuts out', async () => {
    const tender = draft(workshop());
    Object.assign(tender, {
      discounts: [],
      suppliers: [tender.suppliers[0]],
      offers: [{ ...tender.offers[0], price: 3 }],
    });
    const { notes, data, cost } = await adopt(workshop(), tender);
    expect([data.purchaseTiers, cost]).toEqual([[], 280]);
    expect(notes).toEqual([
      '"Mill", "board": the study\'s terms replace those in your data: Unit cost and Price tiers.',
      expect.stringMatching(/^"Yard", "board": it is not in the study/),
    ]);
  });
});

test('supplier risk prices the whole need, and its shares become orders that a supplier takes', async () => {
  const business = workshop((data) => (data.purchaseTiers[0].from = 40));
  const risk = draft(business, 'supplier-risk', 'board');
  expect(risk).toMatchObject({ demand: 40, whole: true, suppliers: [{ unitCost: 4, adminCost: 20 }, { unitCost: 6 }] });
  expect(english(leftOutOf(business, 'supplier-risk', 'board'))).toEqual([
    expect.stringMatching(/Capacity, Lead time, Lot size, Minimum, and Price tiers/),
  ]);
  risk.lossCost = 100;
  for (const supplier of risk.suppliers) Object.assign(supplier, { failureProbability: 0.2, flexibility: 1 });
  const { data, notes } = await adopt(business, risk, { item: 'board' });
  expect(data.purchases).toMatchObject([
    { supplier: 'Mill', unitCost: 5, orderCost: 20, capacity: { [JAN]: 30, [FEB]: 30, [MAR]: 0, [APR]: 100 } },
    { supplier: 'Yard', unitCost: 6, capacity: { [JAN]: 20, [APR]: null } },
  ]);
  expect(notes.slice(1)).toEqual([
    '"Mill", "board": its share is 20, and the least order that covers it is 30.',
    '"Mill", "board": the study counts a price of 4, and an order of its share pays 5.',
  ]);
});

test('make-or-buy writes each contractor with the price of a whole unit', async () => {
  const line = draft(workshop(), 'make-or-buy', 'table');
  line.sources.push({ stage: 'table', id: 'Joiner', unitCost: 2, fixedCost: 7 });
  const { data, bought } = await adopt(workshop(), line);
  // Its work, and 4 boards at 5.
  expect(data.purchases.at(-1)).toMatchObject({ supplier: 'Joiner', unitCost: { [JAN]: 22 }, orderCost: { [JAN]: 7 } });
  expect(bought).toEqual([JAN, FEB, MAR].map((period) => ['Joiner', period, 10]));
});

describe('taking over what changed in the data', () => {
  function after(change, edit, periods) {
    const [basis, own] = [draft(workshop()), draft(workshop())];
    own.suppliers.push({ id: 'Port' });
    own.offers.push({ supplier: 'Port', item: 'board', price: [7, 8, 9] });
    edit?.(own);
    const { study, changes } = takenOver({ basis, own, fresh: draft(workshop(change, periods)) });
    return { own, study: checked(study), changes: english(changes) };
  }

  test('changes nothing if the data has not', () => {
    const { own, study, changes } = after(undefined, (own) => (own.discounts = []));
    expect([study, changes]).toEqual([own, []]);
  });

  test("takes new, changed and removed rows, and keeps the study's own", () => {
    const { study, changes } = after(
      (data) => {
        Object.assign(data.purchases[0], { unitCost: { [JAN]: 5, [MAR]: 5.5 }, minimum: undefined });
        data.purchases[1].supplier = 'Barn';
        data.purchaseTiers[0].unitCost = 3.5;
      },
      (own) => {
        Object.assign(own.offers[0], { defectRate: 0.1, price: [4.9, 5, 5] });
        Object.assign(own.discounts[0], { price: undefined, rate: 0.1 });
      },
    );
    expect(study.offers).toEqual([
      { ...draft(workshop()).offers[0], minimum: undefined, price: [4.9, 5, 5.5], defectRate: 0.1 },
      { supplier: 'Barn', item: 'board', price: 6 },
      { supplier: 'Port', item: 'board', price: [7, 8, 9] },
    ]);
    expect(study.discounts).toEqual([{ supplier: 'Mill', item: 'board', from: 80, price: 3.5 }]);
    expect(changes).toEqual([
      'Suppliers, "Barn": new.',
      'Offers, "Mill", "board": Price goes from 5 to 5.5 in 2027-03.',
      'Offers, "Mill", "board": Minimum goes from 30 to 0.',
      'Offers, "Barn", "board": new.',
      'Discounts, "Mill", "board", 80: Price goes from – to 3.5. This replaces the study\'s own figure.',
      'Offers, "Yard", "board": no longer in the data.',
      'Suppliers, "Yard": no longer in the data.',
    ]);
  });

  test('warns of an order cost that may count twice', () => {
    const { changes } = after(
      (data) => (data.purchases[1].orderCost = 4),
      (own) => (own.suppliers[1].orderCost = 3),
    );
    expect(changes.at(-1)).toMatch(/^"Yard" also has an order cost/);
  });

  test('moves on with the horizon', () => {
    const { study, changes } = after(undefined, (own) => (own.items[0].demand[2] = 55), [FEB, MAR, APR]);
    expect([study.periods, study.items[0].demand, study.offers[2].price]).toEqual([
      [FEB, MAR, APR],
      [40, 55, 40],
      [8, 9, 9],
    ]);
    expect(changes).toEqual(['The periods now run from 2027-02 to 2027-04.']);
  });

  test('leaves a guess that the planner has replaced', () => {
    const [basis, fresh] = [6, 8].map((price) =>
      draft(
        workshop((data) => (data.purchases[1].unitCost = price)),
        'supplier-risk',
        'board',
      ),
    );
    const { study } = takenOver({ basis, fresh, own: { ...basis, lossCost: 500 } });
    expect(study).toMatchObject({ lossCost: 500, emergencyCost: 8, suppliers: [{ unitCost: 5 }, { unitCost: 8 }] });
  });
});
