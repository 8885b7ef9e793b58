'use client';
import type { ReactNode } from 'react';
import { useWords } from '../language/preferences';
import { useChoice } from '../navigation/address';
import { useSession } from '../session/session';
import { Heading } from '../ui/layout';
import { Tabs } from '../ui/tabs';
import { ApiKeys } from './api-keys';
import { AuditTrail } from './audit-trail';
import { ExportAll } from './export-all';
import { People } from './people';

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
