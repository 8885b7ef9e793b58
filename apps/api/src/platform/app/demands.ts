import { msg } from '@chainplan/tables';
import type { Company, Session } from '../../generated/client.js';
import { Refusal } from '../refusals/refusal.js';

/** How a session was opened. */
export type WayIn = Pick<Session, 'provider' | 'hasSecondFactor'>;

export const OPERATORS_PROVIDER = 'oidc';

/** The company whose own provider opened the session. It knows of no other. */
export function confinedTo({ provider }: WayIn): string | null {
  return provider === OPERATORS_PROVIDER ? null : provider;
}

/** What a company asks of the way in which its people sign in. API keys are not asked. */
export type Demands = Pick<Company, 'id' | 'requiresSecondFactor' | 'requiresSignOn'>;

export const DEMANDS = ['SECOND_FACTOR', 'SIGN_ON'] as const;
export type Demand = (typeof DEMANDS)[number];

/** The one place that decides. `callerOf` asks it for every request, and for every event of a subscription. */
export function unmetDemand(demands: Demands, way: WayIn): Demand | null {
  if (demands.requiresSignOn && way.provider !== demands.id) return 'SIGN_ON';
  if (demands.requiresSecondFactor && !way.hasSecondFactor) return 'SECOND_FACTOR';
  return null;
}

export const REFUSAL_FOR: Record<Demand, Refusal> = {
  SECOND_FACTOR: new Refusal(
    'FORBIDDEN',
    msg('This company requires a second factor. Set one up on your account page.'),
  ),
  SIGN_ON: new Refusal('FORBIDDEN', msg('This company requires its own single sign-on. Sign on through that.')),
};
