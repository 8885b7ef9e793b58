import { Button, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { CurrencyField } from '../home/new-chain';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { Dialog, type Entries, Form } from '../ui/form';
import { Section } from '../ui/layout';

const CORRECT = graphql(`
  mutation CorrectChain($id: ID!, $input: ChainCorrection!) {
    correctChain(cycleId: $id, input: $input) {
      id
    }
  }
`);

export function ChainDetails(): ReactNode {
  const { t } = useWords();
  const { chain, stage, me, members } = useCycle();
  const [open, setOpen] = useState(false);
  const mayCorrect = useSession().is('ADMIN', 'MANAGER') && me.isConvener && stage !== 'CLOSED';
  const convener = members.find(({ isConvener }) => isConvener)?.name;
  return (
    <Section
      title={t('Name and currency')}
      about={
        convener &&
        !mayCorrect &&
        stage !== 'CLOSED' &&
        t('A manager or an admin of {name} can correct them.', { name: convener })
      }
      actions={
        mayCorrect && (
          <Button variant="default" onClick={() => setOpen(true)}>
            {t('Correct##a mistake')}
          </Button>
        )
      }
    >
      <Text size="sm">
        {chain.name} · {chain.currency}
      </Text>
      {open && <Correction onClose={() => setOpen(false)} />}
    </Section>
  );
}

function Correction({ onClose }: { onClose: () => void }): ReactNode {
  const { t } = useWords();
  const cycle = useCycle();
  const [{ name, currency }] = useState(cycle.chain);
  const correct = useAction(CORRECT, { inline: true });
  // What was not touched is not sent, so it does not undo a colleague's correction.
  const unless = (old: string, typed: string): string | undefined => (typed === old ? undefined : typed);
  const send = ({ text }: Entries): void => {
    const input = { name: unless(name, text('name')), currency: unless(currency, text('currency').toUpperCase()) };
    correct.mutate({ id: cycle.id, input }, { onSuccess: onClose });
  };
  return (
    <Dialog title={t('Name and currency')} onClose={onClose}>
      <Form submit={t('Save')} state={correct} onSubmit={send}>
        <TextInput name="name" label={t('Name of the chain')} defaultValue={name} data-autofocus required />
        <CurrencyField initial={currency} />
        <Text size="sm">
          {t(
            'A new name leaves the signatures standing. A new currency voids them and converts no figure, and it needs the definition to be open.',
          )}
        </Text>
      </Form>
    </Dialog>
  );
}
