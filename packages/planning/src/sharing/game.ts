import { at } from '@chainplan/lists';

/** Players, by number, in rising order. */
export type Group = readonly number[];

export interface GroupWorth {
  group: Group;
  worth: number;
}

export interface Estimate {
  shares: number[];
  /** How far a share may be from the rule's exact one, in money; 0 when all groups are known. */
  error: number;
}

/** What groups can gain on their own. */
export interface Game {
  players: number;
  /** The worth of all players together. */
  gain: number;
  /** For each player, those that a lane or a market connects it with. */
  neighbours: readonly Group[];
  /** How much two neighbours seem to have to do with the gain, in any unit. A poor guess only widens a sample's error. */
  tradeBetween?: (one: number, other: number) => number;
  /** The worth of each of these connected groups. This is the costly step; those for which no time is left have none. */
  worthOf: (groups: readonly Group[]) => Promise<(number | undefined)[]>;
}

export function everyone(players: number): Group {
  return Array.from({ length: players }, (_, player) => player);
}

/** The group whose players are the bits of a number. */
export function groupOfBits(bits: number, players: number): Group {
  return everyone(players).filter((player) => bits & (1 << player));
}

/** Splits a group into parts that nothing connects. Their worths add up. */
export function connectedParts(group: Group, neighbours: readonly Group[]): Group[] {
  const unplaced = new Set(group);
  const parts: Group[] = [];
  for (const first of unplaced) {
    const part = [first];
    unplaced.delete(first);
    for (const player of part) part.push(...at(neighbours, player).filter((other) => unplaced.delete(other)));
    parts.push(part.sort((a, b) => a - b));
  }
  return parts;
}
