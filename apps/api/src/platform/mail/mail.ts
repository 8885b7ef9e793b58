import type { Language, Text } from '@chainplan/tables';
import { createTransport } from 'nodemailer';
import type { Delivery } from '../../generated/enums.js';
import type { App } from '../app/app.js';
import type { Transaction } from '../database/database.js';
import { log } from '../log/log.js';
import { enqueue, type Jobs } from '../queue/queue.js';
import type { MailKind } from './kinds.js';

type Job = Jobs['sendMail'];

export interface Letter {
  kind: MailKind;
  to: string;
  language: Language;
  subject: Text;
  body: Text;
  link: string;
  /** The row that keeps what becomes of it. */
  trackedIn?: Job['trackedIn'];
}

type Trackers = Record<
  NonNullable<Job['trackedIn']>['table'],
  (app: App, id: string, delivery: Delivery) => Promise<void>
>;

const PATIENCE = { connectionTimeout: 15_000, greetingTimeout: 15_000, socketTimeout: 30_000 };
const TRIED_FOR_MS = 24 * 3600 * 1000;
const SIGN_IN_FIRST = 530;

/** No mailbox can end in this (RFC 2606), so nothing is sent there. */
export const NO_MAILBOX = '.invalid';

/** Does nothing on a server without mail. */
export async function queueMail(
  { settings }: Pick<App, 'settings'>,
  tx: Transaction,
  { kind, to, language, subject, body, link, trackedIn }: Letter,
): Promise<void> {
  if (!settings.mail) return;
  const text = `${body[language]}\n\n${link}\n`;
  const until = Date.now() + TRIED_FOR_MS;
  await enqueue(tx, 'sendMail', { kind, to, subject: subject[language], text, until, trackedIn });
}

/** The job. It throws only for a failure that may pass, and is then tried again later. */
export async function sendMail(app: App, job: Job, trackers: Trackers): Promise<void> {
  const { kind, trackedIn, until = Infinity } = job;
  const track = async (delivery: Delivery): Promise<void> =>
    trackedIn && trackers[trackedIn.table](app, trackedIn.id, delivery);
  if (job.to.endsWith(NO_MAILBOX)) return track('REFUSED');
  try {
    await handOver(app, job);
  } catch (error) {
    const { code, command, responseCode } = error as SmtpError;
    const delivery = isPermanent(error as SmtpError) ? 'REFUSED' : Date.now() < until ? 'DELAYED' : 'GIVEN_UP';
    // The mail server's own words may quote the address or the text.
    log.warn({ kind, delivery, code, command, responseCode }, 'A mail was not sent.');
    await track(delivery);
    if (delivery === 'DELAYED') throw error;
    return;
  }
  await track('SENT');
}

/** Mail is plain text, so users' words in it stay words. */
async function handOver({ settings: { mail } }: App, { kind, to, subject, text }: Job): Promise<void> {
  if (!mail) throw new Error('This server sends no mail.');
  await createTransport({ ...PATIENCE, url: mail.url } as object).sendMail({
    from: mail.from,
    to: { name: '', address: to },
    subject,
    text,
    headers: { 'Auto-Submitted': 'auto-generated', ...(kind && { 'X-Chainplan-Kind': kind }) },
  });
}

interface SmtpError {
  code?: string;
  command?: string;
  responseCode?: number;
}

/** A reply from 500 up to this mail. One to the connection or its password is the operator's to mend, so mail waits. */
function isPermanent({ code, responseCode = 0 }: SmtpError): boolean {
  return (code === 'EENVELOPE' || code === 'EMESSAGE') && responseCode >= 500 && responseCode !== SIGN_IN_FIRST;
}
