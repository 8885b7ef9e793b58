import { listOf, msg, type Text } from '@chainplan/tables';
import {
  defaultFieldResolver,
  getNamedType,
  type GraphQLError,
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLSchema,
  isObjectType,
} from 'graphql';
import type { Actor } from '../app/actor.js';
import { requireReach } from '../app/confinement.js';
import { REFUSAL_FOR } from '../app/demands.js';
import { fullDiskBehind } from '../app/health.js';
import { logFault } from '../log/log.js';
import { badInput, type Path, Refusal } from '../refusals/refusal.js';
import type { Context } from './context.js';
import { type Permission, ROLES_WITH } from './permissions.js';

type Resolver = GraphQLFieldResolver<unknown, Context>;

/** Puts every field behind its declared permission, and says its refusals and texts in the caller's language. */
export function guardSchema(schema: GraphQLSchema): GraphQLSchema {
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    if (type.name.startsWith('__')) continue;
    for (const field of Object.values(type.getFields()) as GraphQLField<unknown, Context>[]) {
      const permission = (field.extensions['requires'] ??
        (roots.includes(type) ? undefined : type.extensions['requires'])) as Permission | undefined;
      if (!permission) throw new Error(`${type.name}.${field.name} declares no permission. Add @Requires.`);
      const resolve = guarded(
        permission,
        getNamedType(field.type).name === 'String',
        field.resolve ?? defaultFieldResolver,
      );
      field.resolve = resolve;
      if (!field.subscribe) continue;
      field.subscribe = guarded(permission, false, field.subscribe);
      // A subscription outlives its request, and meanwhile its key may be revoked or its person removed.
      field.resolve = async (source, args, context, info) => {
        try {
          await context.identify().catch((error: unknown) => fail(error, context, field.name));
          return await resolve(source, args, context, info);
        } catch (error) {
          // After a fault the connection is cut, so that the client subscribes anew and misses nothing.
          if ((error as GraphQLError).extensions['code'] === 'INTERNAL') context.response.destroy();
          context.stopWatching();
          throw error;
        }
      };
    }
  }
  return schema;
}

function guarded(permission: Permission, isString: boolean, resolve: Resolver): Resolver {
  return (source, args, context, info) => {
    const finish = (value: unknown): unknown => (isString ? inLanguage(value, context) : value);
    try {
      requirePermission(permission, context);
      if (permission === 'person' && info.parentType.name === 'Mutation') requireReach(context.person, info.fieldName);
      requireStorable(args, []);
      const value = resolve(source, args, context, info);
      const pending = value as PromiseLike<unknown> | undefined;
      return typeof pending?.then === 'function'
        ? pending.then(finish, (error) => fail(error, context, info.fieldName))
        : finish(value);
    } catch (error) {
      return fail(error, context, info.fieldName);
    }
  };
}

/** A resolver may give a `Text` wherever the schema says String. */
function inLanguage(value: unknown, context: Context): unknown {
  if (Array.isArray(value)) return value.map((each) => inLanguage(each, context));
  if (typeof value !== 'object' || value === null) return value;
  // What was stored before a language was added lacks it.
  return (value as Text)[context.language] ?? (value as Text).en;
}

export const NOT_SIGNED_IN = new Refusal('UNAUTHENTICATED', msg('You are not signed in.'));
export const NOT_FOR_KEYS = new Refusal('FORBIDDEN', msg('An API key cannot do this.'));
export const FAULT = new Refusal('INTERNAL', msg('Something went wrong on the server. Try again.'));

function fail(error: unknown, { app, language, requestId }: Context, field: string): never {
  if (!(error instanceof Refusal)) logFault(field, error, { requestId });
  throw (error instanceof Refusal ? error : (fullDiskBehind(app, error) ?? FAULT)).toGraphQL(language);
}

function requirePermission(permission: Permission, { caller: { person, actor, unmetDemand } }: Context): void {
  if (permission === 'anyone') return;
  if (!person && !actor) throw NOT_SIGNED_IN;
  if (permission === 'person') {
    if (!person) throw NOT_FOR_KEYS;
    return;
  }
  if (unmetDemand) throw REFUSAL_FOR[unmetDemand];
  if (!actor) throw new Refusal('FORBIDDEN', msg('Create or join a company first, or choose one of yours.'));
  requireRole(permission, actor);
}

export function requireRole(permission: keyof typeof ROLES_WITH, actor: Actor): void {
  const roles = ROLES_WITH[permission];
  if (roles.some((role) => actor.roles.includes(role))) return;
  const names = listOf(
    roles.map((role) => ROLE_NAMES[role]),
    'or',
  );
  throw new Refusal('FORBIDDEN', msg('This needs the role of {names}.', { names }));
}

const ROLE_NAMES = {
  ADMIN: msg('admin'),
  PLANNER: msg('planner'),
  MANAGER: msg('manager'),
  VIEWER: msg('viewer'),
};
const DEEPEST_INPUT = 10;

/** PostgreSQL can store neither the zero character nor half of a surrogate pair. */
function requireStorable(value: unknown, path: Path): void {
  if (typeof value === 'string' && /\0|\p{Surrogate}/u.test(value)) {
    throw badInput({
      path,
      message: msg('It holds a character that cannot be stored.'),
    });
  }
  if (typeof value !== 'object' || value === null) return;
  if (path.length > DEEPEST_INPUT) throw badInput({ path, message: msg('It is nested too deeply.') });
  for (const [name, inner] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    requireStorable(name, path);
    if (typeof inner !== 'number') requireStorable(inner, [...path, name]);
  }
}
