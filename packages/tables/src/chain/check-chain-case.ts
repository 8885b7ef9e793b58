import { checkDocument, type Layout } from '../check-document.js';
import { msg } from '../text.js';
import { type ChainCase, chainHeader, chainTables } from './chain-case.js';
import { crossCheck, type PartialTables } from './cross-checks.js';

export const chainLayout: Layout = { header: chainHeader, tables: chainTables, hasPeriods: true };

const NO_COMPANY = {
  table: 'companies',
  cause: msg('A chain needs at least one company.'),
};

/** Returns the document as a chain case, or throws a `CaseError` that lists all its problems. */
export function checkChainCase(document: unknown): ChainCase {
  return checkDocument<ChainCase, PartialTables>('chain', chainLayout, document, (tables) => [
    ...crossCheck(tables),
    ...(tables.companies.length === 0 ? [NO_COMPANY] : []),
  ]);
}
