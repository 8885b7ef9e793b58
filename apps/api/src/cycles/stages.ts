import { type Text, text } from '@chainplan/tables';
import { issueOrders } from '../execution/issue-orders.js';
import type { Participant, Stage } from '../generated/client.js';
import { openNextCycle, SIGNATURES_NEEDED } from '../performance/next-cycle.js';
import { reportResults } from '../performance/report-results.js';
import { activeSolves } from '../solves/solves.js';
import type { Change } from './change.js';

/** What keeps a stage from ending. */
export interface Need {
  what: Text;
  from: Participant[];
}

interface Transition {
  to: Stage;
  /** The guard: the transition is taken as soon as nothing is needed. */
  need: (change: Change) => Need | undefined | Promise<Need | undefined>;
  /** Done in the same transaction as the change of stage. */
  effect?: (change: Change) => Promise<void>;
}

export const TRANSITIONS: Record<Exclude<Stage, 'CLOSED'>, Transition> = {
  DEFINITION: {
    to: 'LOCAL_PLAN',
    need: async (change) => (await partnersNeeded(change)) ?? fromAll(change, 'signed', SIGNATURES_NEEDED),
  },
  LOCAL_PLAN: {
    to: 'EXCHANGE',
    need: (change) =>
      fromAll(
        change,
        'approvedPlanId',
        text('Every member has to approve a local plan.', 'Cada miembro debe aprobar un plan local.'),
      ),
  },
  EXCHANGE: {
    to: 'NEGOTIATION',
    need: async (change) => (await publicationsNeeded(change)) ?? (await proposalNeeded(change)),
  },
  NEGOTIATION: {
    to: 'EXECUTION',
    need: async (change) => {
      if (change.isOverdue) return undefined;
      return (
        (await counterPending(change)) ??
        fromAll(
          change,
          'accepted',
          text('Every member has to accept the latest proposal.', 'Cada miembro debe aceptar la última propuesta.'),
        )
      );
    },
    effect: issueOrders,
  },
  EXECUTION: {
    to: 'PERFORMANCE',
    need: (change) =>
      fromAll(
        change,
        'closed',
        text(
          'Every member has to carry out its orders and close the firm periods.',
          'Cada miembro debe ejecutar sus órdenes y cerrar los periodos en firme.',
        ),
      ),
    effect: reportResults,
  },
  PERFORMANCE: {
    to: 'CLOSED',
    need: (change) =>
      fromAll(
        change,
        'settled',
        text('Every member has to sign the settlement.', 'Cada miembro debe firmar la liquidación.'),
      ),
    effect: openNextCycle,
  },
};

function fromAll({ members }: Change, done: keyof Participant, what: Text): Need | undefined {
  const from = members.filter((member) => !member[done]);
  return from.length > 0 ? { what, from } : undefined;
}

async function partnersNeeded({ tx, cycle, members }: Change): Promise<Need | undefined> {
  const open = await tx.invitation.findMany({ where: { chainId: cycle.chainId, expiresAt: { gt: new Date() } } });
  if (open.length > 0) {
    const what = text(
      'An invited partner has to join, or its invitation be withdrawn.',
      'Un socio invitado debe unirse, o hay que retirar su invitación.',
    );
    return { what, from: members.filter((member) => open.some(({ companyId }) => companyId === member.companyId)) };
  }
  return members.length < 2
    ? {
        what: text('A chain needs a partner. Invite one.', 'Una cadena necesita un socio. Invite a uno.'),
        from: members,
      }
    : undefined;
}

export async function publicationsNeeded({ tx, cycle, members }: Change): Promise<Need | undefined> {
  const markets = await tx.sharedMarket.findMany({ where: { cycleId: cycle.id, revision: { gt: 0 } } });
  const from = members.filter(
    ({ published, companyId }) =>
      !published || markets.some(({ seenBy, agreedBy }) => seenBy.includes(companyId) && !agreedBy.includes(companyId)),
  );
  const what = text(
    'Every member has to publish its plan, and agree on the forecast of any market that it shares.',
    'Cada miembro debe publicar su plan y acordar el pronóstico de los mercados que comparte.',
  );
  return from.length > 0 ? { what, from } : undefined;
}

async function proposalNeeded(change: Change): Promise<Need | undefined> {
  if (await change.tx.plan.count({ where: { cycleId: change.cycle.id, kind: 'PROPOSAL' } })) return undefined;
  if ((await activeSolves(change, 'JOINT')).length > 0)
    return { what: text('The joint solve is running.', 'La optimización conjunta está en curso.'), from: [] };
  const failed = change.members.filter(({ agentFailed }) => agentFailed);
  if (failed.length > 0) {
    const what = text(
      'An agent failed the last joint solve. Once it is running, any member can start the solve again.',
      'Un agente falló en la última optimización conjunta. Cuando esté en marcha, cualquier miembro puede iniciarla de nuevo.',
    );
    return { what, from: failed };
  }
  return {
    what: text(
      'Any member can now start the joint solve.',
      'Cualquier miembro puede iniciar ya la optimización conjunta.',
    ),
    from: change.members,
  };
}

async function counterPending(change: Change): Promise<Need | undefined> {
  const pending = await activeSolves(change, 'COUNTER');
  return pending.length > 0
    ? { what: text('A counter is being solved.', 'Se está optimizando una contrapropuesta.'), from: [] }
    : undefined;
}
