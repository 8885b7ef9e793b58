import type { LineSolution, RiskSolution, StudySolution, TenderSolution } from '@chainplan/sourcing';
import { type CompanyData, msg, type SourcingCase, type Text } from '@chainplan/tables';
import { UnfitChoice } from '../unfit.js';
import type { AdoptionForm } from './award.js';
import type { OwnBusiness } from './own-business.js';
import { PurchaseRows } from './purchase-rows.js';
import { lineAward, supplyBaseAward } from './share-award.js';
import { hasOwnTerms } from './supplies.js';
import { tenderAward } from './tender-award.js';

export interface Placing {
  /** What a study of supplier risk is about. */
  item?: string | null;
  /** Where outside purchases arrive, for items that have several places. */
  site?: string | null;
  /** Without it: `AWARDS`, but as one blended purchase of each item if neither study nor data has a supplier's terms. */
  form?: AdoptionForm | null;
}

export interface Adoption extends Pick<CompanyData, 'purchases' | 'operations'> {
  purchaseTiers: PurchaseRows['purchaseTiers'];
  removedTiers: PurchaseRows['removedTiers'];
  /** What a planner should know first: what a plan cannot say as the study does, and what is replaced. */
  notes: Text[];
}

/**
 * The rows that change when a company acts on a study's answer. Lanes belong to the definition, so what a study gives
 * to partners is left to the cycle.
 */
export function adopted(
  business: OwnBusiness,
  study: SourcingCase,
  solution: StudySolution,
  { item, site, form: asked }: Placing,
): Adoption {
  const { currency } = business.terms;
  if ((study.currency ?? currency) !== currency) {
    throw new UnfitChoice(
      'studyId',
      msg('The study is in {currency}, and the chain in {currency2}.', {
        currency: study.currency,
        currency2: currency,
      }),
    );
  }
  const form = asked ?? 'AWARDS';
  const award =
    study.kind === 'procurement'
      ? tenderAward(business, study, solution as TenderSolution, form)
      : study.kind === 'supplier-risk'
        ? supplyBaseAward(business, study, solution as RiskSolution, item ?? '')
        : lineAward(business, study, solution as LineSolution);
  const rows = new PurchaseRows(business, award.span, site ?? undefined);
  const blends = !asked && isPlain(business, study);
  for (const each of award.items) {
    if (blends) rows.blended(each);
    else rows.bySupplier(each, form);
  }
  const notes = [...(blends ? [BLENDED] : []), ...award.notes, ...rows.notes];
  return {
    purchases: rows.purchases,
    purchaseTiers: rows.purchaseTiers,
    removedTiers: rows.removedTiers,
    operations: form === 'AWARDS' ? award.operations : [],
    notes: [...new Map(notes.map((note) => [note.en, note])).values()],
  };
}

const BLENDED = msg('The outside suppliers of an item become one purchase, at their mean price with all order costs.');

/** All that a program for the first release can have entered. It counts on one purchase for each site and item. */
function isPlain({ supplies }: OwnBusiness, study: SourcingCase): boolean {
  if (supplies.some((supply) => supply.partner === null && hasOwnTerms(supply))) return false;
  if (study.kind !== 'procurement') return !study.whole;
  const given = [
    ...study.items.map(({ whole }) => whole),
    ...study.offers.flatMap(({ minimum, orderCost }) => [minimum, orderCost]),
    ...study.discounts.map(({ price }) => price),
  ];
  return given.every((value) => value === undefined);
}
