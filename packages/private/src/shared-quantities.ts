import {
  arrivesInTime,
  type Chain,
  type DecisionPoint,
  type Lane,
  type Market,
  type Moment,
} from '@chainplan/planning';
import { keyOf } from '@chainplan/tables';

/**
 * A quantity that is not one company's alone to decide: a shipment between two companies, or the part of a shared
 * market's demand that a company takes on.
 */
export type SharedQuantity = { key: string } & ({ lane: Lane; when: DecisionPoint } | { market: Market; when: Moment });

/** A company's shared quantities. Its own part of a case and the common terms give the same list. */
export function sharedQuantities(chain: Chain, id: string): SharedQuantity[] {
  const shared = <S extends Lane | Market>(subjects: readonly S[]): { subject: S; key: string }[] =>
    subjects
      .filter(({ owners }) => owners.length > 1 && owners.some((owner) => owner.id === id))
      .map((subject) => ({ subject, key: keyOf(...Object.values(subject.ids)) }))
      .sort((a, b) => (a.key < b.key ? -1 : 1));
  return [
    ...shared(chain.lanes).flatMap(({ subject: lane, key }) =>
      chain.decisionPoints
        .filter((when) => arrivesInTime(chain, lane, when))
        .map((when) => ({ key: `lane ${when.index} ${key}`, lane, when })),
    ),
    ...shared(chain.markets).flatMap(({ subject: market, key }) =>
      chain.moments.map((when) => ({ key: `market ${when.index} ${key}`, market, when })),
    ),
  ];
}
