export { decimalsOf } from './currencies.js';
export { at, hasSome, last, mapSome, type Some, zip } from './lists.js';
export { append, groupBy, Lookup, lookupBy, obtain, pickerBy, remembered } from './maps.js';
export { largestFirst, searched } from './search.js';
