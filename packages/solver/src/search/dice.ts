import { at } from '@chainplan/lists';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

const SEED = 1958;
const FINE = 2 ** 20;

/** Draws that are the same on every run. */
export class Dice {
  private readonly random = xoroshiro128plus(SEED);

  between(least: number, most: number): number {
    return uniformInt(this.random, least, most);
  }

  /** Above 0, and at most 1. */
  fraction(): number {
    return this.between(1, FINE) / FINE;
  }

  chance(probability: number): boolean {
    return this.fraction() <= probability;
  }

  pick<Thing>(things: readonly Thing[]): Thing {
    return at(things, this.between(0, things.length - 1));
  }

  /** In a random order, in which the heavier tend to come first. */
  shuffled<Thing>(things: readonly Thing[], weightOf: (thing: Thing) => number): Thing[] {
    return things
      .map((thing) => ({ thing, wait: -Math.log(this.fraction()) / weightOf(thing) }))
      .sort((a, b) => a.wait - b.wait)
      .map(({ thing }) => thing);
  }
}
