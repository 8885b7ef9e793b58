import { hasSome } from '@chainplan/lists';
import { Button, NativeSelect } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { ApiError } from '../api/client';
import { useAction, useApi, useRead, useRefresh, useTask } from '../api/hooks';
import { useLive } from '../api/live';
import { ExportCase } from '../files/case-files';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { useLeaveWarning } from '../navigation/use-leave-warning';
import { useSession } from '../session/session';
import { ConfirmButton } from '../ui/form';
import { Heading } from '../ui/layout';
import { Loaded, Notice, Problems, Refused } from '../ui/states';
import { Tabs } from '../ui/tabs';
import { documentOf, type Draft, draftOf, filled, type StudyTables } from './draft';
import { Inputs } from './inputs';
import { MakeOrBuyAnswer } from './make-or-buy-answer';
import { Adopt } from './planning-data';
import { RiskAnswer } from './risk-answer';
import { RunState } from './run-state';
import { caseOf, isUnderWay, STUDY, type Study, studyKinds } from './studies';
import { Sweep } from './sweep';
import { TenderAnswer } from './tender-answer';

const TABLES = graphql(`
  query StudyTables($kind: StudyKind!) {
    studyTables(kind: $kind) {
      ...TableParts
    }
  }
`);
const SAVE = graphql(`
  mutation SaveStudy($id: ID!, $revision: Int!, $case: JSONObject!) {
    saveStudy(studyId: $id, revision: $revision, case: $case) {
      id
    }
  }
`);
const SOLVE = graphql(`
  mutation SolveStudy($id: ID!, $seconds: Float!) {
    solveStudy(studyId: $id, seconds: $seconds, curves: true) {
      id
    }
  }
`);
const DELETE = graphql(`
  mutation DeleteStudy($id: ID!) {
    deleteStudy(studyId: $id)
  }
`);

const ANSWERS = { PROCUREMENT: TenderAnswer, SUPPLIER_RISK: RiskAnswer, MAKE_OR_BUY: MakeOrBuyAnswer };

export function StudyScreen({ id, onClose }: { id: string; onClose: (study: Study) => void }): ReactNode {
  const reading = useRead(STUDY, { id });
  useLive(reading.data && id);
  return (
    <Loaded reading={reading}>{({ study }) => <WithTables study={study} onClose={() => onClose(study)} />}</Loaded>
  );
}

function WithTables({ study, onClose }: { study: Study; onClose: () => void }): ReactNode {
  return (
    <Loaded reading={useRead(TABLES, { kind: study.kind }, { fixed: true })}>
      {({ studyTables }) => hasSome(studyTables) && <OpenStudy study={study} tables={studyTables} onClose={onClose} />}
    </Loaded>
  );
}

function OpenStudy({ study, tables, onClose }: { study: Study; tables: StudyTables; onClose: () => void }): ReactNode {
  const { t } = useWords();
  const [api, refresh, mayEdit] = [useApi(), useRefresh(), useSession().is('PLANNER')];
  const { id, kind, solve: run } = study;
  const [tab, setTab] = useState(run ? 'answer' : 'inputs');
  const [seconds, setSeconds] = useState(60);
  const [saved, setSaved] = useState(() => ({ revision: study.revision, draft: draftOf(study.case, tables) }));
  if (saved.revision !== study.revision) setSaved({ revision: study.revision, draft: draftOf(study.case, tables) });
  // Edits name the revision that they began on, so that they never overwrite a colleague's.
  const [edits, setEdits] = useState<typeof saved>();
  const [refused, setRefused] = useState<{ error: ApiError; sent: Draft }>();
  const discard = (): void => (setEdits(undefined), setRefused(undefined));
  useLeaveWarning(!!edits, discard);

  async function store(): Promise<boolean> {
    if (!edits) return true;
    const sent = filled(edits.draft);
    try {
      await api.send(SAVE, { id, revision: edits.revision, case: documentOf(study.case['kind'], sent, tables) });
    } catch (error) {
      setRefused({ error: error as ApiError, sent });
      setTab('inputs');
      return false;
    }
    await refresh();
    discard();
    return true;
  }
  const save = useTask(store);
  const solve = useTask(async () => (await store()) && api.send(SOLVE, { id, seconds }));
  const remove = useAction(DELETE, { afterwards: onClose });

  const isCurrent = run?.status === 'DONE' && run.revision === study.revision && !edits;
  const actions = (
    <>
      <Button variant="subtle" onClick={onClose}>
        {t('All studies')}
      </Button>
      {!edits && <ExportCase document={study.case} />}
      {mayEdit && !edits && (
        <ConfirmButton
          variant="default"
          label={t('Delete')}
          question={t('“{name}” and its answers are deleted.', { name: study.name })}
          onConfirm={() => remove.mutate({ id })}
        />
      )}
      {mayEdit && isCurrent && <Adopt study={study} />}
      {edits && (
        <>
          <Button variant="default" onClick={discard}>
            {t('Discard')}
          </Button>
          <Button variant="default" loading={save.isPending} onClick={() => save.mutate(undefined)}>
            {t('Save')}
          </Button>
        </>
      )}
      {mayEdit && (
        <>
          <NativeSelect
            aria-label={t('Time limit')}
            value={seconds}
            data={[10, 60, 300, 600].map((limit) => ({
              value: `${limit}`,
              label: t('Up to {limit} s', { limit }),
            }))}
            onChange={({ target }) => setSeconds(+target.value)}
          />
          <Button
            loading={solve.isPending}
            disabled={isUnderWay(run) && !edits}
            onClick={() => solve.mutate(undefined, { onSuccess: (started) => started && setTab('answer') })}
          >
            {t('Solve')}
          </Button>
        </>
      )}
    </>
  );
  const tabs = [
    { value: 'inputs', label: t('Inputs') },
    { value: 'answer', label: t('Answer') },
    ...(kind === 'PROCUREMENT' ? [] : [{ value: 'sweep', label: t('What if') }]),
  ];
  const Answer = ANSWERS[kind];
  return (
    <>
      <Heading title={study.name} about={studyKinds(t)[kind].question} actions={actions} />
      <Tabs label={t('Parts of the study')} tabs={tabs} value={tab} onChange={setTab} />
      <Refused error={refused?.error ?? null} />
      <Problems color="orange" lines={study.warnings} />
      {tab === 'inputs' && (
        <Inputs
          tables={tables}
          draft={(edits ?? saved).draft}
          onChange={mayEdit ? (draft) => setEdits({ revision: (edits ?? saved).revision, draft }) : undefined}
          busy={save.isPending || solve.isPending}
          refused={refused && { problems: refused.error.problems, sent: refused.sent }}
        />
      )}
      {tab === 'answer' && !run && <Notice title={t('This study is not solved yet')} />}
      {tab === 'answer' && run && (
        <RunState study={study} run={run} edited={!!edits}>
          {(answer) => <Answer study={caseOf(run)} answer={answer} />}
        </RunState>
      )}
      {tab === 'sweep' && <Sweep study={study} tables={tables} edited={!!edits} save={store} />}
    </>
  );
}
