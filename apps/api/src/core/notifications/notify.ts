import { inEachLanguage, type Language, type Text } from '@chainplan/tables';
import type { App } from '../../platform/app/app.js';
import { type Transaction } from '../../platform/database/database.js';
import { announce } from '../../platform/database/events.js';
import { ROLES_WITH } from '../../platform/graphql/permissions.js';
import { queueMail } from '../../platform/mail/mail.js';

/** The change to a cycle that the news is of. */
interface Occasion {
  app: App;
  tx: Transaction;
  cycle: { id: string; chain: { name: string } };
}

type Screen =
  | 'company'
  | 'cycle'
  | 'definition'
  | 'data'
  | 'plan'
  | 'months'
  | 'exchange'
  | 'negotiation'
  | 'orders'
  | 'benefits'
  | 'forecast'
  | 'shadow'
  | 'sourcing';

interface Particulars {
  /** Where the bell and the mail lead. */
  screen?: Screen;
  /** Follows the news in the app alone, for those whose role reads plans. So it may hold figures that all of these companies may see. */
  detail?: Text;
}

/** Tells everyone in these companies, in the app and by mail. The news never holds a figure, because mail travels. */
export async function notify(
  { app, tx, cycle }: Occasion,
  companyIds: readonly string[],
  news: Text,
  { screen = 'cycle', detail }: Particulars = {},
): Promise<void> {
  if (companyIds.length === 0) return;
  const message = inEachLanguage((language) => `${cycle.chain.name}: ${news[language]}`);
  const memberships = await tx.membership.findMany({
    where: { companyId: { in: [...companyIds] } },
    include: { user: true },
  });
  await tx.notification.createMany({
    data: memberships.map(({ userId, companyId, roles }) => ({
      userId,
      companyId,
      cycleId: cycle.id,
      screen,
      message:
        detail && ROLES_WITH['plan:read'].some((role) => roles.includes(role))
          ? inEachLanguage((language) => `${message[language]} ${detail[language]}`)
          : message,
    })),
  });
  await announce(tx, ...companyIds.map((id) => `company:${id}` as const));
  for (const { user, companyId } of new Map(memberships.map((each) => [each.userId, each])).values()) {
    const { email, language, isDemo } = user;
    if (!isDemo)
      await queueMail(app, tx, {
        kind: 'news',
        to: email,
        language: language as Language,
        subject: message,
        body: message,
        link: `${app.url}/${screen}/?id=${cycle.id}&company=${companyId}`,
      });
  }
}
