import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { everyone, type Group } from './game.js';

/** Of a group and of all other players. The smaller comes first. */
export type Pair<T> = [T, T];

const SEED = 1953;

/** How many pairs there are whose smaller group has this size. */
export function pairsOfSize(size: number, players: number): number {
  const groups = everyone(size).reduce((count, i) => (count * (players - i)) / (i + 1), 1);
  return 2 * size === players ? groups / 2 : groups;
}

/**
 * All pairs, each once and in the same random order on every run. The sizes take turns. The smaller groups are dealt
 * from shuffled decks, so that every player is about as often in one.
 */
export function* drawPairs(players: number): Generator<Pair<Group>> {
  const random = xoroshiro128plus(SEED);
  const deck: number[] = [];
  const shuffled = (): number[] => {
    const order: number[] = [];
    for (const player of everyone(players)) order.splice(uniformInt(random, 0, player), 0, player);
    return order;
  };
  const deal = (size: number): Pair<Group> => {
    const hand = new Set<number>();
    while (hand.size < size) {
      const next = deck.findIndex((player) => !hand.has(player));
      if (next < 0) deck.push(...shuffled());
      else for (const player of deck.splice(next, 1)) hand.add(player);
    }
    return [[...hand].sort((a, b) => a - b), everyone(players).filter((player) => !hand.has(player))];
  };

  const drawn = new Set<string>();
  const turns = everyone(players - 1).map((i) => Math.min(i + 1, players - i - 1));
  const left = new Map(turns.map((size) => [size, pairsOfSize(size, players)]));
  while (drawn.size < 2 ** players - 2) {
    for (const size of turns) {
      const count = left.get(size);
      if (!count) continue;
      let pair = deal(size);
      while (drawn.has(pair[0].join())) pair = deal(size);
      for (const group of pair) drawn.add(group.join());
      left.set(size, count - 1);
      yield pair;
    }
  }
}
