import { Button, Group, Text } from '@mantine/core';
import { Fragment, type ReactNode } from 'react';
import { useAction, useLoad } from '../api/hooks';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { Remarks } from './remarks';
import type { Study } from './studies';

const DATA = graphql(`
  query StudyData($id: ID!) {
    studyData(studyId: $id) {
      datasetId
      name
      revision
      changes
      leftOut
      problem
    }
  }
`);
const TAKE_OVER = graphql(`
  mutation TakeOverData($id: ID!, $revision: Int!, $datasetId: ID!, $dataRevision: Int!) {
    takeOverData(studyId: $id, revision: $revision, datasetId: $datasetId, dataRevision: $dataRevision) {
      id
    }
  }
`);

interface FollowedDataProps {
  study: Study;
  mayEdit: boolean;
  unsaved: boolean;
}

/** What has changed in the planning data that a study follows, with the step that takes it over. */
export function FollowedData({ study: { id, revision }, mayEdit, unsaved }: FollowedDataProps): ReactNode {
  const { t } = useWords();
  const followed = useLoad(['study data', id], async (api) => (await api.send(DATA, { id })).studyData);
  const takeOver = useAction(TAKE_OVER);
  return followed.data?.map(({ datasetId, name, revision: dataRevision, changes, leftOut, problem }) => (
    <Fragment key={datasetId}>
      <Remarks
        color="orange"
        title={t('This study cannot be compared with your data “{name}” now', { name })}
        lines={problem ? [problem] : []}
      />
      <Remarks
        color="orange"
        title={t('Your data “{name}” has changed since this study took it', { name })}
        lines={changes}
      >
        {mayEdit && (
          <Group mt="xs" gap="sm">
            <Button
              variant="default"
              disabled={unsaved}
              loading={takeOver.isPending}
              onClick={() => takeOver.mutate({ id, revision, datasetId, dataRevision })}
            >
              {t('Take over the changes')}
            </Button>
            <Text size="sm">{unsaved ? t('Save your edits first.') : t('All else in the study stays as it is.')}</Text>
          </Group>
        )}
      </Remarks>
      <Remarks title={t('How this study reads your data')} lines={leftOut} />
    </Fragment>
  ));
}
