// The innermost loops of the search. They index unchecked, because a check would cost more than the arithmetic.

/** A supplier as the search sees it. */
export interface Candidate {
  id: string;
  fails: number;
  /** The most it delivers for each unit allocated: 1 and its flexibility. */
  reach: number;
  /** The expected cost of giving it the whole demand, if every missing unit could be had at the emergency cost. */
  price: number;
  admin: number;
}

/** The expected shortfall, as a part of demand, is at least `level − slopes · shares` for any shares. */
export interface Cut {
  level: number;
  slopes: number[];
}

/** The most suppliers that share one demand. Each two more double the time and memory of a cut. */
export const MOST_SUPPLIERS_USED = 32;

/** The events among some suppliers. An event's number has a bit for each that works. */
class Half {
  private size = 1;
  private readonly chance = new Float64Array(2 ** (MOST_SUPPLIERS_USED / 2));
  private readonly supply = new Float64Array(this.chance.length);
  /** The chance of each event together with a shortfall. */
  private readonly short = new Float64Array(this.chance.length);
  private rising = new Int32Array(this.chance.length);
  private spare = new Int32Array(this.chance.length);
  private readonly members: number[] = [];

  clear(): void {
    this.size = this.chance[0] = 1;
    this.members.length = this.supply[0] = this.rising[0] = 0;
  }

  add(member: number, fails: number, delivers: number): void {
    const { size, chance, supply, rising, spare } = this;
    for (let event = 0; event < size; event++) {
      supply[size + event] = supply[event]! + delivers;
      chance[size + event] = chance[event]! * (1 - fails);
      chance[event]! *= fails;
    }
    for (let failed = 0, works = 0; failed + works < 2 * size;) {
      const takeFailed =
        works === size || (failed < size && supply[rising[failed]!]! <= supply[size + rising[works]!]!);
      spare[failed + works] = takeFailed ? rising[failed++]! : size + rising[works++]!;
    }
    this.rising = spare;
    this.spare = rising;
    this.size *= 2;
    this.members.push(member);
  }

  /** Returns the chance of a shortfall, and writes for each member the chance that it works in one. */
  meet(other: Half, worksInShortfall: number[]): number {
    const { chance, supply, short, rising, members } = this;
    let tooLittle = 0;
    for (let mine = this.size - 1, theirs = 0; mine >= 0; mine--) {
      const event = rising[mine]!;
      while (theirs < other.size && supply[event]! + other.supply[other.rising[theirs]!]! < 1)
        tooLittle += other.chance[other.rising[theirs++]!]!;
      short[event] = chance[event]! * tooLittle;
    }
    for (let bit = members.length - 1; bit >= 0; bit--) {
      let works = 0;
      for (let event = 0, half = 1 << bit; event < half; event++) {
        works += short[half + event]!;
        short[event]! += short[half + event]!;
      }
      worksInShortfall[members[bit]!] = works;
    }
    return short[0]!;
  }
}

const [left, right] = [new Half(), new Half()];

/**
 * The cut that touches the expected shortfall at these shares, of which at most `MOST_SUPPLIERS_USED` are positive.
 * It meets the events of one half of the suppliers with those of the other, so k suppliers take 2^(k/2) steps.
 */
export function shortfallCut(candidates: readonly Candidate[], shares: readonly number[]): Cut {
  left.clear();
  right.clear();
  const slopes: number[] = [];
  for (let i = 0, used = 0; i < candidates.length; i++) {
    const { fails, reach } = candidates[i]!;
    slopes.push(0.5);
    if (shares[i]! > 0) (used++ % 2 ? right : left).add(i, fails, reach * shares[i]!);
  }
  const level = left.meet(right, slopes);
  right.meet(left, slopes);
  for (let i = 0; i < candidates.length; i++) {
    const { fails, reach } = candidates[i]!;
    slopes[i] = reach * (shares[i]! > 0 ? slopes[i]! : level * (1 - fails));
  }
  return { level, slopes };
}
