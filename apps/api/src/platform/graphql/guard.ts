import { type Text, text } from '@chainplan/tables';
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
import { noteOn } from '../http/observe.js';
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
  return typeof value === 'object' && value !== null ? (value as Text)[context.language] : value;
}

export const FAULT = new Refusal(
  'INTERNAL',
  text('Something went wrong on the server. Try again.', 'Algo salió mal en el servidor. Inténtelo de nuevo.'),
);

function fail(error: unknown, { language, response }: Context, field: string): never {
  if (!(error instanceof Refusal)) logFault(field, error, { requestId: noteOn(response).requestId });
  throw (error instanceof Refusal ? error : FAULT).toGraphQL(language);
}

function requirePermission(permission: Permission, { caller: { person, actor } }: Context): void {
  if (permission === 'anyone') return;
  if (!person && !actor)
    throw new Refusal(
      'UNAUTHENTICATED',
      text(
        'You are not signed in. Sign in, in another tab if you have unsaved work, and try again.',
        'No ha iniciado sesión. Iníciela, en otra pestaña si tiene trabajo sin guardar, e inténtelo de nuevo.',
      ),
    );
  if (permission === 'person') {
    if (!person)
      throw new Refusal('FORBIDDEN', text('An API key cannot do this.', 'Una clave de API no puede hacer esto.'));
    return;
  }
  if (!actor)
    throw new Refusal(
      'FORBIDDEN',
      text(
        'Create or join a company first, or choose one of yours.',
        'Primero cree una empresa, únase a una o elija una de las suyas.',
      ),
    );
  requireRole(permission, actor);
}

export function requireRole(permission: keyof typeof ROLES_WITH, actor: Actor): void {
  const roles = ROLES_WITH[permission];
  if (roles.some((role) => actor.roles.includes(role))) return;
  const names = roles.map((role) => ROLE_NAMES[role]);
  throw new Refusal(
    'FORBIDDEN',
    text(
      `This needs the role of ${names.map(({ en }) => en).join(' or ')}.`,
      `Esto requiere el rol de ${names.map(({ es }) => es).join(' o ')}.`,
    ),
  );
}

const ROLE_NAMES = {
  ADMIN: text('admin', 'administrador'),
  PLANNER: text('planner', 'planificador'),
  MANAGER: text('manager', 'gerente'),
  VIEWER: text('viewer', 'lector'),
};
const DEEPEST_INPUT = 10;

/** PostgreSQL can store neither the zero character nor half of a surrogate pair. */
function requireStorable(value: unknown, path: Path): void {
  if (typeof value === 'string' && /\0|\p{Surrogate}/u.test(value)) {
    throw badInput({
      path,
      message: text('It holds a character that cannot be stored.', 'Contiene un carácter que no se puede guardar.'),
    });
  }
  if (typeof value !== 'object' || value === null) return;
  if (path.length > DEEPEST_INPUT)
    throw badInput({ path, message: text('It is nested too deeply.', 'Tiene demasiados niveles.') });
  for (const [name, inner] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    requireStorable(name, path);
    if (typeof inner !== 'number') requireStorable(inner, [...path, name]);
  }
}
