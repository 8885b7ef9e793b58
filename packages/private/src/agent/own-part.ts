import { lookupBy, obtain, zip } from '@chainplan/lists';
import {
  buildChain,
  type Chain,
  type Company,
  Decisions,
  demandAt,
  type Evaluation,
  evaluationOf,
  formulate,
  keepingMore,
  type Lane,
  type Limit,
  limitedBy,
  type Market,
  type Range,
  type Replay,
  replayPlan,
  sumOf,
  withModesChosen,
} from '@chainplan/planning';
import type { Expression, SolveOptions } from '@chainplan/solver';
import { type ChainCase, keyOf } from '@chainplan/tables';
import { type SharedQuantity, sharedQuantities } from '../shared-quantities.js';

export type Formulation = ReturnType<typeof formulate>;

/** No case can have this id, because ids hold no control characters. */
const STAND_IN = '\u0001others';

/** One company's part of a chain, and the models that it builds from it. */
export class OwnPart {
  readonly shared: SharedQuantity[];
  readonly chain: Chain;
  private readonly company: Company;
  private readonly standIn: Company;

  constructor(
    part: ChainCase,
    readonly id: string,
  ) {
    this.chain = buildChain(withStandIn(part, id));
    const companies = lookupBy(this.chain.companies, (company) => company.id);
    this.company = companies.of(id);
    this.standIn = companies.of(STAND_IN);
    // What the others deliver follows a forecast, so the stand-in's goods need not be whole.
    for (const purchase of this.chain.purchases)
      if (purchase.site.company === this.standIn) Object.assign(purchase, { lotSize: 0 });
    this.shared = sharedQuantities(this.chain, id);
  }

  /** The model of the baseline, in which the company plans for its share of a shared market. */
  async alone(ranges: readonly Range[], options: SolveOptions): Promise<Formulation> {
    const { chain } = this;
    const scope = { members: new Set([this.company]), alone: true, ...this.edge(ranges, []) };
    return formulate(chain, (await withModesChosen({ chain, scope }, options)).scope);
  }

  /** The model in which it takes on any part of a shared market, and the stand-in serves the rest. */
  together(ranges: readonly Range[], limits: readonly Limit[], baseline?: Replay): Formulation {
    const members = new Set([this.company, this.standIn]);
    return formulate(this.chain, { members, baseline, ...this.edge(ranges, limits) });
  }

  /** A shared quantity in a model made by `together`. */
  variableFor({ shipped, delivered }: Formulation, each: SharedQuantity): Expression {
    if ('lane' in each) return shipped(each.lane, each.when);
    return delivered(standInAt(each.market), each.when).times(-1).plus(demandAt(each.market, each.when));
  }

  emptyPlan(): Decisions {
    return new Decisions(this.chain);
  }

  /** What a plan ships on each shared lane, and delivers in each shared market. */
  flowsIn({ shipments, deliveries }: Decisions): number[] {
    return this.shared.map((each) =>
      'lane' in each
        ? shipments.get(each.lane, each.when.moments[0].index)
        : sumOf(each.market.outlets, (outlet) =>
            outlet.site.company === this.company ? deliveries.get(outlet, each.when.index) : 0,
          ),
    );
  }

  /** The company's plan, given what the others deliver in shared markets. Nothing if it breaks a rule of its own. */
  replay(plan: Decisions, others: readonly number[]): Replay | undefined {
    const decisions = plan.copy();
    for (const [each, delivered] of zip(this.shared, others)) {
      if ('market' in each) decisions.deliveries.set(standInAt(each.market), each.when.index, delivered);
    }
    const replay = replayPlan(this.chain, decisions);
    return replay.breaches.some(({ companies }) => companies.includes(this.id)) ? undefined : replay;
  }

  /** Whether a plan leaves the company more of its partners' goods than a proposal may. */
  keepsMore(plan: Replay, baseline: Replay): boolean {
    return keepingMore(plan, baseline).includes(this.company);
  }

  evaluate(replay: Replay): Evaluation {
    const { companies, plan: rows, stocks, unmet } = evaluationOf(replay);
    const sites = new Set(this.chain.sites.flatMap(({ id, company }) => (company === this.company ? id : [])));
    const own = <Row extends { site: string }>(all: Row[]): Row[] => all.filter(({ site }) => sites.has(site));
    const result = lookupBy(companies, ({ id }) => id).of(this.id);
    return {
      objective: result.profit,
      companies: [result],
      plan: { ...rows, purchases: own(rows.purchases), deliveries: own(rows.deliveries) },
      stocks: own(stocks),
      unmet,
    };
  }

  /** `ranges` has one entry for each shared quantity. */
  private edge(ranges: readonly Range[], limits: readonly Limit[]): ReturnType<typeof limitedBy> {
    const limited = limitedBy(this.chain, limits);
    const byLane = new Map<Lane, Range[]>();
    for (const [each, range] of zip(this.shared, ranges))
      if ('lane' in each) obtain(byLane, each.lane, () => [])[each.when.index] = range;
    return {
      ...limited,
      shipped: (lane, when) => {
        if (lane.owners.length === 1) return limited.shipped(lane, when);
        // What would arrive after the last period is no shared quantity.
        return byLane.get(lane)?.[when.index] ?? { least: 0, most: 0 };
      },
    };
  }
}

function standInAt({ outlets }: Market): Market['outlets'][number] {
  return lookupBy(outlets, ({ site }) => site.id).of(STAND_IN);
}

/** In each shared market, one stand-in with free goods takes the place of all other members. */
function withStandIn(part: ChainCase, id: string): ChainCase {
  const own = new Set(part.sites.flatMap((site) => (site.company === id ? site.id : [])));
  const others = new Map<string, ChainCase['outlets'][number]>();
  for (const { site, customer, item, share = 1 } of part.outlets) {
    if (own.has(site)) continue;
    const key = keyOf(customer, item);
    others.set(key, { site: STAND_IN, customer, item, share: share + (others.get(key)?.share ?? 0) });
  }
  const items = new Set([...others.values()].map(({ item }) => item));
  return {
    ...part,
    companies: [...part.companies, { id: STAND_IN }],
    sites: [...part.sites, { id: STAND_IN, company: STAND_IN }],
    purchases: [...part.purchases, ...[...items].map((item) => ({ site: STAND_IN, item }))],
    outlets: [...part.outlets.filter(({ site }) => own.has(site)), ...others.values()],
  };
}
