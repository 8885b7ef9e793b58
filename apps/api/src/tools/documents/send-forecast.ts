import type { PlanLine } from '@chainplan/cycle';
import { msg } from '@chainplan/tables';
import type { UblDocument } from '@chainplan/ubl';
import type { Participant, Plan } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { FileType } from '../../platform/graphql/file.js';
import { notNow } from '../../platform/refusals/refusal.js';
import { datesOf, dayOf } from './dates.js';
import { writeQuantity } from './items.js';
import { sitesOf } from './lane-orders.js';
import { asFiles, type Outbox, outboxOf } from './outbox.js';
import { asParty } from './parties.js';

/** A longer forecast comes in parts, each well within what can be read again. */
const MOST_LINES = 5000;

/** What the company plans to buy from each partner and to sell to each: by the agreed plan, or until then its approved one. */
export async function forecastDocuments(actor: Actor, cycleId: string): Promise<FileType[]> {
  const outbox = await outboxOf(actor, cycleId);
  const { cycle, me } = outbox;
  const planId = cycle.agreedPlanId ?? me.approvedPlanId;
  const stored = planId && (await actor.reader.planView.findFirst({ where: { planId }, include: { plan: true } }));
  if (!stored) throw notNow(msg('There is a forecast once you have approved a plan.'));
  const view = stored.view;
  const documents = cycle.participants.flatMap((partner) =>
    (['INBOUND', 'OUTBOUND'] as const).flatMap((kind) => {
      const lanes = view.lines.filter((line) => line.kind === kind && line.partner === partner.code);
      const [seller, buyer] = kind === 'OUTBOUND' ? [me, partner] : [partner, me];
      return inParts(forecastOf(outbox, stored.plan, view.periods, seller, buyer, lanes));
    }),
  );
  return asFiles(documents);
}

function forecastOf(
  { cycle, me, names }: Outbox,
  plan: Plan,
  periods: readonly string[],
  seller: Participant,
  buyer: Participant,
  lanes: readonly PlanLine[],
): UblDocument {
  const sells = seller === me;
  const dates = periods.map(datesOf);
  const lines = lanes.flatMap((lane) =>
    lane.quantities.map((quantity, period) => ({
      item: names[sells ? 'seller' : 'buyer'].write(lane),
      quantity: writeQuantity(quantity, lane.unit),
      dates: dates[period],
      ...sitesOf(lane),
    })),
  );
  const source = plan.kind === 'LOCAL' ? `${me.code}-${plan.number}` : 'agreed';
  return {
    type: 'Forecast',
    number: `${buyer.code}/${seller.code}/${cycle.number}/F-${source}`,
    issued: dayOf(plan.createdAt),
    notes: [],
    seller: asParty(seller),
    buyer: asParty(buyer),
    orders: [],
    lines: lines.map((line, i) => ({ id: String(i + 1), ...line })),
  };
}

/** None for a forecast without lines. */
function inParts(whole: UblDocument): UblDocument[] {
  const count = Math.ceil(whole.lines.length / MOST_LINES);
  return Array.from({ length: count }, (_, part) => ({
    ...whole,
    number: count === 1 ? whole.number : `${whole.number}/${part + 1}`,
    lines: whole.lines.slice(part * MOST_LINES, (part + 1) * MOST_LINES),
  }));
}
