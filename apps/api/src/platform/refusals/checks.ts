import { LARGEST_NUMBER, msg, type Text } from '@chainplan/tables';
import { type InputProblem, manyBadInputs, type Path } from './refusal.js';

const LONGEST_NAME = 100;
const LONGEST_PROSE = 4000;
/** What better-auth takes. With any other address no one could sign in. */
const EMAIL = /^([\w'+-]+\.)*[\w'+-]*[\w+-]@([a-z\d][a-z\d-]*\.)+[a-z]{2,}$/;

/** Collects everything that is wrong with a mutation's arguments, so that it is all said at once. */
export class Checks {
  private readonly problems: InputProblem[] = [];

  /** Returns whether it holds. */
  that(holds: unknown, path: Path, message: Text): boolean {
    if (!holds) this.problems.push({ path, message });
    return !!holds;
  }

  /** Returns it trimmed. */
  name(value: string, path: Path): string {
    const name = value.trim();
    const message = msg('Give a name of 1 to {longestName} characters, on one line.', { longestName: LONGEST_NAME });
    this.that(name.length > 0 && name.length <= LONGEST_NAME && !/\p{Cc}/u.test(name), path, message);
    return name;
  }

  /** Returns it trimmed. */
  prose(value: string, path: Path): string {
    const words = value.trim();
    this.that(
      words.length > 0 && words.length <= LONGEST_PROSE,
      path,
      msg('Write 1 to {longestProse} characters.', { longestProse: LONGEST_PROSE }),
    );
    return words;
  }

  /** Returns it trimmed and in lower case. */
  email(value: string, path: Path): string {
    const email = value.trim().toLowerCase();
    this.that(email.length <= 254 && EMAIL.test(email), path, msg('This is not an email address.'));
    return email;
  }

  between(value: number, least: number, most: number, path: Path): boolean {
    return this.that(value >= least && value <= most, path, msg('It must be from {least} to {most}.', { least, most }));
  }

  quantity(value: number, path: Path): boolean {
    const message = value < 0 ? msg('It must be 0 or more.') : msg('It is too large.');
    return this.that(value >= 0 && value <= LARGEST_NUMBER, path, message);
  }

  period(value: string, periods: readonly string[], path: Path): boolean {
    const [first, last] = [periods[0], periods.at(-1)];
    const message =
      first === last
        ? msg('The period must be {first}.', { first })
        : msg('The period must be from {first} to {last}.', { first, last });
    return this.that(periods.includes(value), path, message);
  }

  base64(value: string, path: Path): boolean {
    return this.that(value.length % 4 === 0 && !/[^\w+/=-]|=[^=]/.test(value), path, msg('This is not base64.'));
  }

  get hold(): boolean {
    return this.problems.length === 0;
  }

  /** Throws if anything is wrong. */
  done(): void {
    if (this.problems.length > 0) throw manyBadInputs(this.problems);
  }
}

/** Runs checks, and returns what they return unless one fails. */
export function checked<Result>(run: (checks: Checks) => Result): Result {
  const checks = new Checks();
  const result = run(checks);
  checks.done();
  return result;
}
