import { groupBy } from '@chainplan/lists';
import {
  DEFINITION_PARTIES,
  type DefinitionData,
  type DefinitionTableName,
  keyOf,
  msg,
  type Text,
  transportWarnings,
  unlikeVehicles,
} from '@chainplan/tables';
import type { Change } from '../../core/cycles/change.js';
import type { TableChange } from '../../core/tables/edit.js';
import type { Participant } from '../../generated/client.js';
import { checked } from '../../platform/refusals/checks.js';

type Carriage = DefinitionData['carriage'];

const ABOUT_ITEMS: readonly DefinitionTableName[] = ['items', 'lanes', 'commitments', 'itemCodes'];

export function tradesNothing({ name }: Participant): Text {
  return msg('{name} was invited as a carrier, so it trades nothing. To trade, it has to leave and be invited again.', {
    name,
  });
}

/** This comes before any other check, whose answer would tell a carrier whether an item exists. */
export function keepCarriersFromTrade(
  { members, me }: Change,
  changes: readonly TableChange<DefinitionTableName>[],
): void {
  const carriers = members.filter(({ isCarrier }) => isCarrier);
  checked((checks) =>
    changes.forEach(({ table, upsert }, c) => {
      if (!ABOUT_ITEMS.includes(table)) return;
      upsert.forEach((row, r) => {
        const path = ['changes', c, 'upsert', r];
        for (const carrier of carriers) {
          const field = DEFINITION_PARTIES[table]?.see.find((name) => row[name] === carrier.code);
          if (field || carrier.code === me.code)
            checks.that(false, field ? [...path, field] : path, tradesNothing(carrier));
        }
      });
    }),
  );
}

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
