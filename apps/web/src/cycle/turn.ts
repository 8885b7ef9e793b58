import { useRead } from '../api/hooks';
import { COLLEAGUES } from '../company/people';
import type { Role, Stage } from '../generated/graphql';
import { roleNames } from '../language/names';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';

interface Progress {
  stage: Stage;
  members: { name: string; isMe: boolean; isAwaited: boolean; signed: boolean }[];
}

export interface Turn {
  /** The cycle waits for a step that this person can take. */
  isMine: boolean;
  /** Otherwise, whom it waits for. */
  waitsFor?: string;
}

/** Who takes the step that ends each stage. */
const ROLES_AT: Record<Stage, Role[]> = {
  DEFINITION: ['MANAGER'],
  LOCAL_PLAN: ['PLANNER'],
  EXCHANGE: ['PLANNER'],
  NEGOTIATION: ['PLANNER', 'MANAGER'],
  EXECUTION: ['PLANNER'],
  PERFORMANCE: ['MANAGER'],
  CLOSED: [],
};

export function useTurn(): (cycle: Progress) => Turn {
  const { t, language } = useWords();
  const { is } = useSession();
  const colleagues = useRead(COLLEAGUES, {}).data?.colleagues.nodes;
  const listOf = (names: string[], type: Intl.ListFormatType): string =>
    new Intl.ListFormat(language, { type }).format(names);
  return ({ stage, members }) => {
    const me = members.find(({ isMe, isAwaited }) => isMe && isAwaited);
    // A company that is alone, or that has signed and is still awaited, has an invitation to see to.
    const invites = stage === 'DEFINITION' && (members.length < 2 || me?.signed);
    const roles: Role[] = invites ? ['MANAGER', 'ADMIN'] : ROLES_AT[stage];
    if (me && is(...roles)) return { isMine: true };

    const partners = members.filter(({ isMe, isAwaited }) => isAwaited && !isMe).map(({ name }) => name);
    const sentences =
      partners.length > 0 ? [t('Waiting for {names}.', { names: listOf(partners, 'conjunction') })] : [];
    if (me && colleagues) {
      const role = listOf(
        roles.map((each) => roleNames(t)[each].toLowerCase()),
        'disjunction',
      );
      const able = colleagues
        .filter((each) => roles.some((wanted) => each.roles.includes(wanted)))
        .map(({ name }) => name);
      sentences.unshift(
        able.length > 0
          ? t('Waiting for a {role} of your company: {names}.', { role, names: listOf(able, 'disjunction') })
          : t('This needs a {role}, and your company has none. An admin can give that role under Company.', { role }),
      );
    }
    return { isMine: false, waitsFor: sentences.join(' ') };
  };
}
