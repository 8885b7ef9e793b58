export { Exact } from './decimal.js';
export {
  type Dates,
  DOCUMENT_TYPES,
  type DocumentLine,
  type DocumentType,
  type Item,
  type Party,
  type Quantity,
  type UblDocument,
} from './document.js';
export { DocumentError, LIMITS } from './limits.js';
export { readUbl } from './read.js';
export { sameUnit, unitCodeOf } from './units.js';
export { plain } from './words.js';
export { writeUbl } from './write.js';
