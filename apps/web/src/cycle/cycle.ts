import { lookupBy } from '@chainplan/lists';
import { createContext } from 'react';
import { graphql } from '../generated';
import type { CycleQuery, Stage } from '../generated/graphql';
import type { Translate } from '../language/catalogues';
import { addressOf } from '../navigation/address';
import { useProvided } from '../ui/use-provided';

export const CYCLE = graphql(`
  query Cycle($id: ID!) {
    cycle(id: $id) {
      id
      number
      stage
      need
      deadline
      revision
      periods
      firmPeriods
      sharingRule
      shortfallRate
      riskWeight
      mostTrials
      months
      inventedActuals
      onlyCarries
      chain {
        id
        name
        currency
        currentCycle {
          id
          number
        }
      }
      members {
        code
        name
        isMe
        isConvener
        isAwaited
        weight
        isPrivate
        isCarrier
        signed
        approved
        published
        accepted
        concludes
        closed
        settled
        isSilent
        trials
      }
    }
  }
`);

export type Cycle = CycleQuery['cycle'] & { me: CycleQuery['cycle']['members'][number]; currency: string };

export const CycleContext = createContext<Cycle | null>(null);

export function useCycle(): Cycle {
  return useProvided(CycleContext);
}

/** Gives a member's name for its code. */
export function useMemberName(): (code: string) => string {
  const members = lookupBy(useCycle().members, ({ code }) => code);
  return (code) => members.of(code).name;
}

/** Whatever is computed from every member's data is then not on offer. */
export function useHasPrivateMembers(): boolean {
  return useCycle().members.some(({ isPrivate }) => isPrivate);
}

/** The server's limit on priced changes and shadow years, in a chain that has agreed none. */
const USUAL_TRIALS = 10;

export function useTrialsLeft(): number {
  const { me, mostTrials } = useCycle();
  return Math.max(0, (mostTrials ?? USUAL_TRIALS) - me.trials);
}

/** The screen on which each stage's work is done. */
export const STAGE_SCREENS: Record<Stage, string> = {
  DEFINITION: 'definition',
  LOCAL_PLAN: 'plan',
  EXCHANGE: 'exchange',
  NEGOTIATION: 'negotiation',
  EXECUTION: 'orders',
  PERFORMANCE: 'benefits',
  CLOSED: 'benefits',
};

export function taskOf(
  { id, stage, onlyCarries }: { id: string; stage: Stage; onlyCarries?: boolean },
  t: Translate,
): { label: string; href: string } {
  const labels: Record<Stage, string> = {
    DEFINITION: t('Agree on the definition'),
    LOCAL_PLAN: onlyCarries ? t('Approve routes and fleet') : t('Make and approve your plan'),
    EXCHANGE: onlyCarries ? t('Answer your shippers') : t('Publish and solve together'),
    NEGOTIATION: t('Answer the proposal'),
    EXECUTION: t('Carry out the orders'),
    PERFORMANCE: t('Review the settlement'),
    CLOSED: t('See the results'),
  };
  return { label: labels[stage], href: addressOf(STAGE_SCREENS[stage], { id }) };
}
