// A company's provider speaks for its people in that company, and nowhere else.
import { msg } from '@chainplan/tables';
import { Refusal } from '../refusals/refusal.js';
import type { Person } from './caller.js';
import { confinedTo } from './demands.js';

const CONFINED = new Refusal(
  'FORBIDDEN',
  msg(
    "Your company's single sign-on reaches only that company. For this, sign in with a password, under another address if yours has none.",
  ),
);

/** Any other step on an account could reach, or bar, the person's other companies. */
const OPEN_TO_PARTIAL = ['signOut', 'setLanguage', 'joinCompany'];

/** For each mutation that asks for a person and no company. */
export function requireReach({ session }: Person, mutation: string): void {
  if (session.isPartial && !OPEN_TO_PARTIAL.includes(mutation)) throw CONFINED;
  if (confinedTo(session) && mutation === 'createCompany') throw CONFINED;
}

export function requireReachOf({ session }: Person, companyId: string): void {
  if ((confinedTo(session) ?? companyId) !== companyId) throw CONFINED;
}
