const REDRAW_MS = 200;
const ERASE_LINE = '\r\x1b[K';

/** One line on standard error that says what is going on, and for how long. It shows only on a terminal. */
export class ProgressLine {
  private readonly began = performance.now();
  private words = '';
  private timer?: NodeJS.Timeout;

  show(words: string): void {
    this.words = words;
    if (process.stderr.isTTY) this.timer ??= setInterval(() => this.draw(), REDRAW_MS);
  }

  clear(): void {
    clearInterval(this.timer);
    if (this.timer) process.stderr.write(ERASE_LINE);
  }

  private draw(): void {
    const seconds = Math.floor((performance.now() - this.began) / 1000);
    process.stderr.write(ERASE_LINE + `${this.words} (${seconds} s)`.slice(0, (process.stderr.columns || 80) - 1));
  }
}
