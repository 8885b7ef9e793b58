import type { Language, Text } from '@chainplan/tables';
import { createTransport } from 'nodemailer';
import type { App } from '../app/app.js';
import type { Transaction } from '../database/database.js';
import { enqueue, type Jobs } from '../queue/queue.js';

interface Letter {
  to: string;
  language: Language;
  subject: Text;
  body: Text;
  link: string;
}

const PATIENCE = { connectionTimeout: 15_000, greetingTimeout: 15_000, socketTimeout: 30_000 };

/** Does nothing on a server without mail. */
export async function queueMail(
  { settings }: Pick<App, 'settings'>,
  tx: Transaction,
  { to, language, subject, body, link }: Letter,
): Promise<void> {
  if (settings.mail)
    await enqueue(tx, 'sendMail', { to, subject: subject[language], text: `${body[language]}\n\n${link}\n` });
}

/** Mail is plain text, so users' words in it stay words. A failure is thrown, and the job tried again later. */
export async function sendMail({ settings: { mail } }: App, { to, subject, text }: Jobs['sendMail']): Promise<void> {
  if (!mail) throw new Error('This server sends no mail.');
  await createTransport({ ...PATIENCE, url: mail.url } as object).sendMail({
    from: mail.from,
    to: { name: '', address: to },
    subject,
    text,
  });
}
