import type { Auth } from 'better-auth';
import type { Database } from '../database/database.js';
import type { Events } from '../database/events.js';
import type { FileThreads } from '../files/threads.js';
import type { Metrics } from './metrics.js';
import type { RateLimits } from './rate-limits.js';
import type { Settings } from './settings.js';

/** What every feature of one running server or worker shares. */
export interface App {
  settings: Settings;
  /** Where people reach the server, without a closing slash. */
  url: string;
  /** Sees every company's rows. What is shown to a company is read through its `Reader` instead. */
  db: Database;
  databaseUrl: string;
  events: Events;
  fileThreads: FileThreads;
  metrics: Metrics;
  rateLimits: RateLimits;
  auth: Auth;
}
