import { Button, Group, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { SignButton } from '../ui/sign-button';
import { Refused } from '../ui/states';
import { type Deals, describeMoney } from './deals';

const CONCLUDE = graphql(`
  mutation AskToConclude($id: ID!, $concludes: Boolean!) {
    askToConclude(cycleId: $id, concludes: $concludes) {
      id
    }
  }
`);

/** What stands for the reader without the whole proposal, and the way to end the negotiation with that. */
export function Conclusion({ deals }: { deals: Deals }): ReactNode {
  const words = useWords();
  const { t, time } = words;
  const { id, currency, members, me, deadline } = useCycle();
  const { complete, neededForNotice: needed, noticeHours: hours } = deals;
  const mayAsk = useSession().is('PLANNER', 'MANAGER') && complete.count > 0;
  const ask = useAction(CONCLUDE, { inline: true });
  const asking = members.filter(({ concludes }) => concludes).map(({ name }) => name);
  const standing = (seen: Deals): string => {
    const own = seen.deals.filter(({ status }) => status === 'COMPLETE');
    if (own.length === 0) return t('Your baseline stands, and you pay and receive no compensation.');
    const [count, numbers] = [own.length, own.map(({ number }) => number).join(', ')];
    return [
      t('Your baseline stands with {count, plural, one {deal} other {deals}} {numbers}.', { count, numbers }),
      describeMoney(seen.own, currency, words),
    ].join(' ');
  };
  const rule =
    asking.length >= needed && deadline
      ? t('It ends on {deadline}, or as soon as all have asked.', { deadline: time(deadline) })
      : t(
          'The negotiation ends as soon as all ask to conclude. Once {needed, plural, one {one member asks} other {# members ask}}, it ends within {hours} hours.',
          { needed, hours },
        );
  const isLast = !me.concludes && asking.length === members.length - 1;
  return (
    <>
      <Group justify="space-between" gap="sm" align="flex-end">
        <Stack gap={4} flex="1 1 320px">
          <Title order={3}>{t('If the whole proposal is not accepted')}</Title>
          <Text size="sm" fw={550} role="status">
            {standing(deals)}
          </Text>
          {complete.count > 0 && (
            <Text size="sm" c="dimmed">
              {t('{count, plural, one {# deal in the chain has} other {# deals in the chain have}} all signatures.', {
                count: complete.count,
              })}{' '}
              {asking.length > 0 && t('Asked to conclude the negotiation: {names}.', { names: asking.join(', ') })}{' '}
              {rule}
            </Text>
          )}
        </Stack>
        {mayAsk &&
          (me.concludes ? (
            <Button variant="default" loading={ask.isPending} onClick={() => ask.mutate({ id, concludes: false })}>
              {t('Go on negotiating')}
            </Button>
          ) : (
            <SignButton
              label={t('Conclude with the signed deals')}
              variant="default"
              loading={ask.isPending}
              latest={deals}
              versionOf={standing}
              changes={(read) => [t('It said: {before}', { before: standing(read) })]}
              question={(seen) =>
                [
                  standing(seen),
                  t('Deals that lack a signature at the end lapse.'),
                  isLast ? t('All the others have asked, so the negotiation ends at once.') : rule,
                ].join(' ')
              }
              onSign={() => ask.mutate({ id, concludes: true })}
            />
          ))}
      </Group>
      <Refused error={ask.error} />
    </>
  );
}
