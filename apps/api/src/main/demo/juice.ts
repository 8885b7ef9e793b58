import { at, Lookup } from '@chainplan/lists';
import type { ChainCase } from '@chainplan/tables';
import type { App } from '../../platform/app/app.js';
import type { Staff } from './accounts.js';
import { DemoChain } from './demo-chain.js';

/** The weeks end in April, so only the monthly plan sees the summer. */
const TERMS = { horizon: 8, months: 6, measure: 't' };
/** The tonnes that each seller expects to ship in a week of spring. Nobody counts on the express. */
const USUAL = new Lookup(Object.entries({ orange: 18, mango: 10, cans: 12, bottles: 11.2, pulp: 5.6 }));

/** The first cycle, in negotiation: its proposal has trips, a commitment and a monthly plan. */
export async function runJuice(app: App, juice: ChainCase, staff: Staff[]): Promise<void> {
  const chain = new DemoChain(app, juice, staff);
  await chain.define('Invented juice chain', at(juice.periods, 0), TERMS);
  await chain.enterData(({ item, mode }) => (mode === 'express' ? 0 : USUAL.of(item)));
  await chain.prepareExchange();
  await chain.solveJointly();
}
