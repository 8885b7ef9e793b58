import { Badge, Button, Group, Paper, Stack, Text } from '@mantine/core';
import { useToggle } from '@mantine/hooks';
import { IconCheck, IconClock, IconX } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { DealAnswer } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { Moves } from '../lines/moves';
import { useSession } from '../session/session';
import { SignButton } from '../ui/sign-button';
import { Refused } from '../ui/states';
import { type Deal, describeMoney } from './deals';

const ANSWER = graphql(`
  mutation AnswerDeal($id: ID!, $answer: DealAnswer!) {
    answerDeal(dealId: $id, answer: $answer) {
      id
    }
  }
`);

const isSignedByAll = ({ signers }: Deal): boolean => signers.every(({ answer }) => answer === 'SIGNED');
const isLastToSign = ({ signers }: Deal): boolean => signers.every(({ isMe, answer }) => isMe || answer === 'SIGNED');

export function DealCard({ deal }: { deal: Deal }): ReactNode {
  const words = useWords();
  const { t, money } = words;
  const { currency, me } = useCycle();
  const [showsMoves, toggle] = useToggle();
  const { id, number, status, sentence, signers } = deal;
  const mayAnswer = useSession().is('PLANNER', 'MANAGER') && status === 'OFFERED';
  const answering = useAction(ANSWER, { inline: true });
  const give = (answer: DealAnswer): void => answering.mutate({ id, answer });
  const isGiving = (answer: DealAnswer): boolean => answering.isPending && answering.variables.answer === answer;
  const mine = signers.find(({ isMe }) => isMe)?.answer;
  const ownMoney = describeMoney(deal.own, currency, words);
  const name = t('Deal {number}', { number });
  const state = {
    OFFERED: mine === 'OPEN' ? t('Needs your answer') : t('Not signed by all'),
    COMPLETE: t('Signed by all'),
    STANDING: t('Stands##a deal'),
    LAPSED: t('Lapsed##a deal'),
  }[status];
  const whyLapsed = isSignedByAll(deal)
    ? t('All accepted the whole proposal, which stands in its place. Nothing is paid under this deal.')
    : t('It lacked a signature when the negotiation ended. Nothing is paid under this deal.');
  return (
    <Paper p="sm" bg={status === 'OFFERED' ? 'var(--wash)' : undefined} withBorder role="group" aria-label={name}>
      <Stack gap="xs">
        <Group justify="space-between" gap="sm" align="flex-start">
          <Stack gap={6} flex="1 1 320px" miw={0}>
            <Text size="sm" c="dimmed">
              {name} · {state}
            </Text>
            <Text fw={600}>{sentence}</Text>
            <Text size="sm">
              {status === 'LAPSED'
                ? whyLapsed
                : `${t('Its signers gain {gain} together.', { gain: money(deal.gain, currency) })} ${ownMoney}`}
            </Text>
            <Signers signers={signers} />
          </Stack>
          {mayAnswer && (
            <Group gap="xs">
              {mine === 'OPEN' ? (
                <Button variant="default" loading={isGiving('DECLINED')} onClick={() => give('DECLINED')}>
                  {t('Decline')}
                </Button>
              ) : (
                <Button variant="default" loading={isGiving('OPEN')} onClick={() => give('OPEN')}>
                  {t('Take back your answer')}
                </Button>
              )}
              {mine !== 'SIGNED' && (
                <SignButton
                  label={t('Sign deal {number}', { number })}
                  loading={isGiving('SIGNED')}
                  latest={deal}
                  // A deal's terms never change. Whether this signature binds at once can.
                  versionOf={(each) => String(isLastToSign(each))}
                  changes={(_, latest) => (isLastToSign(latest) ? [t('All the others have signed meanwhile.')] : [])}
                  question={(seen) =>
                    [
                      sentence,
                      ownMoney,
                      ...(me.accepted ? [t('You have accepted the whole proposal. If all do, this deal lapses.')] : []),
                      isLastToSign(seen)
                        ? t('Yours is the last signature, so none can be taken back afterwards.')
                        : t('You can take your signature back until all have signed.'),
                    ].join(' ')
                  }
                  onSign={() => give('SIGNED')}
                />
              )}
            </Group>
          )}
        </Group>
        <Refused error={answering.error} />
        {status !== 'LAPSED' && deal.moves.length > 0 && (
          <Group className="no-print">
            <Button variant="subtle" size="compact-sm" aria-expanded={showsMoves} onClick={() => toggle()}>
              {showsMoves ? t('Hide what changes for you') : t('Show what changes for you')}
            </Button>
          </Group>
        )}
        {status !== 'LAPSED' && showsMoves && <Moves moves={deal.moves} />}
      </Stack>
    </Paper>
  );
}

function Signers({ signers }: Pick<Deal, 'signers'>): ReactNode {
  const { t } = useWords();
  const looks = {
    OPEN: { color: 'orange', Icon: IconClock, label: t('Has not answered') },
    SIGNED: { color: 'teal', Icon: IconCheck, label: t('Has signed') },
    DECLINED: { color: 'red', Icon: IconX, label: t('Has declined') },
  };
  return (
    <Group gap={6}>
      {signers.map(({ name, answer }, i) => {
        const { color, Icon, label } = looks[answer];
        return (
          <Badge key={i} color={color} size="lg" fz="xs" leftSection={<Icon size={13} role="img" aria-label={label} />}>
            {name}
          </Badge>
        );
      })}
    </Group>
  );
}
