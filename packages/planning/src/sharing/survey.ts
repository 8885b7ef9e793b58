import { at, Lookup, zip } from '@chainplan/lists';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { sumOf } from '../numbers.js';
import { connectedParts, everyone, type Game, type Group, groupOfBits, type GroupWorth } from './game.js';

/** The worth of every group, at the index whose bits are its players. */
export interface FullSurvey {
  method: 'exact';
  players: number;
  worths: number[];
}

/** For each of some random orders of joining, the worth after each player has joined. Orders come in mirrored pairs. */
export interface SampledSurvey {
  method: 'sampled';
  players: number;
  orders: { joining: number[]; worths: number[] }[];
}

export type Survey = FullSurvey | SampledSurvey;

/** Beyond this, even listing all groups is not quick. */
const MOST_PLAYERS_LISTED = 14;
const LEAST_PAIRS = 4;
const MOST_PAIRS = 500;
const SEED = 1953;

/**
 * Finds the worth of all groups if that takes at most `solves` solves, and of a seeded sample otherwise. The sample
 * is solved first, so that if time runs out, its finished orders are still a fair one. Nothing if too few are finished.
 */
export async function survey(game: Game, solves: number): Promise<Survey | undefined> {
  const { players } = game;
  const parts = new Parts(game);
  const pairs = drawPairs(players, parts, solves);
  const all =
    players > MOST_PLAYERS_LISTED ? [] : Array.from({ length: 2 ** players }, (_, bits) => groupOfBits(bits, players));
  const needed = new Parts(game);
  for (const group of all) needed.add(group);
  const isQuick = all.length > 0 && needed.count <= Math.max(solves, 2 * LEAST_PAIRS * players);
  if (isQuick) for (const group of all) parts.add(group);
  await parts.solve();

  if (isQuick && all.every((group) => parts.knows(group))) return fullSurvey(game, all, parts);
  const finished = pairs.filter((pair) => pair.flatMap(growingGroups).every((group) => parts.knows(group)));
  return finished.length < LEAST_PAIRS ? undefined : sampledSurvey(game, finished.flat(), parts);
}

function drawPairs(players: number, parts: Parts, solves: number): number[][][] {
  const random = xoroshiro128plus(SEED);
  const pairs: number[][][] = [];
  while (pairs.length < LEAST_PAIRS || (parts.count < solves && pairs.length < MOST_PAIRS)) {
    const joining: number[] = [];
    for (const player of everyone(players)) joining.splice(uniformInt(random, 0, player), 0, player);
    const pair = [joining, joining.toReversed()];
    pairs.push(pair);
    for (const group of pair.flatMap(growingGroups)) parts.add(group);
  }
  return pairs;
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

function sampledSurvey({ players, gain }: Game, joinings: readonly number[][], parts: Parts): SampledSurvey {
  const orders = joinings.map((joining) => {
    let worth = 0;
    return {
      joining,
      worths: growingGroups(joining).map((group) => (worth = Math.min(gain, Math.max(worth, parts.worthOf(group))))),
    };
  });
  return { method: 'sampled', players, orders };
}

function growingGroups(joining: readonly number[]): Group[] {
  return joining.map((_, i) => joining.slice(0, i + 1).sort((a, b) => a - b));
}

/** Every group of the survey that is neither empty nor everyone. */
export function surveyedGroups(surveyed: Survey): GroupWorth[] {
  if (surveyed.method === 'exact') {
    return surveyed.worths.map((worth, bits) => ({ group: groupOfBits(bits, surveyed.players), worth })).slice(1, -1);
  }
  const best = new Map<string, GroupWorth>();
  for (const { joining, worths } of surveyed.orders) {
    for (const [group, worth] of zip(growingGroups(joining), worths).slice(0, -1))
      if (worth >= (best.get(group.join())?.worth ?? 0)) best.set(group.join(), { group, worth });
  }
  return [...best.values()];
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

  async solve(): Promise<void> {
    const groups = [...this.groups.values()];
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
