export type { SalesEvent } from './events/events.js';
export { forecastHorizon, type HorizonForecast } from './history/forecast-horizon.js';
export { type Forecast, forecastSales, strayEvents } from './history/forecast-sales.js';
export type { Names, Sale } from './history/histories.js';
export { stretchOf } from './history/stretch.js';
export type { Band } from './series/band.js';
export { BAND_SCENARIOS, overridden, pooled, safetyStock, scaled, scenariosOf } from './uncertainty.js';
