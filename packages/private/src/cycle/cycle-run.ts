import { CarriedUnknown, ownerOf, plannedPosition, restOfHorizon, type Snapshot } from '@chainplan/cycle';
import { Lookup, zip } from '@chainplan/lists';
import {
  type Cents,
  evaluatePlan,
  type Evaluation,
  isNoPlan,
  type Limit,
  type NoPlan,
  rejected,
  toCents,
} from '@chainplan/planning';
import { msg } from '@chainplan/tables';
import { type Baseline, Coordinator, type SearchOptions } from '../coordinator/coordinator.js';
import { inParallel, nonsenseFrom } from '../coordinator/meeting.js';
import type { Deal, ValuedDeal } from '../coordinator/valuing.js';
import { localChannel } from '../local-channel.js';
import { ACCOUNT, type Account, type Agreement, type Request } from '../messages.js';
import { commonTerms, wholePlan } from '../parts.js';
import { MemberAgent } from './member-agent.js';
import { asStated, rowsFor } from './stated.js';

/** A plan of a chain with private members, as the server keeps it. */
export interface PrivatePlan<Kind extends Deal = Deal> extends Evaluation {
  deal: Kind;
  /** By member: what its agent needs to make its own part of the plan again. */
  agreements: Record<string, Agreement>;
}

interface RunOptions {
  /** Reaches the agent of a private member. */
  ask: (member: string, request: Request) => Promise<unknown>;
  signal?: AbortSignal | undefined;
  /** The bounds of all counters. */
  limits?: readonly Limit[];
  onRound?: (round: number) => void;
}

const NO_DEAL: NoPlan = {
  status: 'unknown',
  message: msg('The agents found no plan that keeps these bounds and that all can carry out.'),
  breaches: [],
};

/** One solve of a cycle with private members. Hosted members take part through agents in this process. */
export class CycleRun {
  private readonly hosted = new Lookup<string, MemberAgent>();
  private readonly ask: RunOptions['ask'];
  private readonly coordinator: Coordinator;
  private readonly onLanes: Limit[];
  private rounds = 0;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly options: RunOptions,
  ) {
    const { limits = [], signal } = options;
    const ownersOf = ({ at }: Limit): string[] => [
      ...new Set([at['site'], at['from'], at['to'], at['route']].flatMap((id) => (id ? ownerOf(id) : []))),
    ];
    this.onLanes = limits.filter((limit) => ownersOf(limit).length > 1);
    for (const { id } of snapshot.chainCase.companies.filter(({ id }) => !snapshot.outlined?.includes(id))) {
      const own = limits.filter((limit) => ownersOf(limit).every((owner) => owner === id));
      this.hosted.set(id, new MemberAgent(snapshot, id, { signal, limits: own }));
    }
    const local = localChannel<Request>((member, request) => this.hosted.of(member).answer(request));
    this.ask = (member, request) => (this.hosted.has(member) ? local : options.ask)(member, request);
    this.coordinator = this.coordinatorOf(snapshot);
  }

  /** A hosted member without a plan of its own comes with the reasons, which are for that member alone. */
  async baseline(): Promise<PrivatePlan<Baseline> | NoPlan> {
    const deal = await this.coordinator.baseline();
    if (isNoPlan(deal)) return { ...deal, ...this.hosted.get(deal.company ?? '')?.agent.reasons };
    return this.planOf(deal, new Map());
  }

  /** The best plan that is found, and for each member what its firm periods carry forward. A `trial` leaves that out. */
  async propose(
    baseline: PrivatePlan<Baseline>,
    { trial, ...search }: Omit<SearchOptions, 'limits'> & { trial?: boolean },
  ): Promise<{ plan: PrivatePlan; carried: Cents[] } | NoPlan> {
    const deal = await this.coordinator.improve(baseline.deal, { ...search, limits: this.onLanes });
    if (!deal) return NO_DEAL;
    const draft = await this.planOf(deal, this.stated(deal, []));
    if (isNoPlan(draft)) return draft;
    return trial ? { plan: draft, carried: [] } : this.forSettlement(baseline, draft);
  }

  /** Completes a trial's plan. Throws `CarriedUnknown` if there is no baseline for the later periods. */
  async forSettlement(baseline: PrivatePlan, draft: PrivatePlan): Promise<{ plan: PrivatePlan; carried: Cents[] }> {
    const accounts = await this.accounts(baseline, draft);
    return {
      plan: { ...draft, ...asStated(this.snapshot, draft, this.stated(draft.deal as ValuedDeal, accounts)) },
      carried: accounts.map(({ carried }) => toCents(carried)),
    };
  }

  private stated({ changes }: ValuedDeal, accounts: readonly Account[]): Parameters<typeof asStated>[2] {
    const { companies } = this.snapshot.chainCase;
    return new Map(
      zip(companies, changes).map(([{ id }, change], i) => [id, { change, firmChange: accounts[i]?.firmChange ?? 0 }]),
    );
  }

  private coordinatorOf(
    { chainCase }: Snapshot,
    after?: (member: string) => { agreement: Agreement; isBaseline: boolean },
  ): Coordinator {
    return new Coordinator(
      commonTerms(chainCase),
      (member, question) => this.ask(member, { question, ...(after && { after: after(member) }) }),
      () => this.options.onRound?.(++this.rounds),
    );
  }

  /** Hosted members' whole plans with the private members' shared quantities, replayed as one. */
  private async planOf<Kind extends Deal>(
    deal: Kind,
    changes: Parameters<typeof asStated>[2],
  ): Promise<PrivatePlan<Kind> | NoPlan> {
    const { snapshot, coordinator, hosted } = this;
    const { chainCase } = snapshot;
    const agreements = Object.fromEntries(chainCase.companies.map(({ id }) => [id, coordinator.agreementOf(id, deal)]));
    const parts: Evaluation[] = [];
    for (const [id, { agent }] of hosted) parts.push(await agent.confirmedPlan(agreementIn({ agreements }, id)));
    const known = wholePlan(chainCase, parts);
    const told = rowsFor(
      chainCase.periods,
      coordinator.flowsOf(deal).filter(({ member }) => !hosted.has(member)),
    );
    const evaluation = evaluatePlan(chainCase, {
      ...known,
      shipments: [...known.shipments, ...told.shipments],
      deliveries: [...known.deliveries, ...told.deliveries],
    });
    const breaches = evaluation.breaches.filter(({ companies }) => companies.some((id) => hosted.has(id)));
    return breaches.length > 0 ? rejected(breaches) : { ...asStated(snapshot, evaluation, changes), deal, agreements };
  }

  /** As in `carriedForward`: members order and confirm for the later periods, once from where each plan leaves them. */
  private async accounts(baseline: PrivatePlan, plan: PrivatePlan): Promise<Account[]> {
    const { snapshot } = this;
    const { companies, periods, firmPeriods } = snapshot.chainCase;
    const after = async (each: PrivatePlan): Promise<(member: string) => Agreement> => {
      const rest = restOfHorizon(snapshot, plannedPosition(snapshot, each));
      const coordinator = this.coordinatorOf(rest, (member) => ({
        agreement: agreementIn(each, member),
        isBaseline: each === baseline,
      }));
      const deal = await coordinator.baseline();
      if (isNoPlan(deal)) throw new CarriedUnknown('noPlan');
      return (member) => coordinator.agreementOf(member, deal);
    };
    const alone = firmPeriods === periods.length ? undefined : await after(baseline);
    const together = alone && (await after(plan));
    return inParallel(companies, async ({ id, name = id }) => {
      const account = { baseline: agreementIn(baseline, id), plan: agreementIn(plan, id) };
      const later = alone && together && { baseline: alone(id), plan: together(id) };
      const { data } = ACCOUNT.safeParse(await this.ask(id, { account, ...(later && { later }) }));
      if (!data) throw nonsenseFrom({ id, name });
      return data;
    });
  }
}

function agreementIn({ agreements }: Pick<PrivatePlan, 'agreements'>, member: string): Agreement {
  return new Lookup(Object.entries(agreements)).of(member);
}
