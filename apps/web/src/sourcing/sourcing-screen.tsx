'use client';
import { at } from '@chainplan/lists';
import { Anchor, Button, Text } from '@mantine/core';
import Link from 'next/link';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { useTask } from '../api/hooks';
import { OpenCase } from '../files/case-files';
import { graphql } from '../generated';
import type { StudyKind } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { addressOf, mayLeave, useChoice } from '../navigation/address';
import { useSession } from '../session/session';
import { DataTable, Heading, Section } from '../ui/layout';
import { Loaded } from '../ui/states';
import { Tabs } from '../ui/tabs';
import { FromData } from './planning-data';
import { Pools } from './pools';
import { studyKinds, useStudies } from './studies';
import { BlankStudy, StudyScreen } from './study-screen';
import { useCreateStudy } from './use-create-study';

const EXAMPLE = graphql(`
  query ExampleCase($kind: StudyKind!) {
    exampleCase(kind: $kind)
  }
`);
const BLANK = 'new';

export function SourcingScreen(): ReactNode {
  const { t } = useWords();
  const [[chosen, choose], [id], router] = [useChoice('tab'), useChoice('study'), useRouter()];
  // Only news of a pool leads here with a cycle.
  const [cycleId] = useChoice('id');
  const close = (kind: StudyKind): void => void (mayLeave() && router.push(addressOf('sourcing', { tab: kind })));
  if (id && id !== BLANK) return <StudyScreen key={id} id={id} onClose={close} />;
  const tabs = [
    ...Object.entries(studyKinds(t)).map(([value, { name }]) => ({ value, label: name })),
    { value: 'POOLS', label: t('Pooled buying') },
  ];
  const tab = (tabs.find(({ value }) => value === (chosen ?? (cycleId && 'POOLS'))) ?? at(tabs, 0)).value;
  if (id && tab !== 'POOLS') return <BlankStudy key={tab} kind={tab as StudyKind} onClose={close} />;
  return (
    <>
      <Heading
        title={t('Sourcing')}
        about={
          tab === 'POOLS'
            ? t('All members of a chain see its pools. Your tender and your result stay with you.')
            : t('Your company’s own studies. No partner sees them.')
        }
      />
      <Tabs label={t('Decisions')} tabs={tabs} value={tab} onChange={choose} />
      {tab === 'POOLS' ? <Pools /> : <Studies key={tab} kind={tab as StudyKind} />}
    </>
  );
}

function Studies({ kind }: { kind: StudyKind }): ReactNode {
  const { t, time } = useWords();
  const [createStudy, router, mayEdit] = [useCreateStudy(), useRouter(), useSession().is('PLANNER')];
  const { name, question } = studyKinds(t)[kind];
  const show = (study: string): void => router.push(addressOf('sourcing', { study }));
  const create = (document: Record<string, unknown>): Promise<void> => createStudy(document).then(show);
  const fromFile = useTask((_, document: Record<string, unknown>) => create(document));
  const fromExample = useTask(async (api) => create((await api.send(EXAMPLE, { kind })).exampleCase));
  const actions = mayEdit && (
    <>
      <OpenCase kind={kind} onOpen={fromFile.mutate} />
      <FromData kind={kind} onStarted={show} />
      <Button variant="default" onClick={() => router.push(addressOf('sourcing', { tab: kind, study: BLANK }))}>
        {t('Start a blank study')}
      </Button>
      <Button loading={fromExample.isPending} onClick={() => fromExample.mutate(undefined)}>
        {t('Start from an example')}
      </Button>
    </>
  );
  return (
    <Section title={name} about={question} actions={actions}>
      <Loaded reading={useStudies()}>
        {(all) => {
          const rows = all
            .filter((study) => study.kind === kind)
            .map((study) => [
              <Anchor key={study.id} component={Link} href={addressOf('sourcing', { study: study.id })} size="sm">
                {study.name}
              </Anchor>,
              time(study.updatedAt),
            ]);
          return rows.length > 0 ? (
            <DataTable label={t('Studies')} head={[t('Study'), t('Changed##sourcing')]} rows={rows} textColumns={2} />
          ) : (
            <Text size="sm" c="dimmed">
              {t('There are no studies of this kind yet.')}
            </Text>
          );
        }}
      </Loaded>
    </Section>
  );
}
