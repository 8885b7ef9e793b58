import { SimpleGrid, TextInput } from '@mantine/core';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { OpenInvitations } from '../company/invitations';
import { InvitationLink } from '../company/secret';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { ConfirmButton, Form } from '../ui/form';
import { DataTable, Section } from '../ui/layout';

const INVITE = graphql(`
  mutation InvitePartner($id: ID!, $email: String!) {
    invitePartner(cycleId: $id, email: $email) {
      email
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

export function Partners(): ReactNode {
  const { t } = useWords();
  const { id, stage, members, me, chain } = useCycle();
  const router = useRouter();
  const mayManage = useSession().is('ADMIN', 'MANAGER') && stage === 'DEFINITION';
  const [invite, leave, remove] = [
    useAction(INVITE, { inline: true }),
    useAction(LEAVE, { afterwards: () => router.push('/') }),
    useAction(REMOVE),
  ];
  const small = { variant: 'default', size: 'compact-xs' };
  const rows = members.map(({ code, name, isMe, signed }) => [
    name,
    code,
    signed ? t('Signed', 'Firmada') : t('Not signed', 'Sin firmar'),
    mayManage && isMe ? (
      <ConfirmButton
        {...small}
        label={t('Leave', 'Salir')}
        question={t(
          'Your lanes are removed. You keep your data and your past results.',
          'Sus rutas se eliminan. Conserva sus datos y sus resultados anteriores.',
        )}
        onConfirm={() => leave.mutate({ id })}
      />
    ) : (
      mayManage &&
      me.isConvener && (
        <ConfirmButton
          {...small}
          label={t('Remove', 'Retirar')}
          question={t(`${name} and its lanes leave the chain.`, `${name} y sus rutas salen de la cadena.`)}
          onConfirm={() => remove.mutate({ id, code })}
        />
      )
    ),
  ]);
  const title = t('Members', 'Miembros');
  return (
    <SimpleGrid cols={{ base: 1, md: mayManage ? 2 : 1 }}>
      <Section
        title={title}
        about={t(
          'The tables of the definition name each company by its code.',
          'Las tablas de la definición nombran a cada empresa por su código.',
        )}
      >
        <DataTable
          label={title}
          head={[t('Company', 'Empresa'), t('Code', 'Código'), t('Definition', 'Definición'), '']}
          rows={rows}
          textColumns={3}
        />
      </Section>
      {mayManage && (
        <Section
          title={t('Invite a partner', 'Invitar a un socio')}
          about={t(
            'A supplier or a customer. Then list the items that you trade, and the lanes between you.',
            'Un proveedor o un cliente. Luego indique los artículos que comercian y las rutas entre ustedes.',
          )}
        >
          <Form
            submit={t('Invite', 'Invitar')}
            state={invite}
            onSubmit={({ text }) => invite.mutate({ id, email: text('email') })}
          >
            <TextInput name="email" type="email" label={t('Partner’s email', 'Correo del socio')} required />
          </Form>
          <InvitationLink invitation={invite.data?.invitePartner} />
          <OpenInvitations chainId={chain.id} />
        </Section>
      )}
    </SimpleGrid>
  );
}
