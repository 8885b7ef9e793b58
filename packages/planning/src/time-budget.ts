/** Seconds that several solves share. */
export class TimeBudget {
  private readonly began = performance.now();
  private readonly end: number;

  constructor(seconds = Infinity) {
    this.end = performance.now() + seconds * 1000;
  }

  get spent(): number {
    return (performance.now() - this.began) / 1000;
  }

  get left(): number {
    return Math.max(0, (this.end - performance.now()) / 1000);
  }
}
