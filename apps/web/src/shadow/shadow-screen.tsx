'use client';
import { Button, NativeSelect } from '@mantine/core';
import { IconLock, IconPrinter } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { useRead } from '../api/hooks';
import { useCycle, useHasPrivateMembers } from '../cycle/cycle';
import type { ShadowYearsQuery } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { useChoice } from '../navigation/address';
import { useSession } from '../session/session';
import { Dialog } from '../ui/form';
import { Heading, Section } from '../ui/layout';
import { Loaded, Notice, Problems } from '../ui/states';
import { BoardPage } from './board-page';
import { Leave } from './leave';
import { Report } from './report';
import { isOpen, SHADOW_YEARS, useFinishedYear } from './shadow-year';
import { StartForm } from './start-form';
import { UnderWay } from './under-way';

export function ShadowScreen(): ReactNode {
  const reading = useRead(SHADOW_YEARS, { id: useCycle().id });
  return <Loaded reading={reading}>{(years) => <ShadowYears {...years} />}</Loaded>;
}

function ShadowYears({ allowsShadowYears, latest: { nodes }, finished }: ShadowYearsQuery): ReactNode {
  const { t, time, percent } = useWords();
  const [{ stage }, isPrivate] = [useCycle(), useHasPrivateMembers()];
  const mayAsk = useSession().is('PLANNER', 'MANAGER');
  const [chosenId, choose] = useChoice('year');
  const [isAsking, setAsking] = useState(false);
  const reading = useFinishedYear(chosenId);
  const [[latest], year] = [nodes, reading.data];
  const canRun = stage !== 'CLOSED' && !isPrivate;
  const isIdle = canRun && !isOpen(latest);
  const choices = finished.nodes.flatMap(({ id, createdAt, result }) => {
    if (!result) return [];
    const basis =
      typeof result.error === 'number' ? t('error of {error}', { error: percent(result.error) }) : t('past sales');
    return { value: id, label: `${time(createdAt)} · ${basis}` };
  });
  const onStarted = (): void => {
    setAsking(false);
    if (chosenId) choose(null);
  };
  const actions = year && (
    <>
      {choices.length > 1 && (
        <NativeSelect
          aria-label={t('Shadow year')}
          data={choices}
          value={year.id}
          onChange={({ target }) => choose(target.value)}
        />
      )}
      {isIdle && mayAsk && (
        <Button variant="default" onClick={() => setAsking(true)}>
          {t('Run another')}
        </Button>
      )}
      <Button variant="default" leftSection={<IconPrinter size={16} />} onClick={() => window.print()}>
        {t('Print')}
      </Button>
    </>
  );
  return (
    <>
      <Heading
        title={t('Shadow year')}
        about={t(
          'Would the gain survive real demand? The chain is run period by period, once with everyone alone and once together. It commits nobody to anything.',
        )}
        actions={actions}
      />
      {isPrivate && (
        <Notice icon={<IconLock />} title={t('Not in private mode')}>
          {t(
            'A shadow year needs every member’s data on the server, and a member in private mode keeps its data with its own agent.',
          )}
        </Notice>
      )}
      {stage !== 'CLOSED' && isOpen(latest) && <UnderWay key={latest.id} state={latest} />}
      {latest?.failure && (
        <Problems title={latest.failure} lines={latest.notes} color={latest.status === 'FAILED' ? 'red' : 'gray'} />
      )}
      <Loaded reading={reading}>
        {(shown) =>
          shown ? (
            <Report year={shown} />
          ) : isIdle && mayAsk ? (
            <Section title={t('Run a shadow year')}>
              <StartForm last={latest} />
            </Section>
          ) : (
            !isPrivate &&
            (stage === 'CLOSED' || isIdle) && (
              <Notice title={t('This cycle has no shadow year')}>
                {isIdle && t('A planner or a manager of any member can run one.')}
              </Notice>
            )
          )
        }
      </Loaded>
      {mayAsk && stage !== 'CLOSED' && allowsShadowYears && <Leave />}
      {year && <BoardPage year={year} />}
      {isAsking && (
        <Dialog title={t('Run a shadow year')} onClose={() => setAsking(false)}>
          <StartForm last={latest} onStarted={onStarted} />
        </Dialog>
      )}
    </>
  );
}
