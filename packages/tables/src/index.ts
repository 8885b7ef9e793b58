export {
  type ChainCase,
  chainHeader,
  type ChainRow,
  type ChainTableName,
  type ChainTables,
  chainTables,
} from './chain/chain-case.js';
export { WEEKDAYS } from './chain/calendar-tables.js';
export { LEAD_TIMES } from './chain/day-checks.js';
export { duePeriodsIn } from './chain/customer-orders.js';
export { checkChainCase, checkJoinedCase } from './chain/check-chain-case.js';
export { caseWarnings } from './chain/case-warnings.js';
export { commitmentWarnings } from './chain/commitment-checks.js';
export { type Rider, transportWarnings } from './chain/transport-warnings.js';
export { chainWarnings } from './chain/cross-checks.js';
export { ofRecipe } from './chain/of-recipe.js';
export { holdsOneSetup } from './chain/plant-checks.js';
export { leastStep } from './chain/step-checks.js';
export {
  allowsGaps,
  type AnyRow,
  type Feature,
  FEATURES,
  type Field,
  type Fields,
  type FilledRow,
  keyFields,
  keyOf,
  LARGEST_NUMBER,
  type Row,
  rowKey,
  rowsIn,
  type Series,
  type Table,
  type Tables,
} from './definition.js';
export { featuresIn, isAmong, type Part, partsUsedIn, withFields, withParts } from './features.js';
export { FORMAT_VERSION, formatOf, requireKnownFormat } from './format-version.js';
export { fillRow } from './fill.js';
export { CaseError, describeProblem, type Problem } from './problem.js';
export { parseJson } from './json.js';
export { checkValue } from './check-value.js';
export { matchNames, nameKey, sameName } from './names.js';
export { nearest, withSuggestion } from './suggest.js';
export {
  decimalMarkOf,
  figureIn,
  inEachLanguage,
  type Language,
  LANGUAGES,
  listOf,
  msg,
  quote,
  type Text,
  text,
  type Values,
} from './text.js';
export { type Calendar, calendarOfPeriods, CALENDARS, type PeriodUnit } from './calendar.js';
export { unlikeVehicles } from './member/carriage-checks.js';
export { checkCompanyData, checkDefinition } from './member/check-member-tables.js';
export { type CompanyData, type CompanyTableName, companyTables, noCompanyData } from './member/company-tables.js';
export { enteredBy, seenAs, valuesOf } from './member/keepers.js';
export { inChainUnits } from './member/own-units.js';
export { type DatedRow, type DatedSeries, overPeriods, seriesOver } from './member/dated.js';
export {
  DEFINITION_PARTIES,
  type DefinitionData,
  type DefinitionTableName,
  definitionTables,
} from './member/definition-tables.js';
export { type Case, CASE_KINDS, type CaseKind, type CaseKindName, checkCase, type SourcingCase } from './kinds.js';
export { procurementWarnings } from './sourcing/checks.js';
export { type MakeOrBuyCase, makeOrBuyLayout } from './sourcing/make-or-buy.js';
export { type ProcurementCase, procurementLayout } from './sourcing/procurement.js';
export { type RiskCase, riskLayout } from './sourcing/supplier-risk.js';
export { type ErpListName, type ErpLists, erpLists, type InSheet } from './start/erp-lists.js';
