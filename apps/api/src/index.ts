import 'reflect-metadata';

export { backUp } from './backups/backup.js';
export { restore } from './backups/restore.js';
export { StartError } from './server/start-error.js';
export { type RunningServer, startServer } from './server/start-server.js';
export type { AgentBrief } from './agents/brief.js';
