import { Button, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction } from '../api/hooks';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { Dialog, Form } from '../ui/form';
import { Section } from '../ui/layout';
import { AddressReminder } from './address-reminder';
import { NewPassword, Password } from './fields';

const SET_NAME = graphql(`
  mutation SetName($name: String!) {
    setName(name: $name) {
      id
    }
  }
`);
const CHANGE_PASSWORD = graphql(`
  mutation ChangePassword($oldPassword: String!, $password: String!) {
    changePassword(oldPassword: $oldPassword, password: $password)
  }
`);
const CHANGE_ADDRESS = graphql(`
  mutation ChangeAddress($email: String!, $password: String!) {
    changeAddress(email: $email, password: $password) {
      email
    }
  }
`);

export function OwnName({ name }: { name: string }): ReactNode {
  const { t } = useWords();
  const rename = useAction(SET_NAME, { inline: true });
  return (
    <Section title={t('Name')}>
      <Form
        submit={rename.isSuccess ? t('Saved') : t('Save')}
        state={rename}
        onEdit={rename.reset}
        onSubmit={({ text }) => rename.mutate({ name: text('name') })}
      >
        <TextInput name="name" label={t('Your name')} defaultValue={name} autoComplete="name" required />
      </Form>
    </Section>
  );
}

export function OwnPassword({ hasPassword }: { hasPassword: boolean }): ReactNode {
  const { t } = useWords();
  const change = useAction(CHANGE_PASSWORD, { inline: true });
  const [isOpen, setOpen] = useState(false);
  const [title, close] = [t('Change your password'), (): void => setOpen(false)];
  if (!hasPassword)
    return <Section title={t('Password')} about={t('Your account has no password. It uses single sign-on.')} />;
  return (
    <Section
      title={t('Password')}
      about={t('Changing it ends your other sessions.')}
      actions={
        <Button variant="default" onClick={() => (change.reset(), setOpen(true))}>
          {title}
        </Button>
      }
    >
      {change.isSuccess && (
        <Text size="sm" fw={550} role="status">
          {t('Your password is changed')}
        </Text>
      )}
      {isOpen && (
        <Dialog title={title} onClose={close}>
          <Form
            submit={t('Save')}
            state={change}
            onSubmit={({ text }) =>
              change.mutate({ oldPassword: text('oldPassword'), password: text('password') }, { onSuccess: close })
            }
          >
            <Password name="oldPassword" label={t('Present password')} data-autofocus />
            <NewPassword label={t('New password')} />
          </Form>
        </Dialog>
      )}
    </Section>
  );
}

export function OwnAddress({ email, hasPassword }: { email: string; hasPassword: boolean }): ReactNode {
  const { t } = useWords();
  const change = useAction(CHANGE_ADDRESS, { inline: true });
  const [isOpen, setOpen] = useState(false);
  const [title, close] = [t('Change your address'), (): void => setOpen(false)];
  return (
    <Section
      title={t('Email')}
      about={<span style={{ overflowWrap: 'anywhere' }}>{email}</span>}
      actions={
        hasPassword && (
          <Button variant="default" onClick={() => (change.reset(), setOpen(true))}>
            {title}
          </Button>
        )
      }
    >
      <AddressReminder />
      {isOpen && (
        <Dialog title={title} onClose={close}>
          <Form
            submit={t('Ask for a link')}
            state={change}
            onSubmit={({ text }) =>
              change.mutate({ email: text('email'), password: text('password') }, { onSuccess: close })
            }
          >
            <TextInput
              name="email"
              type="email"
              label={t('New address')}
              description={t('It counts once you have opened its link.')}
              data-autofocus
              required
            />
            <Password />
          </Form>
        </Dialog>
      )}
    </Section>
  );
}
