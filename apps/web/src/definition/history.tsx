import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useLoad } from '../api/hooks';
import { PageButtons } from '../company/audit-trail';
import { useCycle } from '../cycle/cycle';
import { useWords } from '../language/preferences';
import { useChoice } from '../navigation/address';
import { Sentences } from '../ui/finder';
import { DataTable, Section } from '../ui/layout';
import { Loaded } from '../ui/states';
import { REVISIONS } from './review';
import { revisionOf } from './rows';

export function History(): ReactNode {
  const { t, time } = useWords();
  const [after] = useChoice('after');
  const { id } = useCycle();
  const reading = useLoad(['history', id, after], async (api) =>
    api.atRevision(['history page', id, after], await revisionOf(api, id), () => api.send(REVISIONS, { id, after })),
  );
  const title = t('History of changes');
  return (
    <Loaded reading={reading}>
      {({ definitionRevisions: { nodes, pageInfo } }) => {
        const rows = nodes.map(({ revision, at, actor, changes }) => [
          time(at),
          actor,
          changes.length > 0 ? (
            <Sentences key={revision} label={title} lines={changes.map(({ summary }) => summary)} isPlain />
          ) : (
            t('Terms that concern only other members.')
          ),
        ]);
        return (
          <Section
            title={title}
            about={t('Who changed which term in this cycle, newest first.')}
            actions={<PageButtons {...pageInfo} />}
          >
            {rows.length > 0 ? (
              <DataTable label={title} head={[t('When'), t('Who'), t('What')]} rows={rows} textColumns={3} />
            ) : (
              <Text size="sm">{t('Nothing has changed yet.')}</Text>
            )}
          </Section>
        );
      }}
    </Loaded>
  );
}
