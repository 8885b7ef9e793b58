import { Anchor, Checkbox, SimpleGrid, Text, TextInput } from '@mantine/core';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { OpenInvitations } from '../company/invitations';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { ConfirmButton, Form } from '../ui/form';
import { DataTable, Section } from '../ui/layout';

const INVITE = graphql(`
  mutation InvitePartner($id: ID!, $email: String!, $asCarrier: Boolean) {
    invitePartner(cycleId: $id, email: $email, asCarrier: $asCarrier) {
      id
      link
    }
  }
`);
const LEAVE = graphql(`
  mutation Leave($id: ID!) {
    leaveChain(cycleId: $id)
  }
`);
const REMOVE = graphql(`
  mutation RemoveMember($id: ID!, $code: String!) {
    removeMember(cycleId: $id, code: $code) {
      id
    }
  }
`);

export function Partners({ showCarriage }: { showCarriage: () => void }): ReactNode {
  const { t } = useWords();
  const { id, stage, members, me, chain, months } = useCycle();
  const router = useRouter();
  const mayManage = useSession().is('ADMIN', 'MANAGER') && stage === 'DEFINITION';
  const [invite, leave, remove] = [
    useAction(INVITE, { inline: true }),
    useAction(LEAVE, { afterwards: () => router.push('/') }),
    useAction(REMOVE),
  ];
  const rest = [
    t('Any commitment ends, and no settlement charges for what is left of it.'),
    ...(months ? [t('An advance for the monthly plan is still paid back, if later cycles gain.')] : []),
  ].join(' ');
  const small = { variant: 'default', size: 'compact-xs' };
  const rows = members.map(({ code, name, isMe, signed, isSilent, isCarrier }) => [
    isCarrier ? t('{name} (sees no items)', { name }) : name,
    code,
    isSilent ? t('Has not answered') : signed ? t('Signed') : t('Not signed'),
    mayManage && isMe ? (
      <ConfirmButton
        {...small}
        label={t('Leave')}
        question={[t('Your lanes and other terms are removed. You keep your data and your past results.'), rest].join(
          ' ',
        )}
        onConfirm={() => leave.mutate({ id })}
      />
    ) : (
      mayManage &&
      (me.isConvener || isSilent) && (
        <ConfirmButton
          {...small}
          label={t('Remove')}
          question={[t('{name} and its lanes leave the chain.', { name }), rest].join(' ')}
          onConfirm={() => remove.mutate({ id, code })}
        />
      )
    ),
  ]);
  const title = t('Members');
  return (
    <SimpleGrid cols={{ base: 1, md: mayManage ? 2 : 1 }}>
      <Section title={title} about={t('The tables of the definition name each company by its code.')}>
        <DataTable label={title} head={[t('Company'), t('Code'), t('Definition'), '']} rows={rows} textColumns={3} />
      </Section>
      {mayManage && (
        <Section
          title={t('Invite a partner')}
          about={t('A supplier or a customer. Then list the items that you trade, and the lanes between you.')}
        >
          <Form
            submit={t('Invite')}
            state={invite}
            onSubmit={({ text }) => invite.mutate({ id, email: text('email'), asCarrier: !!text('asCarrier') })}
          >
            <TextInput name="email" type="email" label={t('Partner’s email')} required />
            <Checkbox name="asCarrier" label={t('It is a carrier, and will see no items')} />
          </Form>
          <Text size="sm" c="dimmed">
            {t('A carrier trades nothing, and needs no sites.')}{' '}
            <Anchor component="button" size="sm" underline="always" onClick={showCarriage}>
              {t('Agree its routes and rates')}
            </Anchor>
          </Text>
          <OpenInvitations chainId={chain.id} made={invite.data?.invitePartner} />
        </Section>
      )}
    </SimpleGrid>
  );
}
