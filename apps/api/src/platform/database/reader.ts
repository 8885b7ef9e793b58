import type { Prisma, SolveKind } from '../../generated/client.js';
import { asCompany } from './as-company.js';
import type { Database } from './database.js';

const READS = ['findMany', 'findFirst', 'count', 'groupBy'] as const;

type Read = (typeof READS)[number];
type Model = Prisma.ModelName;
type Filter<M extends Model> = NonNullable<Prisma.TypeMap['model'][M]['operations']['findMany']['args']['where']>;

/** Reads on one company's behalf. It cannot write, and it cannot find what the company may not see. */
export type Reader = {
  [M in Model as Uncapitalize<M>]: Pick<Database[Uncapitalize<M>], Read>;
};

const own = (companyId: string): { companyId: string } => ({ companyId });
const ownCycle = (id: string): Prisma.CycleWhereInput => ({ participants: { some: own(id) } });
const inOwnCycle = (id: string): { cycle: Prisma.CycleWhereInput } => ({ cycle: ownCycle(id) });
const inOwnDataset = (id: string): { dataset: { companyId: string } } => ({ dataset: own(id) });
const addressed = (id: string): Filter<'Comment'> & Filter<'SharedMarket'> & Filter<'TermLanes'> => ({
  ...inOwnCycle(id),
  OR: [{ seenBy: { isEmpty: true } }, { seenBy: { has: id } }],
});
const ownOrder = (id: string): Prisma.OrderWhereInput => ({ OR: [{ buyerId: id }, { sellerId: id }] });
const ownPayment = (id: string): Filter<'Payment'> & Filter<'Dispute'> => ({ OR: [{ payerId: id }, { payeeId: id }] });

/** All members see these, and any other solve only its author. */
export const SHARED_SOLVES: SolveKind[] = ['JOINT', 'OUTLOOK', 'SMALLER_DEALS'];

/** Who sees what. A model that is not here cannot be read. The policies in the migrations say the same a second time. */
export const SEEN_BY: Partial<Record<Model | 'Data' | 'Term', (companyId: string) => object>> = {
  Company: (id): Filter<'Company'> => ({ id }),
  User: (id): Filter<'User'> => ({ memberships: { some: own(id) } }),
  Membership: own,
  ApiKey: own,
  Invitation: own,
  SignOnProvider: own,
  SignOnDomain: own,
  Notification: own,
  AuditEntry: own,
  Dataset: own,
  Data: inOwnDataset,
  Sale: own,
  SalesEvent: own,
  Import: own,
  ImportMapping: own,
  Start: own,
  StartFile: own,
  Chain: (id): Filter<'Chain'> => ({ cycles: { some: ownCycle(id) } }),
  Cycle: ownCycle,
  Participant: inOwnCycle,
  Term: addressed,
  TermItems: (id): Filter<'TermItems'> => ({ cycle: { participants: { some: { ...own(id), isCarrier: false } } } }),
  SharedMarket: addressed,
  Comment: addressed,
  CommitmentRefusal: addressed,
  Solve: (id): Filter<'Solve'> => ({ ...inOwnCycle(id), OR: [own(id), { kind: { in: SHARED_SOLVES } }] }),
  SolveReasons: own,
  CurveView: own,
  Plan: (id): Filter<'Plan'> => ({ ...inOwnCycle(id), OR: [{ ownerId: null }, { ownerId: id }] }),
  PlanView: own,
  MonthlyView: own,
  SeparateDeal: (id): Filter<'SeparateDeal'> => ({ signerIds: { has: id } }),
  DealPart: own,
  Publication: (id): Filter<'Publication'> => ({ OR: [{ ownerId: id }, { readerId: id }] }),
  CarrierAnswer: own,
  Exception: own,
  Order: ownOrder,
  OrderSide: own,
  OrderStep: (id): Filter<'OrderStep'> => ({ order: ownOrder(id) }),
  OrderLink: (id): Filter<'OrderLink'> => ({ seenBy: { has: id } }),
  TripStep: own,
  FreightLine: (id): Filter<'FreightLine'> => ({ OR: [{ shipperId: id }, { carrierId: id }] }),
  ReceivedDocument: own,
  Actual: own,
  ForecastRun: own,
  ForecastSeries: (id): Filter<'ForecastSeries'> => ({ run: own(id) }),
  ForecastTake: inOwnDataset,
  MemberResult: own,
  Study: own,
  StudyRun: own,
  Pool: inOwnCycle,
  PoolEntry: own,
  ShadowYear: inOwnCycle,
  ShadowPart: own,
  Payment: ownPayment,
  Dispute: ownPayment,
  SettlementLine: own,
  Movement: own,
  ActualCorrection: own,
  ChangeRequest: (id): Filter<'ChangeRequest'> => ({ seenBy: { has: id } }),
  ChangePart: (id): Filter<'ChangePart'> => ({ ...own(id), request: { seenBy: { has: id } } }),
};

/** Adds the company's filter to every query, and runs it under row-level security. */
export function readerFor(db: Database, companyId: string): Reader {
  const readsOf = (name: keyof Reader): object => {
    const model = (name.charAt(0).toUpperCase() + name.slice(1)) as Model;
    const table = db[name] as unknown as Record<Read, (args: object) => PromiseLike<unknown>>;
    const guarded =
      (read: Read) =>
      async ({ where = {}, ...args }: { where?: object } = {}): Promise<unknown> => {
        const seenBy = SEEN_BY[model] ?? SEEN_BY[/^(Data|Term)/.exec(model)?.[0] as 'Data' | 'Term'];
        if (!seenBy) throw new Error(`No company may read ${model}.`);
        return asCompany(companyId, () => table[read]({ ...args, where: { AND: [where, seenBy(companyId)] } }));
      };
    return Object.fromEntries(READS.map((read) => [read, guarded(read)]));
  };
  return new Proxy({} as Reader, {
    get: (_, name) => (typeof name === 'string' && name in db ? readsOf(name as keyof Reader) : undefined),
  });
}
