import type { AnyRow } from './definition.js';
import type { Part } from './features.js';
import { CaseError } from './problem.js';
import { msg, quote } from './text.js';

/** Of case files. It rises when a case can say something that an earlier release would not read, or would read wrongly. */
export const FORMAT_VERSION = 2;

/** The first format that has a table or a field. */
export function formatOf({ since, feature }: Part): number {
  return since ?? (feature ? 2 : 1);
}

/** A case without a version is of the first. Nothing else in a newer one is judged, because its faults may be none. */
export function requireKnownFormat({ formatVersion }: AnyRow): void {
  const version = formatVersion ?? 1;
  const isWhole = typeof version === 'number' && Number.isInteger(version) && version >= 1;
  if (isWhole && version <= FORMAT_VERSION) return;
  const cause = isWhole
    ? msg(
        'This case is in format {version}, from a newer Chainplan; this one reads up to format {formatVersion}. Upgrade to open it.',
        { version, formatVersion: FORMAT_VERSION },
      )
    : msg('It must be a whole number from 1, but is {version}.', { version: quote(version) });
  throw new CaseError([{ field: 'formatVersion', cause }]);
}
