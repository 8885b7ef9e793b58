export { at, hasSome, last, mapSome, type Some, zip } from './lists.js';
export { append, groupBy, Lookup, lookupBy, obtain } from './maps.js';
