import { msg } from '@chainplan/tables';
import type { Company, Session } from '../../generated/client.js';
import { Refusal } from '../refusals/refusal.js';

/** How a session was opened. */
export type WayIn = Pick<Session, 'provider' | 'hasSecondFactor'>;

/** What a company asks of the way in which its people sign in. API keys are not asked. */
export type Demands = Pick<Company, 'requiresSecondFactor'>;

export const DEMANDS = ['SECOND_FACTOR'] as const;
export type Demand = (typeof DEMANDS)[number];

/** The one place that decides. `callerOf` asks it for every request, and for every event of a subscription. */
export function unmetDemand(demands: Demands, way: WayIn): Demand | null {
  if (demands.requiresSecondFactor && !way.hasSecondFactor) return 'SECOND_FACTOR';
  return null;
}

export const REFUSAL_FOR: Record<Demand, Refusal> = {
  SECOND_FACTOR: new Refusal(
    'FORBIDDEN',
    msg('This company requires a second factor. Set one up on your account page.'),
  ),
};
