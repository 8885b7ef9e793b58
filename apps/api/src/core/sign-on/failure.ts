import { log } from '../../platform/log/log.js';

/** The pages have words for each. */
export type Reason =
  | 'expired'
  | 'denied'
  | 'unreachable'
  | 'not-approved'
  | 'misconfigured'
  | 'no-email'
  | 'unverified-email'
  | 'other-domain'
  | 'has-account'
  | 'other-identity'
  | 'not-invited'
  | 'too-many'
  | 'fault';

/** A sign-on that did not let its person in. The message is for the log, so it holds no secret and no one's address. */
export class SignOnFailure extends Error {
  override readonly name = 'SignOnFailure';

  constructor(
    readonly reason: Reason,
    message: string,
  ) {
    super(message);
  }

  log(ids: { provider: string; requestId: string }): void {
    log.warn({ ...ids, reason: this.reason, cause: this.message }, 'A sign-on failed');
  }
}
