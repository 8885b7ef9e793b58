import { List, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useRead } from '../api/hooks';
import { PageButtons } from '../company/audit-trail';
import { useCycle } from '../cycle/cycle';
import { useWords } from '../language/preferences';
import { useChoice } from '../navigation/address';
import { DataTable, Section } from '../ui/layout';
import { Loaded } from '../ui/states';
import { REVISIONS } from './review';

export function History(): ReactNode {
  const { t, time } = useWords();
  const [after] = useChoice('after');
  const title = t('History of changes');
  return (
    <Loaded reading={useRead(REVISIONS, { id: useCycle().id, after })}>
      {({ definitionRevisions: { nodes, pageInfo } }) => {
        const rows = nodes.map(({ revision, at, actor, changes }) => [
          time(at),
          actor,
          changes.length > 0 ? (
            <List key={revision} size="sm" listStyleType="none" p={0}>
              {changes.map(({ summary }, i) => (
                <List.Item key={i}>{summary}</List.Item>
              ))}
            </List>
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
