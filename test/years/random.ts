/** The same seed gives the same draws (mulberry32). */
export class Random {
  constructor(seed) {
    this.state = Math.imul(seed, 2654435761);
  }

  next() {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 15), 1 | this.state);
    bits = (bits + Math.imul(bits ^ (bits >>> 7), 61 | bits)) ^ bits;
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }

  chance(probability) {
    return this.next() < probability;
  }

  /** A whole number, with both ends included. */
  between(low, high) {
    return low + Math.floor(this.next() * (Math.max(low, high) - low + 1));
  }

  pick(list) {
    return list[this.between(0, list.length - 1)];
  }

  /** Picks from pairs of a weight and a thing. */
  weighted(pairs) {
    return this.pick(pairs.flatMap(([weight, thing]) => Array(weight).fill(thing)));
  }

  shuffled(list) {
    const drawn = list.map((each) => [this.next(), each]);
    return drawn.sort(([a], [b]) => a - b).map(([, each]) => each);
  }
}
