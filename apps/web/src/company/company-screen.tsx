'use client';
import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { useRead } from '../api/hooks';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { useChoice } from '../navigation/address';
import { useSession } from '../session/session';
import { DataTable, Heading, Section } from '../ui/layout';
import { Loaded } from '../ui/states';
import { Tabs } from '../ui/tabs';
import { ApiKeys } from './api-keys';
import { ExportAll } from './export-all';
import { People } from './people';

const AUDIT = graphql(`
  query Audit($after: String) {
    auditTrail(first: 50, after: $after) {
      nodes {
        at
        actor
        message
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

export function CompanyScreen(): ReactNode {
  const { t } = useWords();
  const session = useSession();
  const [tab = 'people', setTab] = useChoice('tab');
  const tabs = [
    { value: 'people', label: t('People') },
    { value: 'keys', label: t('API keys') },
    { value: 'audit', label: t('Audit trail') },
  ];
  if (!session.company) return null;
  return (
    <>
      <Heading title={session.company.name} actions={session.is('ADMIN') && <ExportAll />} />
      <Tabs label={t('Company')} tabs={tabs} value={tab} onChange={setTab} />
      {tab === 'keys' ? <ApiKeys /> : tab === 'audit' ? <AuditTrail /> : <People />}
    </>
  );
}

function AuditTrail(): ReactNode {
  const { t, time } = useWords();
  const [after, setAfter] = useChoice('after');
  const title = t('Audit trail');
  return (
    <Loaded reading={useRead(AUDIT, { after })}>
      {({ auditTrail: { nodes, pageInfo } }) => (
        <Section
          title={title}
          about={t('Newest first. Nobody can change or remove an entry.')}
          actions={
            <>
              {after && (
                <Button variant="default" onClick={() => setAfter(null)}>
                  {t('Newest')}
                </Button>
              )}
              {pageInfo.hasNextPage && (
                <Button variant="default" onClick={() => setAfter(pageInfo.endCursor)}>
                  {t('Older')}
                </Button>
              )}
            </>
          }
        >
          <DataTable
            label={title}
            textColumns={3}
            head={[t('When'), t('Who'), t('What')]}
            rows={nodes.map(({ at, actor, message }) => [time(at), actor, message])}
          />
        </Section>
      )}
    </Loaded>
  );
}
