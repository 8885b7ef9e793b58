'use client';
import { Button } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Rename } from '../account/rename';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { useChoice } from '../navigation/address';
import { useSession } from '../session/session';
import { Heading } from '../ui/layout';
import { Tabs } from '../ui/tabs';
import { ApiKeys } from './api-keys';
import { AuditTrail } from './audit-trail';
import { ExportAll } from './export-all';
import { KeptData, useKeptDatasets } from './kept-data';
import { People } from './people';
import { SecondFactorRule } from './second-factor-rule';
import { SignOn } from './sign-on';

const RENAME = graphql(`
  mutation RenameCompany($name: String!) {
    renameCompany(name: $name) {
      id
    }
  }
`);

export function CompanyScreen(): ReactNode {
  const { t } = useWords();
  const session = useSession();
  const [renaming, setRenaming] = useState(false);
  const kept = useKeptDatasets();
  // Only the news that the company has left a chain leads here with a cycle.
  const [leftCycle] = useChoice('id');
  const [tab = leftCycle && kept.length > 0 ? 'kept' : 'people', setTab] = useChoice('tab');
  const tabs = [
    { value: 'people', label: t('People') },
    { value: 'keys', label: t('API keys') },
    ...(session.is('ADMIN') ? [{ value: 'sign-on', label: t('Single sign-on') }] : []),
    { value: 'audit', label: t('Audit trail') },
    ...(kept.length > 0 ? [{ value: 'kept', label: t('Data from former chains') }] : []),
  ];
  if (!session.company) return null;
  return (
    <>
      <Heading
        title={session.company.name}
        actions={
          session.is('ADMIN') && (
            <>
              <Button variant="default" onClick={() => setRenaming(true)}>
                {t('Rename the company')}
              </Button>
              <ExportAll />
            </>
          )
        }
      />
      {renaming && (
        <Rename
          title={t('Rename the company')}
          label={t('Company name')}
          name={session.company.name}
          note={t('Your partners are told. Signatures stand, and closed cycles keep the old name.')}
          send={(api, name) => api.send(RENAME, { name })}
          onClose={() => setRenaming(false)}
        />
      )}
      <Tabs label={t('Company')} tabs={tabs} value={tab} onChange={setTab} />
      {tab === 'keys' ? (
        <ApiKeys />
      ) : tab === 'sign-on' ? (
        <SignOn />
      ) : tab === 'audit' ? (
        <AuditTrail />
      ) : tab === 'kept' && kept.length > 0 ? (
        <KeptData datasets={kept} />
      ) : (
        <People />
      )}
      {tab === 'people' && session.is('ADMIN') && <SecondFactorRule />}
    </>
  );
}
