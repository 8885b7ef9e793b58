import { createHash } from 'node:crypto';
import type pg from 'pg';
import { RateLimiterPostgres } from 'rate-limiter-flexible';

const QUARTER_HOUR = 15 * 60;

/** Counts in the database, so that a limit holds across servers. Keys are hashed, because some are mail addresses. */
export class RateLimit {
  private readonly limiter: RateLimiterPostgres;

  constructor(pool: pg.Pool, name: string, points: number, seconds: number) {
    this.limiter = new RateLimiterPostgres({
      storeClient: pool,
      storeType: 'pool',
      schemaName: 'limits',
      tableName: 'counts',
      tableCreated: true,
      clearExpiredByTimeout: false,
      keyPrefix: name,
      points,
      duration: seconds,
    });
  }

  /** Counts one use. Over the limit, returns the seconds to wait. */
  async count(key: string): Promise<number | undefined> {
    const { consumedPoints, msBeforeNext } = await this.limiter.penalty(hashed(key));
    return consumedPoints > this.limiter.points ? Math.max(1, Math.ceil(msBeforeNext / 1000)) : undefined;
  }

  async takeBack(key: string): Promise<void> {
    await this.limiter.reward(hashed(key));
  }

  async forget(key: string): Promise<void> {
    await this.limiter.delete(hashed(key));
  }
}

export interface RateLimits {
  requests: RateLimit;
  /** Tries at one account's password or codes, or at resetting it. */
  triesAtAccount: RateLimit;
  /** Such tries from one visiting address, at any accounts. */
  triesFromAddress: RateLimit;
  /** Tries at the codes of one person's authenticator app, since the last right one. */
  codesInADay: RateLimit;
}

export function rateLimitsOn(pool: pg.Pool, requestsAMinute: number): RateLimits {
  return {
    requests: new RateLimit(pool, 'requests', requestsAMinute, 60),
    triesAtAccount: new RateLimit(pool, 'account', 10, QUARTER_HOUR),
    triesFromAddress: new RateLimit(pool, 'address', Math.max(10, Math.ceil(requestsAMinute / 12)), QUARTER_HOUR),
    codesInADay: new RateLimit(pool, 'codes', 20, 24 * 3600),
  };
}

function hashed(key: string): string {
  return createHash('sha256').update(key).digest('base64url');
}
