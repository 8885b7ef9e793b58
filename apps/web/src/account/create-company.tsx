import { TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { useNamedAction } from '../api/hooks';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { Form } from '../ui/form';
import { Heading, Section } from '../ui/layout';
import { AddressReminder } from './address-reminder';
import { Entrance } from './entrance';

const CREATE = graphql(`
  mutation CreateCompany($name: String!, $requestId: String) {
    createCompany(name: $name, requestId: $requestId) {
      id
    }
  }
`);

export function CompanyForm(): ReactNode {
  const { t } = useWords();
  const create = useNamedAction(CREATE);
  return (
    <Section title={t('Your company')} about={t('If it is already here, ask a colleague for an invitation instead.')}>
      <Form
        submit={t('Create the company')}
        state={create}
        onSubmit={({ text }) => create.mutate({ name: text('name') })}
      >
        <TextInput name="name" label={t('Company name')} description={t('As your partners know it.')} required />
      </Form>
    </Section>
  );
}

export function CreateCompany(): ReactNode {
  const { t } = useWords();
  return (
    <Entrance>
      <Heading title={t('Welcome')} />
      <AddressReminder />
      <CompanyForm />
    </Entrance>
  );
}
