import { Switch, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { Section } from '../ui/layout';

const CHOOSE = graphql(`
  mutation ChoosePrivateMode($id: ID!, $revision: Int!, $isPrivate: Boolean!) {
    choosePrivateMode(cycleId: $id, revision: $revision, isPrivate: $isPrivate) {
      id
    }
  }
`);

export function PrivateChoice({ editable }: { editable: boolean }): ReactNode {
  const { t } = useWords();
  const { id, revision, me, members } = useCycle();
  const choose = useAction(CHOOSE);
  const names = members.flatMap(({ name, isPrivate }) => (isPrivate ? name : [])).join(', ');
  return (
    <Section
      title={t('Private mode')}
      about={t(
        'An agent on your own machine plans with your workbook, and sends only shared quantities and changes of profit. From many such answers, the operator and your partners can still infer marginal costs, and a private member can infer those of its partners. With any private member, the gain is shared equally or by weights.',
      )}
    >
      <Switch
        label={t('Keep our data on our own machine')}
        checked={me.isPrivate}
        disabled={!editable || choose.isPending}
        onChange={(event) => choose.mutate({ id, revision, isPrivate: event.target.checked })}
      />
      {names && <Text size="sm">{t('In private mode: {names}.', { names })}</Text>}
    </Section>
  );
}
