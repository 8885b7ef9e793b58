import { msg } from '@chainplan/tables';
import type { App } from '../../platform/app/app.js';
import type { Context } from '../../platform/graphql/context.js';
import { Refusal } from '../../platform/refusals/refusal.js';

/** What is tried: an address's password, a request for a mailed link, or a person's code. */
type Target = `${'sign in' | 'reset' | 'address link' | 'code'} ${string}`;

/** Before the try, so that tries at the same moment all count. */
export async function countTry({ app: { rateLimits }, request }: Context, at: Target): Promise<void> {
  if ((await rateLimits.triesFromAddress.count(request.ip ?? '')) ?? (await rateLimits.triesAtAccount.count(at))) {
    throw new Refusal('RATE_LIMITED', msg('There were too many tries. Wait a quarter of an hour.'));
  }
}

/** After a try that was right. */
export async function forgetTries({ app: { rateLimits }, request }: Context, at: Target): Promise<void> {
  await rateLimits.triesAtAccount.forget(at);
  await rateLimits.triesFromAddress.takeBack(request.ip ?? '');
}

/** Not that of codes, or whoever reads the mail could go on guessing them. */
export async function liftLockout({ rateLimits }: App, email: string): Promise<void> {
  for (const at of [`sign in ${email}`, `reset ${email}`] satisfies Target[])
    await rateLimits.triesAtAccount.forget(at);
}
