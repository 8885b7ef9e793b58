import { groupBy } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import { type ChainCase, type CompanyData, inEachLanguage, msg, type Text } from '@chainplan/tables';
import type { Terms } from '../agreement/terms.js';
import { overCapacity } from './capacity.js';
import { freeSources, freeStock } from './costs.js';
import { type Doubt, figure, KINDS, type Sighting } from './doubt.js';
import { Network } from './network.js';
import { doubtfulSales, salesEndingEarly } from './sales.js';
import { slips } from './slips.js';
import { type Subject, subjectOfCase, subjectOfCompany } from './subject.js';
import { idleTiers, lateSources, spoilingBatches } from './supply-terms.js';
import { doubtfulCommitments, doubtfulRates, loadsOutOfScale } from './transport.js';

const CHECKS = [
  slips,
  doubtfulSales,
  overCapacity,
  spoilingBatches,
  lateSources,
  idleTiers,
  loadsOutOfScale,
  doubtfulRates,
  doubtfulCommitments,
  salesEndingEarly,
  freeSources,
  freeStock,
  nothingToSell,
];
const MOST_PLACES = 10;

/** What would make a member's local plan silly, with the most money first. The data must fit the terms. */
export function doubtsAboutData(terms: Terms, code: string, data: CompanyData): Doubt[] {
  return doubtsAbout(subjectOfCompany(terms, code, data));
}

/** The same for the joint plan of a checked case. */
export function doubtsAboutCase(chainCase: ChainCase): Doubt[] {
  return doubtsAbout(subjectOfCase(chainCase));
}

function doubtsAbout(subject: Subject): Doubt[] {
  const network = new Network(subject);
  const sightings = CHECKS.flatMap((check) => check(network)).sort(byAmount);
  const doubts = [...groupBy(sightings, ({ kind }) => kind)].map(([kind, all]): Doubt => {
    const { title, advice, stake } = KINDS[kind];
    const amount = whole(sumOf(all, (each) => each.amount ?? 0));
    const money = (sum: number): Text =>
      inEachLanguage((language) => `${figure(sum)[language]}\u00a0${subject.currency}`.trim());
    const describe = ({ says, amount: own }: Sighting): Text => {
      const part = all.length > 1 && whole(own);
      return part ? msg('{finding} At stake: {money}.', { finding: says(), money: money(part) }) : says();
    };
    return {
      kind,
      title,
      advice,
      amount,
      stake: amount !== null && stake ? stake(money(amount)) : null,
      count: all.length,
      places: all
        .slice(0, MOST_PLACES)
        .map((each) => ({ ...each.place, message: describe(each), amount: whole(each.amount) })),
    };
  });
  return doubts.sort(byAmount);
}

function nothingToSell({ subject: { items, sales, sellsToPartners } }: Network): Sighting[] {
  if (items.length === 0 || sellsToPartners || sales.some(({ wanted }) => wanted.some(Boolean))) return [];
  return [{ kind: 'noDemand', place: { table: 'demands' }, says: () => msg('No demand falls within the horizon.') }];
}

function whole(amount = 0): number | null {
  return amount >= 0.5 && amount < Infinity ? Math.round(amount) : null;
}

function byAmount(a: { amount?: number | null }, b: { amount?: number | null }): number {
  return (b.amount ?? 0) - (a.amount ?? 0);
}
