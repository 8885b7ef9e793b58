import { at, zip } from '@chainplan/lists';
import {
  buildChain,
  type Cents,
  type Collaboration,
  type Demand,
  evaluationOf,
  fromCents,
  profitsInCents,
  readPlan,
  replayPlan,
  roundTogether,
  sumCents,
  sumOf,
  toCents,
  total,
  withDemands,
} from '@chainplan/planning';
import type { ChainCase } from '@chainplan/tables';
import { amplification, type TierFlows } from '../performance/bullwhip.js';
import { type Flows, flowsOf, tierFlowsOf } from './flows.js';
import type { Rolled } from './roll-way.js';
import type { Carried, Service, ShadowYear, Spread, Ways } from './shadow-year.js';

export interface RolledRun extends Ways<Rolled> {
  demands: Demand[];
}

export type Summary = Omit<ShadowYear, 'status' | 'isCutShort' | 'warnings' | 'window' | 'periods' | 'rule'>;

/** One way of one run, as the evaluator replays it on the whole stretch. The lists are by company. */
interface Judged {
  carried: Carried;
  /** By period too. */
  profits: Cents[][];
  received: Cents[][];
  flows: Flows[];
  tiers: TierFlows[];
}

export function summarise(chainCase: ChainCase, promise: Collaboration, rolled: readonly RolledRun[]): Summary {
  const runs = rolled.map(({ demands, alone, together }) => {
    const actual = withDemands(chainCase, demands);
    return { demands, alone: judge(actual, alone), together: judge(actual, together) };
  });
  const inEachWay = <Figure>(figure: (ways: Judged[]) => Figure): Ways<Figure> => ({
    alone: figure(runs.map(({ alone }) => alone)),
    together: figure(runs.map(({ together }) => together)),
  });
  /** Of some companies together. */
  const figuresOf = (
    companies: number[],
    mean: Cents,
  ): Pick<Summary, 'gain' | 'gainByPeriod' | 'service'> & { chance: number } => {
    const soFar = (end: number): Cents[] =>
      runs.map(({ alone, together }) => {
        const sum = (lists: Cents[][]): Cents => sumCents(companies.flatMap((i) => at(lists, i).slice(0, end)));
        return sum(together.profits) + sum(together.received) - sum(alone.profits);
      });
    const gains = soFar(chainCase.periods.length);
    const gain = spreadOf(gains, mean);
    return {
      gain,
      gainByPeriod: [...chainCase.periods.slice(1).map((_, t) => spreadOf(soFar(t + 1))), gain],
      chance: gains.filter((each) => each < -ROUNDING).length / gains.length,
      service: inEachWay((ways) => serviceOf(ways.map(({ flows }) => companies.map((i) => at(flows, i))))),
    };
  };
  // The means are rounded together, so that the companies' figures add up to the chain's.
  const meansOf = (ways: Judged[], field: 'profits' | 'received'): Cents[] =>
    roundTogether(
      promise.companies.map((_, i) => fromCents(sumCents(ways.flatMap((way) => at(way[field], i)))) / ways.length),
    );
  const profits = inEachWay((ways) => meansOf(ways, 'profits'));
  const received = inEachWay((ways) => meansOf(ways, 'received')).together;
  const companies = zip(promise.companies, profits.alone, profits.together, received).map(
    ([{ id, name, share }, alone, together, compensation], i) => {
      const { chance, ...figures } = figuresOf([i], together + compensation - alone);
      return {
        ...{ id, name, promised: share, alone: fromCents(alone), together: fromCents(together) },
        ...{
          compensation: fromCents(compensation),
          final: fromCents(together + compensation),
          chanceBelowAlone: chance,
        },
        ...figures,
      };
    },
  );
  const { chance, ...figures } = figuresOf([...companies.keys()], sumCents(profits.together) - sumCents(profits.alone));
  const { baseline, deal } = at(at(rolled, 0).together.cycles, 0);
  return {
    promised: promise.gain,
    promisedBaseline: promise.baseline.objective,
    firstCycle: { gain: deal?.gain ?? 0, baseline },
    alone: fromCents(sumCents(profits.alone)),
    chanceOfLoss: chance,
    ...figures,
    bullwhip: at(runs, 0).alone.tiers.map(({ tier }, i) => ({
      tier,
      ...inEachWay((ways) => meanOfKnown(ways.map(({ tiers }) => amplification([at(tiers, i)])))),
    })),
    companies,
    runs: runs.map(({ demands, alone, together }) => ({
      demands,
      alone: alone.carried,
      together: {
        ...together.carried,
        compensations: zip(companies, together.received).map(([{ id }, cents]) => ({
          id,
          amount: fromCents(sumCents(cents)),
        })),
      },
    })),
  };
}

/** Cents by which rounding alone may put a company behind. */
const ROUNDING = 5n;

function judge(actual: ChainCase, { plan, cycles }: Rolled): Judged {
  const chain = buildChain(actual);
  const replay = replayPlan(chain, readPlan(chain, plan));
  const evaluation = evaluationOf(replay);
  const profits = profitsInCents(evaluation);
  const settled = new Map(cycles.map(({ end, received }) => [end, received]));
  const closingStock = evaluation.stocks.flatMap(({ period, scenario, ...stock }) =>
    period === chain.periods.at(-1) ? stock : [],
  );
  return {
    carried: { ...evaluation, objective: fromCents(sumCents(profits)), closingStock, breaches: replay.breaches },
    profits: zip(evaluation.companies, profits).map(([{ statement }, profit]) =>
      roundTogether(
        chain.periods.map((_, t) => sumOf(Object.values(statement), (line) => at(line, t))),
        profit,
      ),
    ),
    received: chain.companies.map((_, i) => chain.periods.map((_period, t) => settled.get(t)?.[i] ?? 0n)),
    flows: flowsOf(replay),
    tiers: tierFlowsOf(replay),
  };
}

function meanOf(amounts: readonly Cents[]): Cents {
  return toCents(fromCents(sumCents(amounts)) / amounts.length);
}

function spreadOf(amounts: readonly Cents[], mean = meanOf(amounts)): Spread {
  const money = amounts.map(fromCents);
  return { mean: fromCents(mean), low: Math.min(...money), high: Math.max(...money) };
}

function meanOfKnown(figures: readonly (number | null)[]): number | null {
  const known = figures.filter((figure) => figure !== null);
  return known.length > 0 ? total(known) / known.length : null;
}

/** By run, then by company. */
function serviceOf(runs: readonly Flows[][]): Service {
  const all = runs.flat();
  const wanted = sumOf(all, (flows) => flows.wanted);
  const inMoney = (amount: (stock: number[]) => number): number =>
    fromCents(toCents(sumOf(all, ({ stock }) => amount(stock)) / runs.length));
  return {
    fillRate: wanted > 0 ? sumOf(all, ({ delivered }) => delivered) / wanted : null,
    stock: inMoney((stock) => total(stock) / stock.length),
    closingStock: inMoney((stock) => at(stock, stock.length - 1)),
  };
}
