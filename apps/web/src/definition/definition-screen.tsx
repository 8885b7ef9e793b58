'use client';
import { Anchor, Button, Group } from '@mantine/core';
import { useToggle } from '@mantine/hooks';
import { type ReactNode, useState } from 'react';
import { PrivateChoice } from '../agents/private-choice';
import { useAction, useLoad } from '../api/hooks';
import { SuggestedCommitment } from '../commitments/adopt';
import { useCycle } from '../cycle/cycle';
import { StageBar } from '../cycle/progress';
import { REOPEN } from '../cycle/reopen';
import { ImportAndExport } from '../imports/import-dialog';
import { definitionTables } from '../imports/table-set';
import { useWords } from '../language/preferences';
import { mayLeave, useChoice } from '../navigation/address';
import { useSession } from '../session/session';
import { isAgreedTable, useTableDefinitions } from '../tables/definitions';
import { isAmong } from '../tables/features';
import { ConfirmButton } from '../ui/form';
import { Heading } from '../ui/layout';
import { Loaded, Problems } from '../ui/states';
import { Tabs } from '../ui/tabs';
import { ChainDetails } from './chain-details';
import { DefinitionTable } from './definition-table';
import { featuresOf, useAgreedFeatures } from './features';
import { History } from './history';
import { Partners } from './partners';
import { readReview, useBookmark } from './review';
import { Settings } from './settings';
import { SharedMarkets } from './shared-markets';
import { AllTerms, Cautions, Signing } from './signing';

/** The tables that name no item. */
const OF_CARRIERS = ['carriage', 'scenarios', 'disclosures'];

export function DefinitionScreen(): ReactNode {
  const { t } = useWords();
  const { id, number, stage, me, members } = useCycle();
  const [tab = 'partners', setTab] = useChoice('tab');
  const definitions = useTableDefinitions();
  const tables =
    definitions.data?.filter(isAgreedTable).filter(({ name }) => !me.isCarrier || OF_CARRIERS.includes(name)) ?? [];
  const [showsAll, toggleAll] = useToggle();
  const [wanted, optional] = [useAgreedFeatures(tables), featuresOf(tables)];
  const features = showsAll ? optional : wanted;
  const reopen = useAction(REOPEN);
  const [signing, setSigning] = useState(false);
  const [bookmark, moveBookmark] = useBookmark();
  const isOpen = stage === 'DEFINITION' && !me.signed;
  const enabled = useSession().is('PLANNER', 'MANAGER', 'VIEWER') && isOpen;
  const review = useLoad(['definition review', id, bookmark], (api) => readReview(api, { id, number }, bookmark), {
    enabled,
  }).data;
  const unseen =
    review?.unread.filter((each) => !each.isMine && (!bookmark.hasRead || each.revision > bookmark.revision)) ?? [];
  const stopSigning = (read?: number): void => {
    setSigning(false);
    if (read) moveBookmark(read);
  };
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
          <Button disabled={!!review?.gaps.length} onClick={() => mayLeave() && setSigning(true)}>
            {t('Sign the definition')}
          </Button>
        )}
      </StageBar>
      {isOpen && (members.length > 1 || number > 1) && review && (
        <>
          {review.gaps.length > 0 && (
            <Problems color="blue" title={t('The definition cannot be signed yet')} lines={review.gaps} />
          )}
          <Cautions review={{ ...review, unread: unseen }} title={t('Changes that you may not have seen')}>
            <Group gap="md" mt={4}>
              <Anchor component="button" size="sm" c="inherit" underline="always" onClick={() => setTab('history')}>
                {t('See every change')}
              </Anchor>
              <Anchor
                component="button"
                size="sm"
                c="inherit"
                underline="always"
                onClick={() => moveBookmark(unseen[0]?.revision ?? bookmark.revision)}
              >
                {t('I have read these')}
              </Anchor>
            </Group>
          </Cautions>
        </>
      )}
      <SuggestedCommitment />
      <Loaded reading={definitions}>
        {() => {
          const table = tables.find(({ name }) => name === tab);
          const tabs = [
            { value: 'partners', label: t('Partners') },
            ...tables
              .filter((each) => each === table || isAmong(features)(each))
              .map(({ name, label }) => ({ value: name, label })),
            ...(me.isCarrier ? [] : [{ value: 'markets', label: t('Shared markets') }]),
            { value: 'rules', label: t('Rules') },
            { value: 'terms', label: t('All terms') },
            { value: 'history', label: t('History of changes') },
          ];
          return (
            <>
              {signing && <Signing tables={tables} bookmark={bookmark} onClose={stopSigning} />}
              <Tabs label={t('Parts of the definition')} tabs={tabs} value={tab} onChange={setTab}>
                {editable && optional.some((feature) => !wanted.includes(feature)) && (
                  <Button variant="subtle" size="compact-md" fz="sm" onClick={() => toggleAll()}>
                    {showsAll ? t('Fewer terms') : t('More terms')}
                  </Button>
                )}
              </Tabs>
              {table ? (
                <DefinitionTable key={tab} table={table} features={features} editable={editable} />
              ) : tab === 'markets' ? (
                <SharedMarkets editable={editable} />
              ) : tab === 'rules' ? (
                <Settings editable={editable} />
              ) : tab === 'terms' ? (
                <AllTerms tables={tables} bookmark={bookmark} />
              ) : tab === 'history' ? (
                <History />
              ) : (
                <>
                  <Partners showCarriage={() => setTab('carriage')} />
                  <ChainDetails />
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
