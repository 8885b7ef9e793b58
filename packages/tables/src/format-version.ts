import type { AnyRow } from './definition.js';
import { CaseError } from './problem.js';
import { quote, text } from './text.js';

/** Of case files. It rises when a case can say something that an earlier release would not read, or would read wrongly. */
export const FORMAT_VERSION = 1;

/** A case without a version is of the first. Nothing else in a newer one is judged, because its faults may be none. */
export function requireKnownFormat({ formatVersion }: AnyRow): void {
  const version = formatVersion ?? 1;
  const isWhole = typeof version === 'number' && Number.isInteger(version) && version >= 1;
  if (isWhole && version <= FORMAT_VERSION) return;
  const cause = isWhole
    ? text(
        `This case is in format ${version}, from a newer Chainplan; this one reads up to format ${FORMAT_VERSION}. Upgrade to open it.`,
        `Este caso está en el formato ${version}, de un Chainplan más reciente; este lee hasta el formato ${FORMAT_VERSION}. Actualícelo para abrirlo.`,
      )
    : text(
        `It must be a whole number from 1, but is ${quote(version)}.`,
        `Debe ser un número entero desde 1, pero es ${quote(version)}.`,
      );
  throw new CaseError([{ field: 'formatVersion', cause }]);
}
