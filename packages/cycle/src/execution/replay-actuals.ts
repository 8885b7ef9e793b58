import { at, lookupBy, zip } from '@chainplan/lists';
import type { Plan } from '@chainplan/planning';
import { ownerOf } from '../agreement/ids.js';
import type { Snapshot } from '../agreement/snapshot.js';
import { closingMovements, Figures, firmPeriodsIn } from '../books/closing.js';
import { EMPTY_OPENING, openingMovements } from '../books/opening.js';
import { movementsOfStep } from '../books/order-movements.js';
import { OwnLines } from '../books/own-lines.js';
import type { Consignment } from '../performance/punctuality.js';
import { haulsOf } from '../trips/hauls.js';
import { lineKey } from '../views/line.js';
import { type Actual, replayBooks, type Replayed } from './actuals.js';
import { type OrderStep, parcelsOf } from './order-state.js';

export interface Happenings {
  actuals: readonly Actual[];
  consignments: readonly Consignment[];
}

/** Keeps the books of one cycle by itself, opening at the snapshot's figures, and replays them. Suppliers are on time. */
export function replayActuals(snapshot: Snapshot, agreed: Plan, { actuals, consignments }: Happenings): Replayed {
  const { companies, periods, lanes } = snapshot.chainCase;
  const firm = firmPeriodsIn(snapshot);
  const members = lookupBy(
    companies.map(({ id }) => OwnLines.of(snapshot, id)),
    ({ code }) => code,
  );
  const rows = lookupBy(lanes, (lane) => lineKey('INBOUND', lane));
  const orders = consignments.map(({ lineKey: key, dispatches, receipts }) => {
    const lane = rows.of(key);
    const steps = [...asSteps('DISPATCH', dispatches), ...asSteps('RECEIPT', receipts)];
    const [seller, buyer] = [ownerOf(lane.from), ownerOf(lane.to)];
    const ends = { seller: members.of(seller).line(key), buyer: members.of(buyer).line(key) };
    return { key, lane, seller, buyer, ends, steps: steps.filter(({ period }) => firm.includes(period)) };
  });
  const bought = [...members.values()].flatMap((own) => {
    const figures = new Figures(actuals.filter(({ member }) => member === own.code));
    const takingTime = own.ofKind('PURCHASE').filter(({ leadTime }) => leadTime > 0);
    return takingTime.flatMap((side) =>
      firm.flatMap((period, t) => {
        const quantity = (figures.of(side, period) ?? 0) / side.factor;
        return quantity > 0 ? { buyer: own.code, side, due: t + side.leadTime, quantity } : [];
      }),
    );
  });
  const ledgers = companies.map(({ id: code }) => {
    const ledger = [
      ...openingMovements(snapshot, code, EMPTY_OPENING, []),
      ...(['seller', 'buyer'] as const).flatMap((end) =>
        orders
          .filter((order) => order[end] === code)
          .flatMap(({ steps, ends }) => steps.flatMap((step) => movementsOfStep(step, steps, end, ends[end]))),
      ),
      ...bought
        .filter(({ buyer, due }) => buyer === code && due < firm.length)
        .flatMap(({ side, due, quantity }) =>
          asSteps('RECEIPT', [{ period: at(firm, due), quantity }]).flatMap((step) =>
            movementsOfStep(step, [], 'buyer', side),
          ),
        ),
    ];
    const own = actuals.filter(({ member }) => member === code);
    return [code, [...ledger, ...closingMovements(snapshot, code, { actuals: own, onOrders: [], ledger })]] as const;
  });
  const trades = orders.flatMap(({ key, seller, buyer, ends, steps }) =>
    parcelsOf({ steps }).map(({ period, quantity: dispatched }) => ({
      ...{ lineKey: key, seller, buyer, period, dispatched, credited: 0 },
      unitValue: at(ends.seller.values, periods.indexOf(period)),
    })),
  );
  const hauls = haulsOf(snapshot, {
    ...{ plans: new Map(), steps: [] },
    orders: zip(consignments, orders).map(([order, { steps }]) => ({
      ...{ ...order, steps },
      ...{ confirmed: null, hasSellerClosed: true },
    })),
  });
  const books = { actuals, ledgers: new Map(ledgers), trades, hauls };
  const { position, ...replayed } = replayBooks(snapshot, agreed, books);
  const underWay = orders.flatMap(({ lane: { to: site, item, leadTime = 0 }, steps }) =>
    parcelsOf({ steps }).flatMap(({ period, underWay: quantity }) =>
      quantity > 0
        ? { site, item, after: Math.max(0, periods.indexOf(period) + leadTime - firm.length), quantity }
        : [],
    ),
  );
  const ordered = bought.flatMap(({ side, due, quantity }) => {
    const { site, item } = side.at as Record<'site' | 'item', string>;
    return due < firm.length ? [] : { site, item, after: due - firm.length, quantity };
  });
  return { ...replayed, position: { ...position, inTransit: [...underWay, ...ordered, ...position.inTransit] } };
}

function asSteps(kind: 'DISPATCH' | 'RECEIPT', portions: Consignment['dispatches']): OrderStep[] {
  return portions.map(({ period, quantity }, i) => ({
    ...{ id: `${kind} ${i}`, kind, by: kind === 'DISPATCH' ? 'SELLER' : 'BUYER' },
    ...{ period, booked: period, quantity, reversesId: null },
  }));
}
