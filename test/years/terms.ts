/** What the chain agrees and its members enter. The tally counts periods from 0, and goods on orders in tonnes. */
export const TOLERANCE = 0.1;
export const SHORTFALL_RATE = 0.25;
export const WHEAT_PER_FLOUR = 1.25;
/** In sacks a month. What the town does not get stays on backorder. */
export const TOWN_DEMAND = 140;

/** By seller. `factor` is the buyer's units in a tonne. */
export const LANES = {
  F: { seller: 'F', buyer: 'M', item: 'wheat', buyersItem: 'wheat', factor: 1, price: 70, leadTime: 0 },
  M: { seller: 'M', buyer: 'S', item: 'flour', buyersItem: 'F50', factor: 20, price: 200, leadTime: 1 },
};

/** By member and item, in its own units. */
export const FIRST_STOCK = { F: { wheat: 6 }, M: { wheat: 4, flour: 3 }, S: { F50: 200 } };

export const label = (period) => `${2027 + Math.floor(period / 12)}-${String((period % 12) + 1).padStart(2, '0')}`;
export const periodOf = (text) => (Number(text.slice(0, 4)) - 2027) * 12 + Number(text.slice(5)) - 1;
export const unitsOf = (code, lane) => (code === lane.buyer ? lane.factor : 1);
export const sum = (list, of) => list.reduce((total, each) => total + Number(of(each)), 0);

/** Less than this is no quantity. */
export const NOTHING = 1e-6;
