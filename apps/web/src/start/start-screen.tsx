'use client';
import { List, Stack, Text } from '@mantine/core';
import { useRouter } from 'next/navigation';
import { type ReactNode, useEffect, useState } from 'react';
import { useAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { InCycle } from '../cycle/in-cycle';
import { useDatasets } from '../data/datasets';
import { graphql } from '../generated';
import { useGuidedStart } from '../home/guided-start';
import { useWords } from '../language/preferences';
import { addressOf, useChoice } from '../navigation/address';
import { Frame } from '../shell/frame';
import { ConfirmButton } from '../ui/form';
import { Section } from '../ui/layout';
import { LinkButton, Loaded, NotFound, Notice, Refused } from '../ui/states';
import { AddFiles, FilesStep } from './files-step';
import { usePreview, useStartSteps } from './preview';
import { ProposalStep } from './proposal-step';
import { SolveStep } from './solve-step';
import { StepHeading } from './steps';

const DISCARD = graphql(`
  mutation DiscardStart {
    discardStart
  }
`);

/** Until it is saved, the start belongs to no cycle. */
export function StartScreen(): ReactNode {
  const [id] = useChoice('id');
  return id ? (
    <InCycle>
      <Saved />
    </InCycle>
  ) : (
    <Frame>
      <Unsaved />
    </Frame>
  );
}

function Unsaved(): ReactNode {
  const { t } = useWords();
  const [reading, router] = [useGuidedStart(), useRouter()];
  const start = reading.data?.guidedStart;
  const goesOnIn = !start?.isSolved && start?.cycleId;
  useEffect(() => void (goesOnIn && router.replace(addressOf('start', { id: goesOnIn }))), [goesOnIn, router]);
  if (start?.files.length) return <WithFiles {...start} />;
  return (
    <>
      <StepHeading
        step={start?.cycleId ? 3 : 1}
        about={
          start?.cycleId
            ? undefined
            : t('Nothing is saved until you have seen what the files say. No partner sees them.')
        }
      />
      <Loaded reading={reading}>
        {() => (start?.cycleId ? start.isSolved && <Done cycleId={start.cycleId} /> : <NoFiles />)}
      </Loaded>
    </>
  );
}

function NoFiles(): ReactNode {
  const { t } = useWords();
  return (
    <>
      <AddFiles label={t('Drop all your files here at once: workbooks or CSV, in English or Spanish.')} />
      <Section title={t('What helps')} about={t('Any of these will do, as your ERP exports them.')}>
        <List size="sm" listStyleType="disc">
          <List.Item>
            {t('Invoice lines, for a year or more: date, customer, item, quantity, and price or amount')}
          </List.Item>
          <List.Item>{t('Items with their costs, and stock by warehouse')}</List.Item>
          <List.Item>{t('Bills of material and production rates, if you make things')}</List.Item>
          <List.Item>{t('Supplier prices, customers, and freight between your sites')}</List.Item>
        </List>
        <Text size="sm" c="dimmed">
          {t(
            'A carrier needs none of these. Join a shipper’s chain by its invitation, and enter your routes under Data.',
          )}
        </Text>
      </Section>
    </>
  );
}

function StartAgain({ question }: { question: string }): ReactNode {
  const { t } = useWords();
  const discard = useAction(DISCARD);
  return (
    <ConfirmButton
      variant="default"
      label={t('Start again')}
      question={question}
      onConfirm={() => discard.mutate({})}
    />
  );
}

function WithFiles({ revision, files }: { revision: number; files: string[] }): ReactNode {
  const { t } = useWords();
  const [step, setStep] = useChoice('step');
  const [search, setSearch] = useState('');
  const { reading, preview } = usePreview(revision, search);
  const { change, save } = useStartSteps();
  const isBusy = change.isPending || reading.isFetching;
  const isProposing = step === 'proposal' && !preview?.problems.length;
  return (
    <>
      <StepHeading
        step={isProposing ? 2 : 1}
        actions={<StartAgain question={t('Your files and your answers are dropped.')} />}
      />
      <Refused error={change.error ?? (preview && !save.isPending && !save.isSuccess ? reading.error : null)} />
      {!preview ? (
        <Loaded reading={reading}>{() => null}</Loaded>
      ) : (
        <Stack aria-busy={isBusy}>
          {isProposing ? (
            <ProposalStep
              preview={preview}
              change={change.mutate}
              save={save}
              onSearch={setSearch}
              onBack={() => (setSearch(''), setStep(null))}
            />
          ) : (
            <FilesStep
              files={files}
              preview={preview}
              change={change.mutate}
              isBusy={isBusy}
              onNext={() => setStep('proposal')}
            />
          )}
        </Stack>
      )}
    </>
  );
}

function Done({ cycleId }: { cycleId: string }): ReactNode {
  const { t } = useWords();
  const actions = (
    <>
      <LinkButton href={addressOf('plan', { id: cycleId })}>{t('Open your plans')}</LinkButton>
      <StartAgain question={t('Your chain and its data stay. New files make another chain.')} />
    </>
  );
  return <Notice title={t('Your files have become a chain')} action={actions} />;
}

function Saved(): ReactNode {
  const { id } = useCycle();
  const [reading, datasets] = [useGuidedStart(), useDatasets()];
  return (
    <>
      <StepHeading step={3} />
      <Loaded reading={reading}>
        {({ guidedStart }) =>
          guidedStart?.cycleId === id ? (
            <Loaded reading={datasets}>{([dataset]) => dataset && <SolveStep dataset={dataset} />}</Loaded>
          ) : (
            <NotFound />
          )
        }
      </Loaded>
    </>
  );
}
