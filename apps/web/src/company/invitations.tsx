import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction, useRead } from '../api/hooks';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { DataTable } from '../ui/layout';

const INVITATIONS = graphql(`
  query Invitations {
    invitations(first: 1000) {
      nodes {
        id
        email
        chainId
        expiresAt
      }
    }
  }
`);
const REVOKE = graphql(`
  mutation RevokeInvitation($id: ID!) {
    revokeInvitation(invitationId: $id)
  }
`);

/** Those to a chain, or without one, those to colleagues. */
export function OpenInvitations({ chainId = null }: { chainId?: string | null }): ReactNode {
  const { t, time } = useWords();
  const revoke = useAction(REVOKE);
  const open = useRead(INVITATIONS, {}).data?.invitations.nodes.filter((each) => each.chainId === chainId) ?? [];
  const rows = open.map(({ id, email, expiresAt }) => [
    email,
    time(expiresAt),
    <Button key={id} variant="default" size="compact-xs" onClick={() => revoke.mutate({ id })}>
      {t('Withdraw')}
    </Button>,
  ]);
  return (
    rows.length > 0 && (
      <DataTable
        label={t('Open invitations')}
        head={[t('Invited'), t('Valid until'), '']}
        rows={rows}
        textColumns={2}
      />
    )
  );
}
