import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { useCycle, useHasPrivateMembers } from '../cycle/cycle';
import { MoreTime } from '../cycle/more-time';
import { REOPEN } from '../cycle/reopen';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { ConfirmButton } from '../ui/form';
import { Problems } from '../ui/states';
import type { Proposal } from './outcome';

/** What to know of a gain before accepting it. */
export function Warnings({ proposal }: { proposal: Proposal }): ReactNode {
  const { t } = useWords();
  const hasPrivateMembers = useHasPrivateMembers();
  const unproven = t('This plan is not proven optimal, so a better one may exist.');
  const lines = [...proposal.warnings, ...(proposal.proven || hasPrivateMembers ? [] : [unproven])];
  if (lines.length === 0 && proposal.moreSeconds) lines.push(t('Time ran out before every search had ended.'));
  return (
    <Problems color="orange" lines={lines}>
      <WaysOn proposal={proposal} />
    </Problems>
  );
}

/** What a member can do about a proposal that time has cut short, or that is a fallback. */
export function WaysOn({ proposal }: { proposal: Proposal }): ReactNode {
  const { t } = useWords();
  const mayAct = useSession().is('PLANNER', 'MANAGER');
  if (!mayAct) return null;
  return (
    <>
      <MoreTime of={proposal} note={t('If the plan or a payment changes, every member answers again.')} />
      <Reopen proposal={proposal} />
    </>
  );
}

/** The way back from a proposal that is not the deal that the members signed for. */
function Reopen({ proposal }: { proposal: Proposal }): ReactNode {
  const { t } = useWords();
  const { id, stage, sharingRule } = useCycle();
  const reopen = useAction(REOPEN);
  const isFallback = proposal.withheld || proposal.sharing?.rule !== sharingRule;
  if (stage !== 'NEGOTIATION' || !isFallback) return null;
  return (
    <Group mt="xs">
      <ConfirmButton
        variant="default"
        label={t('Reopen the definition')}
        question={t(
          'The proposal is set aside. You can then change the rules, and every member approves its plan again.',
        )}
        onConfirm={() => reopen.mutate({ id, stage: 'DEFINITION' })}
      />
    </Group>
  );
}
