import 'reflect-metadata';

export { StartError } from './server/start-error.js';
export { type RunningServer, startServer } from './server/start-server.js';
export type { AgentBrief } from './agents/brief.js';
