import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CaseError, chainTables, chainWarnings, checkChainCase, describeProblem, fillRow } from '../index.js';

const cement = () => JSON.parse(readFileSync(new URL('../../../../examples/cement.json', import.meta.url), 'utf8'));

function problemsAfter(change) {
  const document = cement();
  change(document);
  try {
    checkChainCase(document);
    return [];
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    return error.problems.map((problem) => describeProblem(problem, 'en'));
  }
}

describe('checkChainCase', () => {
  it('gives a sound case back as it was written', () => {
    expect(checkChainCase(cement())).toEqual({ ...cement(), scenarios: [], markets: [] });
  });

  it.each([
    [
      (c) => (c.lanes[2].item = 'salg'),
      'lanes, row 3, field item: Unknown id: "salg" is not in items. Did you mean "slag"?',
    ],
    [
      (c) => (c.sites[0].company = 's1 '),
      'sites, row 1, field company: Unknown id: "s1 " is not in companies. Did you mean "S1"?',
    ],
    [
      (c) => (c.operations[0].resource = 'Q1'),
      'operations, row 1, field resource: Unknown id: "Q1" is not in resources (site "S1").',
    ],
    [
      (c) => (c.demands[0].scenario = 'high'),
      'demands, row 1, field scenario: Unknown id: "high" is not in scenarios.',
    ],
    [
      (c) => c.stocks.push({ site: 'S1', item: 'slag' }),
      'stocks, row 29, field site, item: Duplicate key: row 2 already has "S1", "slag".',
    ],
    [
      (c) => c.demands[1].quantity.pop(),
      'demands, row 2, field quantity: The list has length 5, but the number of periods is 6.',
    ],
    [(c) => (c.demands[1].quantity[2] = -4), 'demands, row 2, field quantity: In period 2027-03, -4 is negative'],
    [
      (c) => (c.demands[1].quantity[2] = null),
      'demands, row 2, field quantity: In period 2027-03, null is not a number.',
    ],
    [
      (c) => (c.demands[0].quantity = 1e30),
      'demands, row 1, field quantity: 1e+30 is so large that the plan would be unbounded. Limit it',
    ],
    [(c) => (c.lanes[0].capacity = Infinity), 'lanes, row 1, field capacity: Infinity is not a finite number.'],
    [(c) => (c.lanes[0].price = '1,234'), 'lanes, row 1, field price: "1,234" is text, not a number.'],
    [(c) => (c.lanes[0].leadTime = 1.5), 'lanes, row 1, field leadTime: 1.5 must be a whole number of periods.'],
    [(c) => (c.lanes[0].defectiveShare = 5), 'lanes, row 1, field defectiveShare: 5 is more than 1.'],
    [(c) => (c.lanes[0].to = 'S1'), 'lanes, row 1, field to: The lane leads from "S1" to itself.'],
    [(c) => (c.stocks[0].initial = [1]), 'stocks, row 1, field initial: [1] is not a number.'],
    [
      (c) => (c.stocks[0].holdingcost = 1),
      'stocks, row 1, field holdingcost: "holdingcost" is unknown. Did you mean "holdingCost"?',
    ],
    [
      (c) => (c.stocks[0].constructor = 1),
      'stocks, row 1, field constructor: "constructor" is unknown. Known are: site, item,',
    ],
    [
      (c) => (c.bom[0] = { item: 'A', component: 'gypsum', quantty: 1 }),
      'bom, row 1, field quantty: "quantty" is unknown. Did you mean "quantity"?',
    ],
    [(c) => delete c.bom[0].quantity, 'bom, row 1, field quantity: It is required, but missing.'],
    [
      (c) => c.bom.push({ item: 'slag', component: 'A', quantity: 1 }),
      'bom, row 9, field component: The bill of material has a cycle: "A" → "slag" → "A".',
    ],
    [
      (c) => (c.markets = [{ customer: 'C1', item: 'A', unmet: 'backorders' }]),
      'markets, row 1, field unmet: "backorders" is not one of: lost, backorder, forbidden. Did you mean "backorder"?',
    ],
    [
      (c) =>
        (c.scenarios = [
          { id: 'a', probability: 0.5 },
          { id: 'b', probability: 0.4 },
        ]),
      'scenarios, row 2, field probability: The probabilities sum to 0.9, not 1.',
    ],
    [
      (c) => c.outlets.push({ site: 'R1', customer: 'C3', item: 'A', share: 0 }),
      'outlets, row 9, field share: Every outlet of this market has a share of 0',
    ],
    [(c) => (c.outlets[0].customer = 7), 'outlets, row 1, field customer: 7 must be text, in quotes.'],
    [
      (c) => (c.companies[0].name = 'a\u001b[2J'),
      'companies, row 1, field name: "a\\u001b[2J" holds a control character.',
    ],
    [(c) => (c.periods[1] = '2027-01'), 'periods, row 2: Duplicate label: "2027-01" is listed twice.'],
    [(c) => (c.purchases = {}), 'purchases: It must be a list of rows.'],
    [(c) => (c.purchases[1] = null), 'purchases, row 2: null is not a row of fields.'],
    [(c) => (c.market = []), 'field market: "market" is unknown. Did you mean "markets"?'],
    [(c) => (c.kind = 'chains'), 'field kind: It must be "chain", but is "chains".'],
  ])('places problem %#', (change, expected) => {
    expect(problemsAfter(change)).toEqual([expect.stringContaining(expected)]);
  });

  it('lists all problems at once, in reading order', () => {
    const problems = problemsAfter((c) => {
      c.outlets[0].site = 'R3';
      c.bom.push({ item: 'A', component: 'A', quantity: -1 });
      c.lanes[4].price = [1, 2];
    });
    expect(problems.map((line) => line.split(':')[0])).toEqual([
      'bom, row 9, field quantity',
      'bom, row 9, field component',
      'lanes, row 5, field price',
      'outlets, row 1, field site',
    ]);
  });

  it('takes probabilities within 0.001 of 1', () => {
    expect(problemsAfter((c) => (c.scenarios = ['a', 'b', 'c'].map((id) => ({ id, probability: 0.333 }))))).toEqual([]);
  });

  it('answers any value in any cell with a case or with problems, never a crash', () => {
    const cells = Object.entries(chainTables).flatMap(([name, { fields }]) =>
      Object.keys(fields).map((field) => [name, field]),
    );
    const check = ([table, field], value) => {
      const problems = problemsAfter((c) => ((c[table] ??= [{}])[0][field] = value));
      expect(problems.join()).not.toContain('[object');
    };
    fc.assert(fc.property(fc.constantFrom(...cells), fc.jsonValue(), check), { seed: 1, numRuns: 300 });
  });
});

it('warns of a customer that is probably misspelt', () => {
  const document = cement();
  document.outlets[0].customer = 'c1';
  expect(chainWarnings(checkChainCase(cement()))).toEqual([]);
  expect(chainWarnings(checkChainCase(document)).map((warning) => describeProblem(warning, 'en'))).toEqual([
    'outlets, row 1, field customer: This customer has no demand for this item, so nothing is sold. Did you mean "C1"?',
  ]);
});

it('fills in defaults, stand-ins and gaps', () => {
  const lane = { from: 'a', to: 'b', item: 'x', price: [4, 5], defectivePrice: [null, 1], capacity: [null, 1e30] };
  expect(fillRow(chainTables.lanes, lane, 2)).toMatchObject({
    defectivePrice: [4, 1],
    capacity: [Infinity, Infinity],
    transportCost: [0, 0],
    leadTime: 0,
  });
});
