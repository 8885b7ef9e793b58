/** Every kind of mail that is sent. test/integration/mail.test.ts fails for one that it has not seen in each language. */
export const MAIL_KINDS = [
  'confirm-address',
  'confirm-new-address',
  'address-changed',
  'reclaim-address',
  'reset-password',
  'account-changed',
  'invite-founder',
  'invite-colleague',
  'invite-partner',
  'invitation-declined',
  'invitation-undelivered',
  'keys-stopped',
  'news',
] as const;

export type MailKind = (typeof MAIL_KINDS)[number];
