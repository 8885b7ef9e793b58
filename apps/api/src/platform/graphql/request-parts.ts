import { msg } from '@chainplan/tables';
import type { Request } from 'express';
import { Arg, Ctx, Int, Mutation, Resolver } from 'type-graphql';
import { checked } from '../refusals/checks.js';
import { badInput, Refusal } from '../refusals/refusal.js';
import type { Context } from './context.js';
import { Requires } from './permissions.js';

export const MOST_REQUEST_MB = 16;
const MB = 1024 * 1024;
/** Of one request, and of all that are kept for one sender. */
const MOST_PARTS = 100;

const TOO_LARGE = msg('The request is larger than {mostMb} MB.', { mostMb: MOST_REQUEST_MB });
/** Its code says that the request can be sent again as it was. */
const INCOMPLETE = new Refusal('INTERNAL', msg('Part of the request did not arrive. Try again.'));

/** A proxy may take only small requests, so a large one can come in parts. They wait in the database, for any server. */
@Resolver()
export class RequestPartResolver {
  @Requires('company:read')
  @Mutation(() => Boolean, {
    description:
      'Keeps up to 1 MB of the body of a large request. Then post {"parts": {"request": …, "count": …}} in its place.',
  })
  async addRequestPart(
    @Arg('request', () => String, { description: 'Any name, the same for all parts.' }) request: string,
    @Arg('position', () => Int, { description: 'From 0.' }) position: number,
    @Arg('base64', () => String) base64: string,
    @Ctx() { app: { db }, actor }: Context,
  ): Promise<boolean> {
    const bytes = Buffer.from(base64, 'base64');
    checked((checks) => {
      checks.name(request, ['request']);
      checks.base64(base64, ['base64']);
      checks.that(bytes.length <= MB, ['base64'], msg('A part may have 1 MB at most.'));
      checks.that(position >= 0, ['position'], msg('It counts from 0.'));
      checks.that(position < MOST_PARTS, ['position'], TOO_LARGE);
    });
    await db.$executeRaw`
      INSERT INTO limits.request_parts (sender, request, position, bytes) VALUES (${actor.id}, ${request}, ${position}, ${bytes})
      ON CONFLICT (sender, request, position) DO UPDATE SET bytes = excluded.bytes, at = now()`;
    await db.$executeRaw`
      DELETE FROM limits.request_parts WHERE sender = ${actor.id} AND (request, position) IN (
        SELECT request, position FROM limits.request_parts WHERE sender = ${actor.id} ORDER BY at DESC OFFSET ${MOST_PARTS})`;
    return true;
  }
}

/** If the request stands for parts that its caller has sent, it becomes the request that they make up. */
export async function joinParts(request: Request, { app: { db }, caller }: Context): Promise<Refusal | undefined> {
  const { parts, query } = Object(request.body) as { parts?: { request?: unknown; count?: unknown }; query?: unknown };
  if (!parts || query !== undefined) return undefined;
  if (!caller.actor || typeof parts.request !== 'string' || parts.request.includes('\0')) return INCOMPLETE;
  const rows = await db.$queryRaw<{ position: number; bytes: Uint8Array }[]>`
    WITH taken AS (
      DELETE FROM limits.request_parts WHERE sender = ${caller.actor.id} AND request = ${parts.request} RETURNING position, bytes)
    SELECT * FROM taken ORDER BY position`;
  if (rows.length !== parts.count || rows.some(({ position }, i) => position !== i)) return INCOMPLETE;
  const body = Buffer.concat(rows.map(({ bytes }) => bytes));
  if (body.length > MOST_REQUEST_MB * MB) return badInput({ path: [], message: TOO_LARGE });
  try {
    request.body = JSON.parse(body.toString()) as unknown;
  } catch {
    return badInput({ path: [], message: msg('The parts of the request do not make up JSON.') });
  }
  request.headers['content-length'] = String(body.length);
  return undefined;
}
