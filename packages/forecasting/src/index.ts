export { forecastHorizon, type HorizonForecast } from './history/forecast-horizon.js';
export { type Forecast, forecastSales } from './history/forecast-sales.js';
export type { Sale } from './history/histories.js';
export type { Band } from './series/band.js';
export { BAND_SCENARIOS, overridden, pooled, safetyStock, scaled, scenariosOf } from './uncertainty.js';
