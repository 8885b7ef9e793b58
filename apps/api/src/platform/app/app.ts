import type { Auth } from 'better-auth';
import type { Database } from '../database/database.js';
import type { Events } from '../database/events.js';
import type { RateLimits } from '../limits/rate-limits.js';
import type { Metrics } from '../metrics/metrics.js';
import type { Settings } from '../settings/settings.js';
import type { Threads } from '../threads/threads.js';

/** What every feature of one running server or worker shares. */
export interface App {
  settings: Settings;
  /** Where people reach the server, without a closing slash. */
  url: string;
  /** Sees every company's rows. What is shown to a company is read through its `Reader` instead. */
  db: Database;
  databaseUrl: string;
  events: Events;
  /** Within one of them there are none. */
  threads?: Threads;
  metrics: Metrics;
  rateLimits: RateLimits;
  auth: Auth;
}
