/** What a slow start may take of a time limit, so that a short limit still leaves time to find something. */
const MOST_TAKEN = 0.25;

export function lessTimeSpent(timeLimit: number, spent: number): number {
  return Math.max((1 - MOST_TAKEN) * timeLimit, timeLimit - spent);
}

/** Seconds that several steps share. */
export class TimeBudget {
  private readonly began = performance.now();

  constructor(private readonly seconds = Infinity) {}

  get spent(): number {
    return (performance.now() - this.began) / 1000;
  }

  get left(): number {
    return Math.max(0, this.seconds - this.spent);
  }
}
