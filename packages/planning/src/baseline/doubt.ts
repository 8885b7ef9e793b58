import type { Company } from '../chain/chain.js';
import { sumOf } from '../numbers.js';
import { mapSlot, type Memory, valueSlot } from './memory.js';
import type { Worth } from './own-plans.js';

/** Of a company's widest gap so far. */
const INERTIA = 0.4;
const DWARFS = 2;

/** Follows the gaps that the baseline's solves leave, to say how far its total may be from the true one. */
export class Doubt {
  /** Some solve was ended by the time limit. */
  isCutShort = false;
  /** A company did nothing for want of time, so that its orders were never heard. */
  isBlind = false;
  private readonly gaps = new Map<Company, number>();
  private readonly floors = new Map<Company, number>();
  /** Of solves that partners had to follow: the gap as a part of what the company had at stake, and that stake. */
  private readonly passedOn: { part: number; stake: number }[] = [];

  memoryOf(companies: readonly Company[]): Memory {
    return {
      gaps: mapSlot(this.gaps, companies),
      floors: mapSlot(this.floors, companies),
      solves: valueSlot(
        () => ({ isCutShort: this.isCutShort, isBlind: this.isBlind, passedOn: this.passedOn }),
        (saved) => Object.assign(this, saved),
      ),
    };
  }

  /** An early round's gap counts too, since the limits that it set stay. */
  note(company: Company, worth: Worth, partnersFollow: boolean): void {
    const { found, bound, ofNothing, isCutShort } = worth;
    this.isCutShort ||= isCutShort;
    this.isBlind ||= !!worth.foundNone;
    const gap = Math.max(0, bound - found);
    this.gaps.set(company, Math.max(gap, this.gaps.get(company) ?? 0));
    this.floors.set(company, Math.min(ofNothing, found));
    const stake = Math.max(gap, Math.abs(bound - ofNothing));
    if (partnersFollow && gap > 0) this.passedOn.push({ part: gap === Infinity ? 1 : gap / stake, stake });
  }

  /**
   * Once time has cut a solve short, each further round would find a slightly better plan, and place new orders for it.
   * A gain that is small beside what the company may have missed anyway is not worth that.
   */
  notWorthAChange(company: Company): number {
    const gap = this.gaps.get(company) ?? 0;
    return this.isCutShort && gap < Infinity ? INERTIA * gap : 0;
  }

  /** Whether the gaps leave a far greater part of the business in doubt than this. */
  dwarfs(part: number): boolean {
    return this.passedOn.some((solve) => DWARFS * part < solve.part && solve.part < 1);
  }

  /** A solve for all companies has left this part of its aim unproven. */
  noteShared(part: number, isCutShort: boolean): void {
    this.isCutShort ||= isCutShort;
    this.passedOn.push({ part: Math.min(1, part), stake: 0 });
  }

  /**
   * Each company's gap is money that it may have missed. Its partners then miss their part of the same business: a
   * seller that finds half of what it could earn may cost the others half of what the chain has at `stake`.
   */
  inMoney(stake: number): number {
    const ofPartners = this.passedOn.map((solve) => solve.part * Math.max(0, stake - solve.stake));
    return sumOf(this.gaps.values(), (gap) => gap) + Math.max(0, ...ofPartners);
  }

  /** The total under which no baseline lies: each company could do nothing instead, or does only what it must. */
  get floor(): number {
    return sumOf(this.floors.values(), (floor) => floor);
  }
}
