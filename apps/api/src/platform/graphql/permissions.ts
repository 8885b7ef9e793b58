import { Extensions } from 'type-graphql';
import type { Role } from '../../generated/enums.js';

/** The roles that hold each permission within the company acted for. */
export const ROLES_WITH = {
  'company:read': ['ADMIN', 'PLANNER', 'MANAGER', 'VIEWER'],
  'people:manage': ['ADMIN'],
  'company:export': ['ADMIN'],
  'audit:read': ['ADMIN', 'MANAGER'],
  'chain:manage': ['ADMIN', 'MANAGER'],
  'plan:read': ['PLANNER', 'MANAGER', 'VIEWER'],
  'definition:edit': ['PLANNER', 'MANAGER'],
  'definition:sign': ['MANAGER'],
  'data:edit': ['PLANNER'],
  'plan:make': ['PLANNER'],
  'plan:question': ['PLANNER', 'MANAGER'],
  'proposal:accept': ['PLANNER', 'MANAGER'],
  'cycle:discuss': ['PLANNER', 'MANAGER'],
  'orders:handle': ['PLANNER'],
  'benefits:read': ['MANAGER'],
  'settlement:sign': ['MANAGER'],
} as const satisfies Record<string, Role[]>;

/** `anyone` needs no sign-in, and `person` a signed-in person, with or without a company. */
export type Permission = keyof typeof ROLES_WITH | 'anyone' | 'person';

/** On a root field, on any other field, or on a type for all of its fields. A field without one stops start-up. */
export function Requires(permission: Permission): ReturnType<typeof Extensions> {
  return Extensions({ requires: permission });
}
