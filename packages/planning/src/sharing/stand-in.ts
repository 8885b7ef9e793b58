import { at } from '@chainplan/lists';
import { sumOf, total } from '../numbers.js';
import { everyone, type Game, type Group } from './game.js';

/** A game whose worths need no solve, and whose Shapley value is known. */
export interface Term {
  worthOf: (group: Outline) => number;
  shares: number[];
}

/** All that the terms ask of a group. */
interface Outline {
  players: Set<number>;
  /** The part of all trade that stays inside the group. */
  trade: number;
  /** By player, the part in which it is seller or buyer. */
  tradeOf: number[];
}

interface Tie {
  ends: [number, number];
  trade: number;
}

/** Neighbours can gain together also where the joint plan changes nothing between them. They get this part, evenly. */
const EVEN_PART = 0.15;

/** The variances, in units of the noise's, that the terms of trade and the terms of single players may have. */
const OF_TRADE = [3, 30, 300];
const OF_PLAYERS = [0.03, 1, 100, 1e6];

/**
 * Simple games that together come close to a chain's, with a gain of 1. A gain mostly needs two trades at once, such
 * as a plant's with its supplier and with its buyer. So the `guess` is the square of the trade inside a group.
 * The `terms` bend it, in any mix: each is worth nothing to all players together.
 */
export class StandIn {
  readonly guess: Term;
  readonly terms: Term[];
  /** How far each term may bend the guess, in several views between which the sample decides. */
  readonly priors: number[][];
  private readonly players: Group;
  private readonly ties: Tie[];
  private readonly between: number[][];
  private readonly whole: Outline;

  constructor(game: Pick<Game, 'players' | 'neighbours' | 'tradeBetween'>) {
    const players = (this.players = everyone(game.players));
    this.ties = tiesOf(game);
    this.between = players.map(() => players.map(() => 0));
    for (const { ends, trade } of this.ties)
      at(this.between, ends[0])[ends[1]] = at(this.between, ends[1])[ends[0]] = trade;
    this.whole = this.outline(players);
    const inTwoTrades = players.map((player) => this.inTwoTrades(player));
    this.guess = {
      worthOf: ({ trade }) => trade ** 2,
      shares: players.map((player) => sumOf(inTwoTrades, ({ shares }) => at(shares, player) / 2)),
    };
    const inOneTrade: Term = { worthOf: ({ trade }) => trade, shares: this.whole.tradeOf.map((trade) => trade / 2) };
    const bySize = [1, 3, 6].map((power): Term => ({
      worthOf: (group) => (group.players.size / players.length) ** power,
      shares: players.map(() => 1 / players.length),
    }));
    const single = players.map((player): Term => ({
      worthOf: (group) => +group.players.has(player),
      shares: players.map((other) => +(other === player)),
    }));
    const ofTrade = [inOneTrade, ...bySize, ...inTwoTrades];
    this.terms = [...ofTrade, ...single].map((term) => this.lessGuess(term));
    this.priors = OF_TRADE.flatMap((trade) =>
      OF_PLAYERS.map((player) => [...ofTrade.map(() => trade / 2), ...single.map(() => player)]),
    );
  }

  outline(group: Group): Outline {
    const players = new Set(group);
    const tradeOf = this.players.map(() => 0);
    for (const { ends, trade } of this.ties)
      if (ends.every((end) => players.has(end))) for (const end of ends) tradeOf[end] = at(tradeOf, end) + trade;
    return { players, trade: total(tradeOf) / 2, tradeOf };
  }

  /** A player's trade times all trade. The two, three or four ends of any two ties share their product equally. */
  private inTwoTrades(player: number): Term {
    const { trade: all, tradeOf } = this.whole;
    const shares = this.players.map(() => 0);
    for (const { ends, trade } of this.ties.filter(({ ends }) => ends.includes(player))) {
      const beside = sumOf(ends, (end) => at(tradeOf, end) - trade);
      for (const other of this.players) {
        const near = sumOf(ends, (end) => at(at(this.between, end), other));
        const share = ends.includes(other)
          ? trade / 2 + beside / 3 + (all - trade - beside) / 4
          : near / 3 + (at(tradeOf, other) - near) / 4;
        shares[other] = at(shares, other) + trade * share;
      }
    }
    return { worthOf: (group) => group.trade * at(group.tradeOf, player), shares };
  }

  private lessGuess({ worthOf, shares }: Term): Term {
    const [{ guess }, times] = [this, total(shares)];
    return {
      worthOf: (group) => worthOf(group) - times * guess.worthOf(group),
      shares: shares.map((share, player) => share - times * at(guess.shares, player)),
    };
  }
}

/** Their trade sums to 1. */
function tiesOf({ neighbours, tradeBetween }: Pick<Game, 'neighbours' | 'tradeBetween'>): Tie[] {
  const ties = neighbours.flatMap((others, one) =>
    others
      .filter((other) => other > one)
      .map((other): Tie => ({ ends: [one, other], trade: tradeBetween?.(one, other) ?? 0 })),
  );
  const all = sumOf(ties, ({ trade }) => trade);
  return ties.map(({ ends, trade }) => ({
    ends,
    trade: all > 0 ? EVEN_PART / ties.length + ((1 - EVEN_PART) * trade) / all : 1 / ties.length,
  }));
}
