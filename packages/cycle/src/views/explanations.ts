import { Lookup, lookupBy, zip } from '@chainplan/lists';
import {
  type Cause,
  type Cents,
  describeCapacity,
  describeCause,
  describeMove,
  type Evaluation,
  type Expansions,
  Explainer,
  gainInCents,
  isAside,
  type Move,
  oneOfSeveral,
  type Origin,
  profitsInCents,
  STATEMENT_LINES,
  type Stress,
  tidy,
  toCents,
  total,
} from '@chainplan/planning';
import { checkJoinedCase, msg, type Text } from '@chainplan/tables';
import type { Snapshot } from '../agreement/snapshot.js';
import { type Money, writeMoney } from '../money.js';
import { lineKey } from './line.js';
import { ownPlaceOf, placeOf } from './places.js';

// The door for explanations. Each is written anew from its facts, in a member's own codes and units; the engine's
// own sentences name partners' sites and figures, and never pass.

export interface OwnCause {
  message: Text;
  periods: string[];
}

export interface OwnShortage {
  /** That of an `UNMET` line, or of the `OUTBOUND` line on which orders are expected. */
  lineKey: string;
  place: string;
  period: string;
  quantity: number;
  value: Money;
  causes: OwnCause[];
}

export interface OwnMove {
  /** Null for the one entry that holds all that partners do. */
  kind: Move['kind'] | null;
  message: Text;
  amount: Money;
}

/** What one member may know of why a plan is as it is. */
export interface Explanation {
  shortages: OwnShortage[];
  /** They sum to the chain's gain. */
  moves: OwnMove[];
}

const MOST_SHORTAGES = 200;
const PARTNERS = msg('All that partners do otherwise');

const moneyOf = (amount: number): Money => writeMoney(toCents(amount));

/** For each member in the snapshot. With a `baseline`, also the moves from it. */
export function explanationsOf(
  snapshot: Snapshot,
  evaluation: Evaluation,
  origin: Origin,
  baseline?: Evaluation,
): Map<string, Explanation> {
  const explainer = new Explainer(checkJoinedCase(snapshot.chainCase), evaluation.plan, origin);
  const movesOf = baseline && movesFrom(baseline);

  function shortagesOf(code: string): OwnShortage[] {
    return explainer
      .shortages(code, MOST_SHORTAGES)
      .map(({ customer, item, lane, period, quantity, value, causes }) => {
        const { name, factor } = ownPlaceOf(snapshot, code, lane ?? { customer, item });
        return {
          lineKey: lane ? lineKey('OUTBOUND', lane) : lineKey('UNMET', { customer, item }),
          place: name,
          period,
          quantity: tidy(quantity * factor),
          value: moneyOf(value),
          causes: causesFor(snapshot, code, causes, factor),
        };
      });
  }

  function movesFrom(from: Evaluation): (code: string) => OwnMove[] {
    const moves = explainer.movesFrom(from.plan);
    const [before, after] = [profitsByMember(from), profitsByMember(evaluation)];
    return (code) => {
      const change = after.of(code) - before.of(code);
      const { statement } = lookupBy(evaluation.companies, ({ id }) => id).of(code);
      const givenUp = toCents(total(statement.monthlyPlan ?? []));
      const own = moves.summingTo(change - givenUp, code).map((move): OwnMove => {
        const { name, factor } = ownPlaceOf(snapshot, code, move.at);
        return { kind: move.kind, message: describeMove(name, move, factor), amount: moneyOf(move.amount) };
      });
      // Screens show the first moves of a kind, and sum the rest as smaller ones.
      if (givenUp !== 0n)
        own.unshift({ kind: 'hold', message: STATEMENT_LINES.monthlyPlan, amount: writeMoney(givenUp) });
      const rest = gainInCents(from, evaluation) - change;
      return rest === 0n ? own : [...own, { kind: null, message: PARTNERS, amount: writeMoney(rest) }];
    };
  }

  return new Map(
    Object.keys(snapshot.glossaries).map((code) => [
      code,
      { shortages: shortagesOf(code), moves: movesOf ? movesOf(code) : [] },
    ]),
  );
}

function profitsByMember(evaluation: Evaluation): Lookup<string, Cents> {
  const codes = evaluation.companies.map(({ id }) => id);
  return new Lookup(zip(codes, profitsInCents(evaluation)));
}

/**
 * However many limits lie behind a lane, and however far, they are one cause. Their order must not tell either.
 * `perUnit` is the factor of the item that is short.
 */
function causesFor(snapshot: Snapshot, code: string, causes: readonly Cause[], perUnit: number): OwnCause[] {
  const told = new Map<string, OwnCause & { rank: number; isJoint: boolean }>();
  for (const { at, periods, unit, step, via, together, ...facts } of causes) {
    const { rule } = facts;
    if (via && isAside(rule)) continue;
    const { name, factor, partner } = ownPlaceOf(snapshot, code, via?.at ?? at);
    const message = !via
      ? describeCause(name, {
          ...facts,
          step: step && step * factor,
          unit: unit && { cost: unit.cost / perUnit, worth: unit.worth / perUnit },
        })
      : partner === undefined
        ? msg('The carrier has no more room for your transfer ({name})', { name })
        : rule === 'notWorthServing'
          ? msg('Supply on your lane from {partner} costs the chain more than it brings ({name})', { partner, name })
          : msg('Supply on your lane from {partner} is limited ({name})', { partner, name });
    const all = [
      ...(told.get(message.en)?.periods ?? []),
      ...(via && rule !== 'notWorthServing' ? via.periods : periods),
    ];
    told.set(message.en, {
      message,
      periods: snapshot.chainCase.periods.filter((period) => all.includes(period)),
      rank: isAside(rule) ? 2 : Number(!!via),
      isJoint: !!together,
    });
  }
  // Counted as they are told, so that the number says nothing of what lies behind a lane.
  const together = [...told.values()].filter(({ isJoint }) => isJoint).length;
  return [...told.values()]
    .sort((a, b) => a.rank - b.rank || a.message.en.localeCompare(b.message.en, 'en'))
    .map(({ message, periods, isJoint }) => ({
      message: isJoint ? oneOfSeveral(message, together) : message,
      periods,
    }));
}

export interface OwnExpansion {
  message: Text;
  periods: string[];
  gain: Money;
  error: Money | null;
}

export function expansionsFor(snapshot: Snapshot, code: string, { ranked }: Expansions): OwnExpansion[] {
  return ranked.flatMap(({ rule, at, periods, gain, error }) => {
    const place = placeOf(snapshot, code, at);
    if (!place) return [];
    const message = describeCapacity(place.name, rule);
    return { message, periods, gain: moneyOf(gain), error: error === null ? null : moneyOf(error) };
  });
}

export interface OwnStress {
  before: { profit: Money; fillRate: number | null; chainFillRate: number | null };
  after: OwnStress['before'];
  cuts: { place: string; period: string; quantity: number }[];
  proven: boolean;
}

/** The chain's profit stays out: under a shock that stops all trade, its change would be the partners' whole margin. */
export function stressFor(snapshot: Snapshot, code: string, { before, after, cuts, proven }: Stress): OwnStress {
  const own = ({ companies, fillRate: chainFillRate }: Stress['before']): OwnStress['before'] => {
    const { profit, fillRate } = lookupBy(companies, ({ id }) => id).of(code);
    return { profit: moneyOf(profit), fillRate, chainFillRate };
  };
  return {
    before: own(before),
    after: own(after),
    cuts: cuts.flatMap(({ at, period, quantity }) => {
      const place = placeOf(snapshot, code, at);
      return place ? { place: place.name, period, quantity: tidy(quantity * place.factor) } : [];
    }),
    proven,
  };
}
