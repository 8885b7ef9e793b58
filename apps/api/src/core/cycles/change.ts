import { at, lookupBy } from '@chainplan/lists';
import { inEachLanguage, msg, type Text } from '@chainplan/tables';
import type { Chain, Cycle, Participant, Prisma, Stage } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { App } from '../../platform/app/app.js';
import { type Transaction } from '../../platform/database/database.js';
import { found, notNow, type Refusal } from '../../platform/refusals/refusal.js';
import { audit, type AuditEvent } from '../audit/audit.js';
import { STAGE_NAMES } from './stage-names.js';

export type WholeCycle = Cycle & { chain: Chain; participants: Participant[] };
export const WHOLE_CYCLE = { chain: true, participants: { orderBy: { position: 'asc' } } } as const;

/** For a company that is known to take part. Where it may not, `Change.me` refuses. */
export function participantOf({ participants }: Pick<WholeCycle, 'participants'>, companyId: string): Participant {
  return lookupBy(participants, (participant) => participant.companyId).of(companyId);
}

/** When the others go on without those who have not answered. Null in a chain that waits for them. */
export function graceEndOf({ deadline, graceHours }: Cycle): Date | null {
  return deadline && graceHours !== null ? new Date(deadline.getTime() + graceHours * 3_600_000) : null;
}

/** One transaction on a cycle whose row is locked. Its checks, state, audit entries and jobs commit together. */
export class Change {
  /** The cycle as the step found it. */
  readonly before: WholeCycle;

  /** Without an actor, the platform itself acts. */
  constructor(
    readonly app: App,
    readonly tx: Transaction,
    public cycle: WholeCycle,
    readonly actor?: Actor,
  ) {
    this.before = cycle;
  }

  get members(): Participant[] {
    return this.cycle.participants;
  }

  get everyone(): string[] {
    return this.members.map(({ companyId }) => companyId);
  }

  get others(): string[] {
    return this.everyone.filter((id) => id !== this.actor?.company.id);
  }

  get me(): Participant {
    return found(this.members.find(({ companyId }) => companyId === this.actor?.company.id));
  }

  memberWith(code: string): Participant {
    return lookupBy(this.members, (member) => member.code).of(code);
  }

  get isOverdue(): boolean {
    return this.cycle.deadline !== null && this.cycle.deadline <= new Date();
  }

  get isPastGrace(): boolean {
    const end = graceEndOf(this.cycle);
    return end !== null && end <= new Date();
  }

  requireStage(...stages: Stage[]): void {
    if (stages.includes(this.cycle.stage)) return;
    const [wanted, present] = [STAGE_NAMES[at(stages, 0)], STAGE_NAMES[this.cycle.stage]];
    throw this.refusal(msg('This belongs to the stage {wanted}, and the cycle is at {present}.', { wanted, present }));
  }

  /** A refusal that goes on to say what the stage still needs, and from whom. */
  refusal(reason: Text): Refusal {
    const need = this.cycle.need;
    const awaited = this.members.filter(({ companyId }) => this.cycle.awaitedIds.includes(companyId));
    const names = awaited.map(({ name }) => name).join(', ');
    const whom = names ? msg('Awaited: {names}.', { names }) : undefined;
    return notNow(
      inEachLanguage((language) => [reason, need, whom].flatMap((part) => part?.[language] ?? []).join(' ')),
      { awaited },
    );
  }

  async update(data: Prisma.CycleUncheckedUpdateInput): Promise<void> {
    this.cycle = await this.tx.cycle.update({ where: { id: this.cycle.id }, data, include: WHOLE_CYCLE });
  }

  async mark(companyIds: readonly string[], data: Prisma.ParticipantUpdateManyMutationInput): Promise<void> {
    await this.update({ participants: { updateMany: { where: { companyId: { in: [...companyIds] } }, data } } });
  }

  audit(
    action: string,
    message: Text,
    alsoFor: readonly string[] = [],
    changesFor?: AuditEvent['changesFor'],
  ): Promise<void> {
    return audit(this.tx, this.actor, { action, message, alsoFor, changesFor, cycleId: this.cycle.id });
  }
}
