import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction, useRead } from '../api/hooks';
import { graphql } from '../generated';
import type { Delivery } from '../generated/graphql';
import { deliveryNames } from '../language/names';
import { useWords } from '../language/preferences';
import { DataTable } from '../ui/layout';
import { Secret } from './secret';

const INVITATIONS = graphql(`
  query Invitations {
    invitations(first: 1000) {
      nodes {
        id
        email
        chainId
        expiresAt
        delivery
      }
    }
  }
`);
const REVOKE = graphql(`
  mutation RevokeInvitation($id: ID!) {
    revokeInvitation(invitationId: $id)
  }
`);

interface Props {
  chainId?: string | null;
  /** The one that was just made. Its link is shown for as long as it is open. */
  made?: { id: string; link?: string | null };
}

/** Those to a chain, or without one, those to colleagues. */
export function OpenInvitations({ chainId = null, made }: Props): ReactNode {
  const { t, time } = useWords();
  const revoke = useAction(REVOKE);
  const open = useRead(INVITATIONS, {}).data?.invitations.nodes.filter((each) => each.chainId === chainId) ?? [];
  const latest = open.find(({ id }) => id === made?.id);
  const rows = open.map(({ id, email, expiresAt, delivery }) => [
    <div key={id} className="two-lines">
      {email}
      {delivery && <small>{deliveryNames(t)[delivery]}</small>}
    </div>,
    time(expiresAt),
    <Button key={id} variant="default" size="compact-xs" onClick={() => revoke.mutate({ id })}>
      {t('Withdraw')}
    </Button>,
  ]);
  return (
    <>
      {latest && made?.link && <InvitationLink email={latest.email} delivery={latest.delivery} link={made.link} />}
      {rows.length > 0 && (
        <DataTable
          label={t('Open invitations')}
          head={[t('Invited'), t('Valid until'), '']}
          rows={rows}
          textColumns={2}
        />
      )}
    </>
  );
}

function InvitationLink({
  email,
  delivery,
  link,
}: {
  email: string;
  delivery?: Delivery | null;
  link: string;
}): ReactNode {
  const { t } = useWords();
  if (!delivery) return <Secret title={t('Send this link to {email}', { email })} value={link} />;
  if (delivery === 'REFUSED' || delivery === 'GIVEN_UP') {
    const title = t(
      'Your invitation could not be mailed to {email}. Check the address, or hand over the link yourself.',
      { email },
    );
    return <Secret color="red" title={title} value={link} />;
  }
  return <Secret title={t('You can also send this link to {email} yourself', { email })} value={link} />;
}
