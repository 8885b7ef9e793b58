import type { Text } from '@chainplan/tables';

/** A choice that does not fit the company's data. `choice` names it, such as `item` or `site`. */
export class UnfitChoice extends Error {
  override readonly name = 'UnfitChoice';

  constructor(
    readonly choice: string,
    readonly text: Text,
  ) {
    super(text.en);
  }
}
