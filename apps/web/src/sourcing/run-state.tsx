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
  /** The last run that gave an answer. */
  done?: Run | null;
  /** The inputs have edits that are not saved. */
  edited: boolean;
  children: (done: Run, outdated: boolean) => ReactNode;
}

/** The last answer, under the news that a later run is under way, has failed or was cancelled. */
export function RunState({ study, run, done, edited, children }: RunStateProps): ReactNode {
  const { t } = useWords();
  const isOutdated = ({ revision }: Run): boolean => edited || revision !== study.revision;
  const notes = done
    ? [
        ...(run.id === done.id ? [] : [t('Below is the last answer.')]),
        ...(isOutdated(done) ? [t('The inputs have changed since this was worked out.')] : []),
      ]
    : [];
  const reasons = isOutdated(run) ? [...run.reasons, t('The inputs have changed since this was tried.')] : run.reasons;
  return (
    <>
      {isUnderWay(run) && <UnderWay study={study} run={run} />}
      {run.status === 'FAILED' && (
        <Problems title={done ? t('There is no new answer') : t('There is no answer')} lines={reasons} />
      )}
      {run.status === 'CANCELLED' && !done && <Notice title={t('This was cancelled')} />}
      {notes.length > 0 && (
        <Problems
          color="orange"
          title={run.status === 'CANCELLED' ? t('This was cancelled') : undefined}
          lines={[notes.join(' ')]}
        />
      )}
      {done && children(done, isOutdated(done))}
    </>
  );
}

function UnderWay({ study, run }: { study: Study; run: Run }): ReactNode {
  const { t } = useWords();
  const [cancel, mayCancel] = [useAction(CANCEL), useSession().is('PLANNER')];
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
