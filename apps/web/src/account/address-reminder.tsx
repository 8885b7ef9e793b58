import { Alert, Button, Group, Text } from '@mantine/core';
import { type ReactNode, useEffect } from 'react';
import { useAction, useRead } from '../api/hooks';
import { graphql } from '../generated';
import { deliveryNames } from '../language/names';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';

const ADDRESS = graphql(`
  query AddressToConfirm {
    myAddress {
      email
      isVerified
      newEmail
      delivery
    }
  }
`);
const SEND = graphql(`
  mutation SendLinkToConfirm {
    sendAddressLink {
      email
    }
  }
`);
const CANCEL = graphql(`
  mutation KeepPresentAddress {
    cancelAddressChange {
      email
    }
  }
`);
const LOOK_AGAIN_MS = 2000;

/** Shown while an address, the present or a new one, waits to be confirmed. */
export function AddressReminder(): ReactNode {
  const { t } = useWords();
  const { me, server } = useSession();
  const isDemo = server.demoAccounts.some(({ email }) => email === me?.email);
  const { data, refetch } = useRead(ADDRESS, {}, { enabled: !!me && !isDemo });
  const [send, cancel] = [useAction(SEND), useAction(CANCEL)];
  const isWaiting = data?.myAddress.delivery === 'WAITING';
  useEffect(() => {
    if (!isWaiting) return undefined;
    const timer = setInterval(refetch, LOOK_AGAIN_MS);
    return () => clearInterval(timer);
  }, [isWaiting, refetch]);
  if (!data) return null;
  const { email, isVerified, newEmail, delivery } = data.myAddress;
  if (!newEmail && (isVerified || !server.sendsMail)) return null;
  function state(): string {
    if (!server.sendsMail) return t('This server sends no mail. Whoever runs it now has your link.');
    if (!delivery) return t('A mailed link shows that this address is yours.');
    if (delivery === 'SENT') return t('Look for our link in your mailbox, and among its spam.');
    return t('The mail with your link: {state}.', { state: deliveryNames(t)[delivery].toLowerCase() });
  }
  return (
    <Alert
      role="status"
      title={t('Confirm {email}', { email: newEmail ?? email })}
      style={{ overflowWrap: 'anywhere' }}
    >
      <Group gap="xs" justify="space-between">
        <Text size="sm">{state()}</Text>
        <Group gap="xs">
          <Button size="compact-sm" variant="default" loading={send.isPending} onClick={() => send.mutate({})}>
            {t('Send a new link')}
          </Button>
          {newEmail && (
            <Button size="compact-sm" variant="default" onClick={() => cancel.mutate({})}>
              {t('Keep my present address')}
            </Button>
          )}
        </Group>
      </Group>
    </Alert>
  );
}
