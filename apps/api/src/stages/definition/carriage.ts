import { groupBy } from '@chainplan/lists';
import { type DefinitionData, keyOf, msg, type Text, transportWarnings, unlikeVehicles } from '@chainplan/tables';

type Carriage = DefinitionData['carriage'];

/**
 * A shipper may enter a vehicle that is not the one of the route's other shippers, since refusing it would tell of them.
 * The carrier sees all rows, and cannot sign until they agree.
 */
export function carrierGaps(carriage: Carriage, code: string): Text[] {
  return [...new Map(unlikeVehicles(carriage, code).map(({ cause }) => [cause.en, cause])).values()].map((cause) =>
    msg('{cause} Make them agree under Carriage.', { cause }),
  );
}

/** Each leg has a vehicle's whole room, so a leg that is spelt in two ways has it twice. */
export function doubtfulLegs(carriage: Carriage): Text[] {
  return [...groupBy(carriage, ({ carrier, route }) => keyOf(carrier, route)).values()].flatMap((rows) => {
    const { route } = rows[0];
    const riders = rows.map(({ leg }, i) => ({ table: 'carriage', row: i + 1, route, leg }));
    return transportWarnings({ routes: [{ id: route }], fleets: [], tariffs: [], riders }).map(({ cause }) =>
      msg('{subject}: {cause}', { subject: route, cause }),
    );
  });
}
