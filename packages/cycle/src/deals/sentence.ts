import { describeDeal, type LaneChange } from '@chainplan/planning';
import { msg, type Text } from '@chainplan/tables';
import { itemKnownTo, type Snapshot } from '../agreement/snapshot.js';
import { nameOf } from '../views/places.js';

/** A deal as one signer may read it: only from the lanes of which it is an end, in its own names and units. */
export function describeDealTo(snapshot: Snapshot, code: string, lanes: readonly LaneChange[]): Text {
  const own = lanes.filter(({ seller, buyer }) => seller === code || buyer === code);
  const sentence =
    own.length === 0
      ? msg('What you buy from members and sell to them stays as it is; the deal changes other parts of your plan.')
      : describeDeal(snapshot.chainCase, own, {
          company: (id) => nameOf(snapshot, id),
          item: (id) => itemKnownTo(snapshot, code, id),
        });
  return own.length < lanes.length
    ? msg('{sentence} The deal also holds changes among the other signers.', { sentence })
    : sentence;
}
