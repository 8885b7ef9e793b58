import 'reflect-metadata';

export { backUp } from './main/backups/backup.js';
export { restore } from './main/backups/restore.js';
export { inviteFounder } from './main/operator/invite-founder.js';
export { recoverAccount } from './main/operator/recover-account.js';
export { operateSignOn } from './main/operator/sign-on.js';
export { StartError } from './platform/settings/start-error.js';
export { type RunningServer, startServer } from './main/server/start-server.js';
export type { AgentBrief } from './stages/private-mode/brief.js';
