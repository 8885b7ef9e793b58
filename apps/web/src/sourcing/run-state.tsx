import { Button, Loader } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { Notice, Problems } from '../ui/states';
import { isUnderWay, type Run, type Study } from './studies';

const CANCEL = graphql(`
  mutation CancelStudy($id: ID!) {
    cancelStudy(studyId: $id) {
      id
    }
  }
`);

interface RunStateProps {
  study: Study;
  run: Run;
  /** The inputs have edits that are not saved. */
  edited: boolean;
  children: (result: never) => ReactNode;
}

/** A run's result; or that it is under way, has failed or was cancelled. */
export function RunState({ study, run, edited, children }: RunStateProps): ReactNode {
  const { t } = useWords();
  const [cancel, mayCancel] = [useAction(CANCEL), useSession().is('PLANNER')];
  if (isUnderWay(run)) {
    const action = mayCancel && (
      <Button variant="default" loading={cancel.isPending} onClick={() => cancel.mutate({ id: study.id })}>
        {t('Cancel')}
      </Button>
    );
    return (
      <Notice
        icon={<Loader size="sm" />}
        title={run.status === 'QUEUED' ? t('Waiting its turn') : t('Solving')}
        action={action}
      >
        {t('You can leave this page. The answer is kept.')}
      </Notice>
    );
  }
  if (run.status === 'CANCELLED') return <Notice title={t('This was cancelled')} />;
  const outdated = t('The inputs have changed since this was worked out.');
  return (
    <>
      {(edited || run.revision !== study.revision) && <Problems color="orange" lines={[outdated]} />}
      {run.result ? children(run.result as never) : <Problems title={t('There is no answer')} lines={run.reasons} />}
    </>
  );
}
