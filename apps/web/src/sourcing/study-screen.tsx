import { hasSome } from '@chainplan/lists';
import { Button, NativeSelect } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction, useRead, useTask } from '../api/hooks';
import { useLive } from '../api/live';
import { ExportCase } from '../files/case-files';
import { graphql } from '../generated';
import type { StudyKind } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { ConfirmButton } from '../ui/form';
import { Heading } from '../ui/layout';
import { useAsRead } from '../ui/sign-button';
import { Loaded, Notice, Problems, Refused } from '../ui/states';
import { Tabs } from '../ui/tabs';
import { Adopt } from './adopt';
import type { StudyTables } from './draft';
import { FollowedData } from './followed-data';
import { blankCase } from './guide';
import { Inputs } from './inputs';
import { MakeOrBuyAnswer } from './make-or-buy-answer';
import { PoolsBehind } from './pool-entry';
import { RiskAnswer } from './risk-answer';
import { RunState } from './run-state';
import { caseOf, isUnderWay, STUDY, type Study, studyKinds } from './studies';
import { StudyClashes } from './study-clashes';
import { Sweep } from './sweep';
import { TenderAnswer } from './tender-answer';
import { useStoring } from './use-storing';
import { useStudyDraft } from './use-study-draft';

const TABLES = graphql(`
  query StudyTables($kind: StudyKind!) {
    studyTables(kind: $kind) {
      ...TableParts
    }
  }
`);
const SOLVE = graphql(`
  mutation SolveStudy($id: ID!, $seconds: Float!) {
    solveStudy(studyId: $id, seconds: $seconds, curves: true) {
      id
      solve {
        id
      }
    }
  }
`);
const DELETE = graphql(`
  mutation DeleteStudy($id: ID!) {
    deleteStudy(studyId: $id)
  }
`);

const ANSWERS = { PROCUREMENT: TenderAnswer, SUPPLIER_RISK: RiskAnswer, MAKE_OR_BUY: MakeOrBuyAnswer };

interface StudyProps {
  study: Study;
  /** A blank study and a deleted one are only on this screen, until they are saved as a new one. */
  state: 'stored' | 'blank' | 'deleted';
  onClose: (kind: StudyKind) => void;
}

export function StudyScreen({ id, onClose }: { id: string } & Pick<StudyProps, 'onClose'>): ReactNode {
  const reading = useRead(STUDY, { id });
  const isDeleted = !!reading.data && reading.error?.code === 'NOT_FOUND';
  useLive(reading.data && !isDeleted ? id : undefined);
  return (
    <Loaded reading={isDeleted ? ({ ...reading, error: null } as typeof reading) : reading}>
      {({ study }) => <WithTables study={study} state={isDeleted ? 'deleted' : 'stored'} onClose={onClose} />}
    </Loaded>
  );
}

export function BlankStudy({ kind, onClose }: { kind: StudyKind } & Pick<StudyProps, 'onClose'>): ReactNode {
  const name = useWords().t('New study');
  const runs = { solve: null, solved: null, sweep: null, swept: null };
  const study = { id: '', name, kind, revision: 0, case: blankCase(kind, name), warnings: [], ...runs };
  return <WithTables study={study} state="blank" onClose={onClose} />;
}

function WithTables(props: StudyProps): ReactNode {
  return (
    <Loaded reading={useRead(TABLES, { kind: props.study.kind }, { fixed: true })}>
      {({ studyTables }) => hasSome(studyTables) && <OpenStudy {...props} tables={studyTables} />}
    </Loaded>
  );
}

function OpenStudy({ study, state, tables, onClose }: StudyProps & { tables: StudyTables }): ReactNode {
  const { t } = useWords();
  const mayEdit = useSession().is('PLANNER');
  const { id, kind, solve: run, solved } = study;
  const isStored = state === 'stored';
  const [chosenTab, setTab] = useState(run ? 'answer' : 'inputs');
  const tab = isStored ? chosenTab : 'inputs';
  const [seconds, setSeconds] = useState(60);
  const draft = useStudyDraft(study, tables);
  const { unsaved } = draft;
  const { store, show, isPending, refused, discard } = useStoring(study, isStored, draft, tables);

  async function save(): Promise<string | undefined> {
    const stored = await store();
    if (!stored) setTab('inputs');
    return stored;
  }
  const solve = useTask<string | undefined, void>(async (api) => {
    const stored = await save();
    if (!stored) return undefined;
    const { solveStudy } = await api.send(SOLVE, { id: stored, seconds }).finally(() => show(stored));
    return solveStudy.solve?.id;
  });
  const close = (): void => onClose(kind);
  const remove = useAction(DELETE, { afterwards: close });
  // The first answer that is shown counts as read, and so does one that this person asked for.
  const { read, changed, accept } = useAsRead(solved, (answer) => answer?.id);
  if (changed && solved && (!read || solved.id === solve.data)) accept(solved);

  const isBlocked = draft.clashes.length > 0;
  const actions = (
    <>
      <Button variant="subtle" onClick={close}>
        {t('All studies')}
      </Button>
      {isStored && !unsaved && <ExportCase document={study.case} />}
      {mayEdit && isStored && !unsaved && (
        <ConfirmButton
          variant="default"
          label={t('Delete')}
          question={t('“{name}” and its answers are deleted.', { name: study.name })}
          onConfirm={() => remove.mutate({ id })}
        />
      )}
      {mayEdit && isStored && solved && read && (
        <Adopt
          study={study}
          answer={solved}
          asRead={{ read, changed, accept }}
          offered={solved.revision === study.revision && !unsaved && !isUnderWay(run)}
        />
      )}
      {unsaved && (
        <Button variant="default" onClick={discard}>
          {t('Discard')}
        </Button>
      )}
      {mayEdit && (unsaved || state === 'deleted') && (
        <Button
          variant={state === 'deleted' ? 'filled' : 'default'}
          loading={isPending}
          disabled={isBlocked && isStored}
          onClick={() => void save().then((stored) => stored && show(stored))}
        >
          {state === 'deleted' ? t('Save as a new study') : t('Save')}
        </Button>
      )}
      {mayEdit && state !== 'deleted' && (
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
            disabled={isBlocked || (isUnderWay(run) && !unsaved)}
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
      {isStored && <Tabs label={t('Parts of the study')} tabs={tabs} value={tab} onChange={setTab} />}
      {state === 'deleted' && (
        <Problems
          color="orange"
          title={t('This study has been deleted')}
          lines={[t('Its inputs and your edits are only on this screen now. To keep them, save them as a new study.')]}
        />
      )}
      <StudyClashes draft={draft} tables={tables} />
      <Refused error={refused?.error ?? null} />
      <Problems color="orange" lines={study.warnings} />
      {isStored && <FollowedData study={study} mayEdit={mayEdit} unsaved={unsaved} />}
      {isStored && <PoolsBehind studyId={study.id} />}
      {tab === 'inputs' && (
        <Inputs
          tables={tables}
          draft={draft}
          mayEdit={mayEdit}
          guided={
            state === 'blank' || (mayEdit && !run && (study.case['offers'] as unknown[] | undefined)?.length === 0)
          }
          busy={isPending || solve.isPending}
          refused={refused && { problems: refused.error.problems, sent: refused.sent }}
        />
      )}
      {tab === 'answer' && !run && <Notice title={t('This study is not solved yet')} />}
      {tab === 'answer' && run && (
        <RunState study={study} run={run} done={solved} edited={unsaved}>
          {(done, outdated) => <Answer study={caseOf(done)} answer={done.result as never} outdated={outdated} />}
        </RunState>
      )}
      {tab === 'sweep' && <Sweep study={study} tables={tables} edited={unsaved} save={save} />}
    </>
  );
}
