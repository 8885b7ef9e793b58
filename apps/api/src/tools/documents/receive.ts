import { createHash } from 'node:crypto';
import { msg, quote, type Text } from '@chainplan/tables';
import { DocumentError, type DocumentType, readUbl, type UblDocument } from '@chainplan/ubl';
import { changeCycle } from '../../core/cycles/change-cycle.js';
import { WHOLE_CYCLE } from '../../core/cycles/change.js';
import { termsOf } from '../../core/cycles/terms.js';
import type { Actor } from '../../platform/app/actor.js';
import { found, Refusal } from '../../platform/refusals/refusal.js';
import { nameOf } from './parties.js';
import { receiveDespatch } from './receive-despatch.js';
import { receiveForecast } from './receive-forecast.js';
import { receiveOrder } from './receive-order.js';
import { receiveResponse } from './receive-response.js';
import { AlreadyReceived, badDocument, type Intake, numberTaken, Receiving } from './receiving.js';
import type { DocumentReport } from './types.js';

const LONGEST_NUMBER = 100;

const TYPES: Record<DocumentType, { name: Text; intake: (receiving: Receiving) => Intake | Promise<Intake> }> = {
  Forecast: { name: msg('the forecast'), intake: receiveForecast },
  Order: { name: msg('the order'), intake: receiveOrder },
  OrderResponse: { name: msg('the order response'), intake: receiveResponse },
  DespatchAdvice: { name: msg('the despatch advice'), intake: receiveDespatch },
};

export interface Destination {
  cycleId: string;
  datasetId?: string | null;
}

export async function readDocument(base64: string): Promise<UblDocument> {
  // Node skips what is not base64, which would turn XML that is sent as it is into noise.
  if (/[^\w+/=\s-]/.test(base64)) throw badDocument(msg('Send the file as base64.'));
  try {
    return await readUbl(Buffer.from(base64, 'base64'));
  } catch (error) {
    throw error instanceof DocumentError ? badDocument(error.text) : error;
  }
}

/** Applies the whole document, or throws a refusal. */
export function receiveDocument(
  actor: Actor,
  destination: Destination,
  document: UblDocument,
): Promise<DocumentReport> {
  return apply(actor, destination, document, (receiving) => report(document, 'APPLIED', receiving));
}

class Rehearsed extends Error {
  constructor(readonly report: DocumentReport) {
    super();
  }
}

/** Applies it and rolls that back, so that a preview cannot differ from the real thing. */
export async function previewDocument(
  actor: Actor,
  destination: Destination,
  document: UblDocument,
): Promise<DocumentReport> {
  try {
    return await apply(actor, destination, document, (receiving) => {
      throw new Rehearsed(report(document, 'READY', receiving));
    });
  } catch (error) {
    if (error instanceof Rehearsed) return error.report;
    if (!(error instanceof Refusal) || error.code === 'NOT_FOUND') throw error;
    const problems = error.details.problems?.map(({ message }) => message) ?? [error.text];
    return { ...report(document, 'REFUSED'), problems };
  }
}

async function apply(
  actor: Actor,
  { cycleId, datasetId }: Destination,
  document: UblDocument,
  conclude: (receiving: Receiving) => DocumentReport,
): Promise<DocumentReport> {
  const { reader } = actor;
  const terms = await termsOf(
    reader,
    found(await reader.cycle.findFirst({ where: { id: cycleId }, include: WHOLE_CYCLE })),
  );
  try {
    return await changeCycle(actor, cycleId, async (change) => {
      const receiving = new Receiving(actor, change, document, terms, datasetId);
      const { name, intake: intakeOf } = TYPES[document.type];
      const intake = await intakeOf(receiving);
      await register(receiving, intake);
      await intake.apply();
      const number = quote(document.number);
      await change.audit('receiveDocument', msg('Received {name} {number}.', { name, number }));
      return conclude(receiving);
    });
  } catch (error) {
    if (error instanceof AlreadyReceived) return report(document, 'DUPLICATE');
    throw error;
  }
}

/** The database lets only one transaction take a number; another waits, and then finds it taken. */
async function register(
  { actor, change: { tx, cycle, me }, document }: Receiving,
  { issuer, party }: Intake,
): Promise<void> {
  const { type, number, version = '' } = document;
  if (Math.max(number.length, version.length) > LONGEST_NUMBER)
    throw badDocument(
      msg("A document's number and version have at most {longestNumber} characters.", {
        longestNumber: LONGEST_NUMBER,
      }),
    );
  const key = { companyId: me.companyId, chainId: cycle.chainId, type, issuer, number, version };
  const fingerprint = createHash('sha256').update(JSON.stringify(document)).digest('hex');
  const data = { ...key, fingerprint, party, receivedBy: actor.name };
  if ((await tx.receivedDocument.createMany({ data, skipDuplicates: true })).count === 1) return;
  const earlier = await tx.receivedDocument.findFirstOrThrow({ where: key });
  throw earlier.fingerprint === fingerprint ? new AlreadyReceived() : numberTaken(number);
}

function report(document: UblDocument, outcome: DocumentReport['outcome'], receiving?: Receiving): DocumentReport {
  const { type, number, issued, seller, buyer, orders, lines } = document;
  return {
    outcome,
    type,
    number,
    issued,
    seller: nameOf(seller),
    buyer: buyer && nameOf(buyer),
    lines: lines.map(({ id, item, quantity, amount, dates, code, order }) => ({
      id,
      ...item,
      quantity: quantity?.value,
      unit: quantity?.unit,
      amount: amount?.value,
      currency: amount?.currency,
      ...dates,
      status: code,
      order: order ?? (orders.length === 1 ? orders[0] : undefined),
    })),
    effects: receiving?.effects ?? [],
    warnings: receiving?.warnings ?? [],
    problems: [],
  };
}
