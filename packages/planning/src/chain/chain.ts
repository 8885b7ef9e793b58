import { at, type Some } from '@chainplan/lists';
import type { ChainCase, ChainTableName, ChainTables, FilledRow } from '@chainplan/tables';
import type { Commitment } from './commitments.js';
import type { Transport } from './transport.js';
import type { Timing } from '../days/steps.js';

/** A table's row with its defaults, where links to other objects take the place of some ids. */
type Linked<Name extends ChainTableName, Links> = Omit<FilledRow<ChainTables[Name]>, keyof Links> & Links & Subject;

/** The size of one whole unit, or 0 where fractions will do. It is also the lot, where no other is given. */
interface Counted {
  wholeUnit: number;
}

/** Anything that a rule can be about. */
export interface Subject {
  /** Its place in the chain's list of its kind. */
  index: number;
  /** Its key, as a plan's rows write it. */
  ids: Readonly<Record<string, string | null>>;
  /** What a person calls it. */
  label: string;
  /** The companies that may hear about it. */
  owners: readonly Company[];
}

export interface Company {
  index: number;
  id: string;
  name: string;
  weight: number;
}

export interface Item {
  index: number;
  id: string;
  name: string;
  family: string | undefined;
  size: number;
  whole: boolean;
  /** A power of ten, about a hundredth of its usual quantities. Tolerances are parts of it, so that units do not matter. */
  scale: number;
}

export type Site = Linked<'sites', { company: Company; stocks: Stock[] }>;

/** An item at a site, with everything that fills or drains it. */
export type Stock = Linked<
  'stocks',
  {
    site: Site;
    item: Item;
    size: number;
    wholeUnit: number;
    makers: Operation[];
    uses: Use[];
    /** The operations of which it is a by-product. */
    yields: Use[];
    mayScrap: boolean;
    purchases: Purchase[];
    arrivals: Lane[];
    departures: Lane[];
    outlets: Outlet[];
  }
>;

/** One line of a bill of material, or one by-product, at the site of one operation. */
export interface Use {
  operation: Operation;
  stock: Stock;
  quantity: number;
}

/** The time that one unit of an operation takes of a resource. */
export interface Load {
  operation: Operation;
  resource: Resource;
  capacityUse: number;
}

/** `operations` are those that are set up on it. `loads` are theirs, and those of operations that also use it. */
export type Resource = Linked<'resources', { site: Site; operations: Operation[]; loads: Load[] }>;

/** In a running cycle: the periods whose batch or order has turned out other than its lot and minimum allow. */
interface OffSteps {
  offSteps?: ReadonlySet<number>;
}

export type Operation = Linked<
  'operations',
  Counted & {
    site: Site;
    item: Item;
    resource: Resource | undefined;
    output: Stock;
    inputs: Use[];
    byProducts: Use[];
    /** On its own resource, and on further ones. */
    loads: Load[];
    needsSetup: boolean;
  } & OffSteps
>;

export interface Tier {
  from: number;
  unitCost: number;
}

/** Its tiers are in the order of their quantities. */
export type Purchase = Linked<
  'purchases',
  Counted & { site: Site; item: Item; stock: Stock; tiers: Tier[] } & OffSteps
>;

export type Lane = Linked<
  'lanes',
  Counted & {
    from: Stock;
    to: Stock;
    item: Item;
    seller: Company;
    buyer: Company;
    /** What one unit takes of a vehicle. */
    size: number;
    /** What the buyer pays for a unit on average, defective ones included, by period. */
    paid: readonly number[];
  }
>;

export type Market = Linked<
  'markets',
  {
    item: Item;
    outlets: Outlet[];
    orders: CustomerOrder[];
    /** By moment, with the open backorders. */
    forecast: readonly number[];
    /** By moment: the orders that are due, and what they leave of the forecast. */
    demand: readonly number[];
  }
>;

/** The open rest of a customer's order. */
export interface CustomerOrder extends Subject {
  id: string;
  market: Market;
  item: Item;
  /** Only its outlets deliver the order. */
  company: Company;
  quantity: number;
  /** One piece as that company counts it, or 0 where it delivers any quantity. */
  wholeUnit: number;
  /** Lower is sooner. Infinite where none is given. */
  priority: number;
  /** The period in which it is due. */
  due: number;
  /** Its due date, or a period's label. */
  dueAsGiven: string;
  isOverdue: boolean;
  mayBeLate: boolean;
  maySplit: boolean;
}

/** The shares of a market's outlets sum to 1. */
export type Outlet = Linked<'outlets', { site: Site; item: Item; stock: Stock; market: Market }>;

export interface Scenario {
  index: number;
  /** Null in a case without scenarios. */
  id: string | null;
  probability: number;
  /** By period. */
  moments: Moment[];
}

export interface When {
  period: number;
  /** Absent where something holds for all scenarios. */
  scenario?: Scenario;
}

/** A period of one scenario. */
export interface Moment extends When {
  index: number;
  scenario: Scenario;
  probability: number;
  point: DecisionPoint;
}

/** When production, purchases and shipments are decided: once in a firm period, later once per scenario. */
export interface DecisionPoint extends When {
  index: number;
  probability: number;
  moments: Some<Moment>;
}

/** A case as linked objects. Companies and scenarios keep their listed order; all else is sorted by key. */
export interface Chain extends Transport {
  /** The case that it was built from. */
  source: ChainCase;
  /** What that case had said in days. It dates promises, and bears on no decision. */
  timing?: Timing;
  periods: readonly string[];
  scenarios: Readonly<Some<Scenario>>;
  moments: readonly Moment[];
  decisionPoints: readonly DecisionPoint[];
  companies: readonly Company[];
  sites: readonly Site[];
  stocks: readonly Stock[];
  resources: readonly Resource[];
  operations: readonly Operation[];
  purchases: readonly Purchase[];
  lanes: readonly Lane[];
  markets: readonly Market[];
  outlets: readonly Outlet[];
  orders: readonly CustomerOrder[];
  commitments: readonly Commitment[];
}

/** What a series with one entry for each period holds then. */
export function during<Value>(series: readonly Value[], { period }: When): Value {
  const value = series[period];
  if (value === undefined) throw new RangeError(`A series of ${series.length} periods has no period ${period}.`);
  return value;
}

export function demandAt({ demand }: Market, { index }: Moment): number {
  return at(demand, index);
}

/** What stands for the same row in another list of its kind, such as that of a second chain from the same case. */
export function twinOf<Twin>({ index }: { index: number }, list: readonly Twin[]): Twin {
  return at(list, index);
}

/** The same scenario, some periods earlier; nothing before the first period. */
export function earlier(moment: Moment, periods: number): Moment | undefined {
  return moment.scenario.moments[moment.period - periods];
}

/** The last period of each scenario. */
export function lastMoments({ scenarios }: Chain): Moment[] {
  return scenarios.flatMap(({ moments }) => moments.slice(-1));
}

export function arrivesInTime(chain: Chain, { leadTime }: Operation | Purchase | Lane, { period }: When): boolean {
  return period + leadTime < chain.periods.length;
}

/** Whether it is the only decision point of its period. */
export function holdsForAll({ scenarios }: Chain, { moments }: DecisionPoint): boolean {
  return moments.length === scenarios.length;
}

export function joinsCompanies(lane: Lane): boolean {
  return lane.seller !== lane.buyer;
}

export function shipsInSteps({ lotSize, minimum, fixedCost }: Lane): boolean {
  return [lotSize, minimum, ...fixedCost].some((term) => term > 0);
}

/** Whether a plan has setups, lots or fixed costs to decide. */
export function isLumpy({ operations, resources, purchases, lanes, legs, consignments }: Chain): boolean {
  return (
    legs.length + consignments.length > 0 ||
    operations.some(makesInSteps) ||
    resources.some(({ shifts }) => shifts.some((most) => most > 0)) ||
    purchases.some(buysInSteps) ||
    lanes.some(shipsInSteps)
  );
}

export function makesInSteps({ needsSetup, lotSize, minimum }: Operation): boolean {
  return needsSetup || lotSize + minimum > 0;
}

function buysInSteps({ lotSize, minimum, orderCost, tiers }: Purchase): boolean {
  return [lotSize, minimum, tiers.length, ...orderCost].some((term) => term > 0);
}

/** Whether a setup of this operation can last into the next period. */
export function carriesOver({ needsSetup, resource }: Operation): boolean {
  return needsSetup && !!resource?.carriesSetup;
}

/** What a lane's buyer pays for a unit on average, defective ones included, by period. */
export function paidPerUnit({
  price,
  defectivePrice,
  defectiveShare,
}: Pick<Lane, 'price' | 'defectivePrice' | 'defectiveShare'>): number[] {
  return price.map((full, period) => full + defectiveShare * (during(defectivePrice, { period }) - full));
}
