export { collaboratePrivately, type PrivateCollaboration } from './collaborate-privately.js';
export { whyNotPrivate } from './sharing.js';
