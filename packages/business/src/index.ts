export { demandRows } from './forecasts/demand-rows.js';
export { type SafetyStock, safetyStocksOf } from './forecasts/safety-stocks.js';
export { type Business, type Taker, takersOf } from './forecasts/takers.js';
export { closingValuesFromCosts, safetyStocksFromCover, type StockProposal } from './stocks/proposals.js';
export { adopted, type Placing } from './studies/adoption.js';
export { caseFromData } from './studies/from-data.js';
export { OwnBusiness } from './studies/own-business.js';
export { UnfitChoice } from './unfit.js';
export { type DataProposal, proposeData, type Replies } from './start/propose.js';
