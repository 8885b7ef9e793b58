import { at, Lookup } from '@chainplan/lists';

/** This part of all effort is spread evenly, so that a way which has stopped gaining is still tried. */
const EVEN = 0.4;
/** Each turn keeps this much of what a way has gained before. */
const MEMORY = 0.8;

/** Gives the next turn to one of several ways, and more turns to those that have lately gained more for their effort. */
export class Turns<Way extends { effort: number }> {
  private readonly records: Lookup<Way, { rate: number; credit: number }>;

  constructor(private readonly ways: readonly Way[]) {
    this.records = new Lookup(ways.map((way) => [way, { rate: 0, credit: 0 }]));
  }

  next(): Way {
    const { records, ways } = this;
    const most = Math.max(...ways.map((way) => records.of(way).credit));
    return ways.find((way) => records.of(way).credit === most) ?? at(ways, 0);
  }

  note(way: Way, gain: number): void {
    const all = [...this.records.values()];
    const own = this.records.of(way);
    own.rate = MEMORY * own.rate + gain / way.effort;
    own.credit -= way.effort;
    const rates = all.reduce((sum, { rate }) => sum + rate, 0);
    for (const record of all)
      record.credit +=
        way.effort * (EVEN / all.length + (1 - EVEN) * (rates > 0 ? record.rate / rates : 1 / all.length));
  }
}
