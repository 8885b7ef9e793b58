import { Alert, Button, Code, CopyButton, Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';

/** A link or a key that is shown only once. */
export function Secret({ title, value }: { title: string; value: string }): ReactNode {
  const { t } = useWords();
  return (
    <Alert color="teal" title={title}>
      <Group gap="xs">
        <Code style={{ overflowWrap: 'anywhere' }}>{value}</Code>
        <CopyButton value={value}>
          {({ copied, copy }) => (
            <Button size="compact-sm" variant="default" onClick={copy}>
              {copied ? t('Copied') : t('Copy')}
            </Button>
          )}
        </CopyButton>
      </Group>
    </Alert>
  );
}

export function InvitationLink({ invitation }: { invitation?: { email: string; link?: string | null } }): ReactNode {
  const { t } = useWords();
  const { sendsMail } = useSession().server;
  if (!invitation?.link) return null;
  const { email, link } = invitation;
  const title = sendsMail
    ? t('This link is on its way to {email}', { email })
    : t('Send this link to {email}', { email });
  return <Secret title={title} value={link} />;
}
