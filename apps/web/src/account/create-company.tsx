import { TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { Form } from '../ui/form';
import { Heading, Section } from '../ui/layout';
import { Entrance } from './entrance';

const CREATE = graphql(`
  mutation CreateCompany($name: String!) {
    createCompany(name: $name) {
      id
    }
  }
`);

export function CompanyForm(): ReactNode {
  const { t } = useWords();
  const create = useAction(CREATE, { inline: true });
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
      <CompanyForm />
    </Entrance>
  );
}
