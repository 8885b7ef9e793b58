import { Anchor, Group, Paper, Text, TextInput, Title } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { ConfirmButton, Dialog, Form } from '../ui/form';
import type { OwnSettlement } from './results';

const DISPUTE = graphql(`
  mutation DisputeLine($lineId: ID!, $reason: String!) {
    disputeLine(lineId: $lineId, reason: $reason) {
      id
    }
  }
`);
const GIVE_WAY = graphql(`
  mutation GiveWay($disputeId: ID!) {
    giveWay(disputeId: $disputeId) {
      id
    }
  }
`);

export function DisputeLine({
  line: { id: lineId, label, amount },
}: {
  line: OwnSettlement['lines'][number];
}): ReactNode {
  const { t, exactMoney } = useWords();
  const { currency } = useCycle();
  const [open, setOpen] = useState(false);
  const dispute = useAction(DISPUTE, { inline: true });
  return (
    <>
      <Anchor
        component="button"
        size="sm"
        className="no-print"
        aria-label={t('Dispute: {label}', { label })}
        onClick={() => setOpen(true)}
      >
        {t('Dispute')}
      </Anchor>
      {open && (
        <Dialog title={label} onClose={() => setOpen(false)}>
          <Form
            submit={t('Dispute this line')}
            state={dispute}
            onSubmit={({ text }) =>
              dispute.mutate({ lineId, reason: text('reason') }, { onSuccess: () => setOpen(false) })
            }
          >
            <Text size="sm">
              {t('{amount} stays out of the payments until one side gives way. You can sign for the rest.', {
                amount: exactMoney(amount.replace('-', ''), currency),
              })}
            </Text>
            <TextInput
              name="reason"
              required
              data-autofocus
              label={t('Reason')}
              description={t('The other side sees it.')}
            />
          </Form>
        </Dialog>
      )}
    </>
  );
}

export function Disputes({ disputes }: Pick<OwnSettlement, 'disputes'>): ReactNode {
  const { t, exactMoney } = useWords();
  const { currency } = useCycle();
  const giveWay = useAction(GIVE_WAY);
  if (disputes.length === 0) return null;
  return (
    <>
      <Title order={3}>{t('Disputes')}</Title>
      {disputes.map(
        ({ id: disputeId, label, reason, status, settledIn, isOutgoing, payerName, payeeName, ...dispute }) => {
          const amount = exactMoney(dispute.amount, currency);
          const states = {
            OPEN: t('{amount} from {payerName} to {payeeName} is in dispute.', { amount, payerName, payeeName }),
            RELEASED: t('{payerName} has agreed to pay {amount}, in the settlement of cycle {settledIn}.', {
              payerName,
              amount,
              settledIn,
            }),
            WAIVED: t('{payeeName} has waived {amount}.', { payeeName, amount }),
          };
          return (
            <Paper key={disputeId} p="sm" withBorder>
              <Group justify="space-between" gap="sm">
                <div style={{ flex: '1 1 260px', overflowWrap: 'anywhere' }}>
                  <Text size="sm" fw={600}>{`${label}: ${states[status]}`}</Text>
                  <Text size="sm">{reason}</Text>
                </div>
                {status === 'OPEN' && (
                  <ConfirmButton
                    variant="default"
                    className="no-print"
                    label={isOutgoing ? t('Agree to pay') : t('Waive it')}
                    question={
                      isOutgoing
                        ? t('You pay {amount} in the first settlement that is still open.', { amount })
                        : t('You give up {amount} for good.', { amount })
                    }
                    onConfirm={() => giveWay.mutate({ disputeId })}
                  />
                )}
              </Group>
            </Paper>
          );
        },
      )}
    </>
  );
}
