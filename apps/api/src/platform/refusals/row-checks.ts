import { inEachLanguage, type Text } from '@chainplan/tables';
import { Checks } from './checks.js';
import type { Path } from './refusal.js';

/** For a batch. Each problem starts with the name of the row that was being checked. */
export class RowChecks extends Checks {
  row: string | undefined;

  override that(holds: unknown, path: Path, message: Text): boolean {
    const { row } = this;
    return super.that(
      holds,
      path,
      holds || !row ? message : inEachLanguage((language) => `${row}: ${message[language]}`),
    );
  }
}
