import type { ChainCase } from './chain/chain-case.js';
import { chainLayout, checkChainCase } from './chain/check-chain-case.js';
import { asRecord, type Layout } from './check-document.js';
import { CaseError } from './problem.js';
import { checkMakeOrBuyCase, checkProcurementCase, checkRiskCase } from './sourcing/checks.js';
import { type MakeOrBuyCase, makeOrBuyLayout } from './sourcing/make-or-buy.js';
import { type ProcurementCase, procurementLayout } from './sourcing/procurement.js';
import { type RiskCase, riskLayout } from './sourcing/supplier-risk.js';
import { nearest, withSuggestion } from './suggest.js';
import { msg, quote, type Text } from './text.js';

export type SourcingCase = ProcurementCase | RiskCase | MakeOrBuyCase;
export type Case = ChainCase | SourcingCase;
export type CaseKindName = Case['kind'];

export interface CaseKind extends Layout {
  label: Text;
  /** Returns the document as a case of this kind, or throws a `CaseError` that lists all its problems. */
  check: (document: unknown) => Case;
}

export const CASE_KINDS: Record<CaseKindName, CaseKind> = {
  chain: { label: msg('Supply chain'), ...chainLayout, check: checkChainCase },
  procurement: { label: msg('Procurement'), ...procurementLayout, check: checkProcurementCase },
  'supplier-risk': { label: msg('Supplier risk'), ...riskLayout, check: checkRiskCase },
  'make-or-buy': { label: msg('Make or buy'), ...makeOrBuyLayout, check: checkMakeOrBuyCase },
};

/** Returns the document as a case of the kind that it names, or throws a `CaseError` that lists all its problems. */
export function checkCase(document: unknown): Case {
  const { kind } = asRecord(document);
  const names = Object.keys(CASE_KINDS);
  if (typeof kind === 'string' && names.includes(kind)) return CASE_KINDS[kind as CaseKindName].check(document);
  const [shown, known] = [quote(kind ?? null), names.map(quote).join(', ')];
  const cause = msg('It must be one of {known}, but is {shown}.', { known, shown });
  const suggestion = typeof kind === 'string' ? nearest(kind, names) : undefined;
  throw new CaseError([{ field: 'kind', cause: withSuggestion(cause, suggestion) }]);
}
