import { at, Lookup } from '@chainplan/lists';
import { sumOf } from '../numbers.js';
import { drawPairs, type Pair } from './draw-pairs.js';
import { connectedParts, everyone, type Game, type Group, groupOfBits, type GroupWorth } from './game.js';

/** The worth of every group, at the index whose bits are its players. */
export interface FullSurvey {
  method: 'exact';
  players: number;
  worths: number[];
}

/** Random groups, each with the group of all other players. */
export interface SampledSurvey extends Omit<Game, 'worthOf'> {
  method: 'sampled';
  pairs: Pair<GroupWorth>[];
  /** Players whom nothing connects with any other. Each adds its own worth to every group. */
  loners: Map<number, number>;
}

export type Survey = FullSurvey | SampledSurvey;

/** Beyond this, even listing all groups is not quick. */
const MOST_PLAYERS_LISTED = 14;
/** So many solves for each player are never too many to value all groups. */
const ALWAYS_QUICK = 8;
/** Fewer pairs say too little of their own error. */
const LEAST_PAIRS = 8;
const LEAST_ROUNDS = 1.5;
const MOST_PAIRS = 1000;

/**
 * Finds the worth of all groups if that takes at most `solves` solves, and of a seeded sample otherwise. That has at
 * least so many `rounds`, each with a pair for every size of group. The sample is solved first, so that if time runs
 * out, its finished pairs are still a fair one. Nothing if too few are finished.
 */
export async function survey(game: Game, solves: number, rounds = 2): Promise<Survey | undefined> {
  const { players } = game;
  const parts = new Parts(game);
  const pairs: Pair<Group>[] = [];
  for (const pair of drawPairs(players)) {
    if (pairs.length >= rounds * (players - 1) && (parts.count >= solves || pairs.length >= MOST_PAIRS)) break;
    pairs.push(pair);
    for (const group of pair) parts.add(group);
  }
  const all =
    players > MOST_PLAYERS_LISTED ? [] : Array.from({ length: 2 ** players }, (_, bits) => groupOfBits(bits, players));
  const needed = new Parts(game);
  for (const group of all) needed.add(group);
  const isQuick = all.length > 0 && needed.count <= Math.max(solves, ALWAYS_QUICK * players);
  if (isQuick) for (const group of all) parts.add(group);
  // Where no sample can stand in for all groups, the small ones go first, and leave their time to the large.
  await parts.solve({ smallFirst: pairs.length < LEAST_PAIRS });

  if (isQuick && all.every((group) => parts.knows(group))) return fullSurvey(game, all, parts);
  const finished = pairs.filter((pair) => pair.every((group) => parts.knows(group)));
  const sizes = new Set(finished.map(([smaller]) => smaller.length));
  const isEnough =
    finished.length >= Math.max(LEAST_PAIRS, LEAST_ROUNDS * (players - 1)) && sizes.size === Math.floor(players / 2);
  return isEnough ? sampledSurvey(game, finished, parts) : undefined;
}

/** A solve that stops at a gap or a time limit may miss what a smaller group has found, so each group gets at least that. */
function fullSurvey({ players, gain }: Game, groups: readonly Group[], parts: Parts): FullSurvey {
  const worths: number[] = [];
  groups.forEach((group, bits) => {
    const ofSmaller = group.map((player) => at(worths, bits ^ (1 << player)));
    worths.push(Math.min(gain, Math.max(parts.worthOf(group), ...ofSmaller)));
  });
  return { method: 'exact', players, worths };
}

function sampledSurvey(game: Game, pairs: readonly Pair<Group>[], parts: Parts): SampledSurvey {
  const { players, gain, neighbours, tradeBetween } = game;
  const bestFirst = pairs
    .flat()
    .map((group) => ({ group, worth: Math.min(gain, parts.worthOf(group)) }))
    .sort((a, b) => b.worth - a.worth);
  const valued = (group: Group): GroupWorth => {
    const members = new Set(group);
    const best = bestFirst.find((within) => within.group.every((player) => members.has(player)));
    return { group, worth: best?.worth ?? 0 };
  };
  const loners = everyone(players).filter((player) => at(neighbours, player).every((other) => other === player));
  return {
    method: 'sampled',
    players,
    gain,
    neighbours,
    tradeBetween,
    pairs: pairs.map(([smaller, others]) => [valued(smaller), valued(others)]),
    loners: new Map(loners.map((player) => [player, parts.worthOf([player])])),
  };
}

/** Every group of the survey that is neither empty nor everyone. */
export function surveyedGroups(surveyed: Survey): GroupWorth[] {
  return surveyed.method === 'exact'
    ? surveyed.worths.map((worth, bits) => ({ group: groupOfBits(bits, surveyed.players), worth })).slice(1, -1)
    : surveyed.pairs.flat();
}

/** The connected groups that have to be solved for some groups, each once. */
class Parts {
  private readonly groups = new Map<string, Group>();
  private readonly worths = new Lookup<string, number>();

  constructor(private readonly game: Game) {}

  get count(): number {
    return this.groups.size;
  }

  add(group: Group): void {
    if (group.length === this.game.players) return;
    for (const part of connectedParts(group, this.game.neighbours)) this.groups.set(part.join(), part);
  }

  async solve({ smallFirst }: { smallFirst: boolean }): Promise<void> {
    const groups = [...this.groups.values()];
    if (smallFirst) groups.sort((a, b) => a.length - b.length);
    const worths = await this.game.worthOf(groups);
    groups.forEach((group, i) => this.worths.set(group.join(), worths[i] ?? NaN));
  }

  knows(group: Group): boolean {
    return !Number.isNaN(this.worthOf(group));
  }

  worthOf(group: Group): number {
    if (group.length === this.game.players) return this.game.gain;
    return sumOf(connectedParts(group, this.game.neighbours), (part) => this.worths.of(part.join()));
  }
}
