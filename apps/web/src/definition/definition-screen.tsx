'use client';
import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { PrivateChoice } from '../agents/private-choice';
import { useAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { StageBar } from '../cycle/progress';
import { REOPEN } from '../cycle/reopen';
import { graphql } from '../generated';
import { ImportAndExport } from '../imports/import-dialog';
import { definitionTables } from '../imports/table-set';
import { useWords } from '../language/preferences';
import { mayLeave, useChoice } from '../navigation/address';
import { useSession } from '../session/session';
import { isAgreedTable, useTableDefinitions } from '../tables/definitions';
import { ConfirmButton } from '../ui/form';
import { Heading } from '../ui/layout';
import { Loaded } from '../ui/states';
import { Tabs } from '../ui/tabs';
import { DefinitionTable } from './definition-table';
import { Partners } from './partners';
import { Settings } from './settings';
import { SharedMarkets } from './shared-markets';

const SIGN = graphql(`
  mutation SignDefinition($id: ID!, $revision: Int!) {
    signDefinition(cycleId: $id, revision: $revision) {
      id
    }
  }
`);

export function DefinitionScreen(): ReactNode {
  const { t } = useWords();
  const { id, stage, revision, me, members } = useCycle();
  const [tab = 'partners', setTab] = useChoice('tab');
  const [sign, reopen] = [useAction(SIGN), useAction(REOPEN)];
  const mayEdit = useSession().is('PLANNER', 'MANAGER');
  const editable = mayEdit && stage === 'DEFINITION';
  const reopening = mayEdit && (stage === 'LOCAL_PLAN' || stage === 'EXCHANGE') && (
    <ConfirmButton
      variant="default"
      label={t('Reopen the definition')}
      question={t('Every member will have to approve its plan again.')}
      onConfirm={() => reopen.mutate({ id, stage: 'DEFINITION' })}
    />
  );
  return (
    <>
      <Heading
        title={t('Definition')}
        about={t(
          'Who trades what with whom, and on which terms. You see only what concerns you. Any change voids the signatures.',
        )}
        actions={
          <>
            <ImportAndExport tables={definitionTables(id)} editable={editable} />
            {reopening}
          </>
        }
      />
      <StageBar stage="DEFINITION" roles={['MANAGER']}>
        {!me.signed && members.length > 1 && (
          <Button loading={sign.isPending} onClick={() => mayLeave() && sign.mutate({ id, revision })}>
            {t('Sign the definition')}
          </Button>
        )}
      </StageBar>
      <Loaded reading={useTableDefinitions()}>
        {(all) => {
          const tables = all.filter(isAgreedTable);
          const table = tables.find(({ name }) => name === tab);
          const tabs = [
            { value: 'partners', label: t('Partners') },
            ...tables.map(({ name, label }) => ({ value: name, label })),
            { value: 'markets', label: t('Shared markets') },
            { value: 'rules', label: t('Rules') },
          ];
          return (
            <>
              <Tabs label={t('Parts of the definition')} tabs={tabs} value={tab} onChange={setTab} />
              {table ? (
                <DefinitionTable key={tab} table={table} editable={editable} />
              ) : tab === 'markets' ? (
                <SharedMarkets editable={editable} />
              ) : tab === 'rules' ? (
                <Settings editable={editable} />
              ) : (
                <>
                  <Partners />
                  <PrivateChoice editable={editable} />
                </>
              )}
            </>
          );
        }}
      </Loaded>
    </>
  );
}
