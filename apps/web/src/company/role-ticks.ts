import { useRef, useState } from 'react';
import { useAction } from '../api/hooks';
import { graphql } from '../generated';
import type { Role } from '../generated/graphql';
import { useLeaveWarning } from '../navigation/use-leave-warning';

const CHANGE_ROLES = graphql(`
  mutation ChangeRoles($id: ID!, $give: [Role!]!, $take: [Role!]!) {
    changeRoles(colleagueId: $id, give: $give, take: $take) {
      id
    }
  }
`);

interface Colleague {
  id: string;
  roles: Role[];
}

interface Ticks {
  give: Role[];
  take: Role[];
}

export interface RoleTicks {
  /** The saved roles, with the ticks that are not saved yet. */
  shown: (colleague: Colleague) => Role[];
  tick: (colleague: Colleague, role: Role, isGiven: boolean) => void;
}

const NONE: Ticks = { give: [], take: [] };
const applied = (roles: Role[], { give, take }: Ticks): Role[] =>
  [...roles, ...give].filter((role) => !take.includes(role));

/** Ticks show at once, and are saved in their order. One that takes a person's last role waits for the tick of the new one. */
export function useRoleTicks(): RoleTicks {
  const change = useAction(CHANGE_ROLES);
  const [unsaved, setUnsaved] = useState<Record<string, (Ticks & { isHeld: boolean }) | undefined>>({});
  const queue = useRef<Promise<unknown>>(Promise.resolve());
  useLeaveWarning(
    Object.values(unsaved).some((ticks) => ticks?.isHeld),
    () => setUnsaved({}),
  );
  return {
    shown: ({ id, roles }) => applied(roles, unsaved[id] ?? NONE),
    tick({ id, roles }, role, isGiven) {
      const earlier = unsaved[id] ?? NONE;
      const listed = (list: Role[], holds: boolean): Role[] => [
        ...list.filter((other) => other !== role),
        ...(holds ? [role] : []),
      ];
      const wanted = { give: listed(earlier.give, isGiven), take: listed(earlier.take, !isGiven) };
      const ticks = { ...wanted, isHeld: applied(roles, wanted).length === 0 };
      setUnsaved((all) => ({ ...all, [id]: ticks }));
      if (ticks.isHeld) return;
      queue.current = queue.current
        .then(() => change.mutateAsync({ id, ...wanted }))
        // A refusal has popped up, and the ticks go back to what is saved.
        .catch(() => undefined)
        .then(() => setUnsaved((all) => (all[id] === ticks ? { ...all, [id]: undefined } : all)));
    },
  };
}
