import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { msg, type ProcurementCase, quote, type SourcingCase, type Text } from '@chainplan/tables';
import type { Pool } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import { findStudy } from '../studies/studies.js';
import type { PoolEntry } from './types.js';

export type PoolItem = Pick<ProcurementCase['items'][number], 'id' | 'name' | 'unit'>;

/** Why a tender's figures cannot be added to a pool's. Nothing is converted, because a unit is free text. */
export function misfits(tender: ProcurementCase, pool: Pick<Pool, 'periods' | 'items'>, currency: string): Text[] {
  const shared = pool.items.flatMap((item) =>
    tender.items.flatMap(({ id, unit }) => (id === item.id ? { item, unit } : [])),
  );
  const [periods, codes] = [pool.periods.join(', '), pool.items.map(({ id }) => quote(id)).join(', ')];
  return [
    !isDeepStrictEqual(tender.periods, pool.periods) &&
      msg("The study's periods must be the pool's: {periods}.", { periods }),
    (tender.currency ?? currency) !== currency &&
      msg("The study must be in the chain's currency, {currency}.", { currency }),
    shared.length === 0 && msg("The study must have one of the pool's items, by its code: {codes}.", { codes }),
    ...shared.map(({ item, unit }) => otherUnit(item, unit)),
  ].filter((problem) => problem !== false);
}

function otherUnit(item: PoolItem, given?: string): Text | false {
  const id = quote(item.id);
  if (!given)
    return !!item.unit && msg('The pool counts {id} in {unit}. So must the study.', { id, unit: quote(item.unit) });
  if (!item.unit)
    return msg(
      'The study counts {id} in {given}, and the pool gives it no unit. Its opener has to give the unit in its own tender first.',
      { id, given: quote(given) },
    );
  return (
    given !== item.unit &&
    msg('The pool counts {id} in {unit}, and the study in {given}. Convert its quantities and prices first.', {
      id,
      unit: quote(item.unit),
      given: quote(given),
    })
  );
}

/** What a study is called, and where it comes from, changes no figure. */
export function differs(one: SourcingCase, other: SourcingCase): boolean {
  const [a, b] = [one, other].map((study) => ({ ...study, name: '', source: '' }));
  return !isDeepStrictEqual(a, b);
}

/**
 * The members whose study has changed since they brought it in. It looks into their studies, so it answers only the
 * opener, who decides when to solve, and says no more than who they are.
 */
export async function outdatedIn(db: Transaction, pool: Pool, { company }: Actor): Promise<string[]> {
  if (pool.status !== 'OPEN' || pool.openerId !== company.id) return [];
  const entries = await db.poolEntry.findMany({ where: { poolId: pool.id } });
  const studies = await db.study.findMany({ where: { id: { in: entries.flatMap(({ studyId }) => studyId ?? []) } } });
  const outdated = entries.filter((entry) =>
    studies.some((study) => study.id === entry.studyId && differs(study.case, entry.case)),
  );
  return pool.memberIds.filter((id) => outdated.some(({ companyId }) => companyId === id));
}

export function versionOf({ memberIds }: Pool, outdated: readonly string[]): string {
  return createHash('sha256')
    .update(JSON.stringify([memberIds, outdated]))
    .digest('base64url');
}

export async function ownEntry({ reader }: Actor, poolId: string): Promise<PoolEntry | null> {
  const entry = await reader.poolEntry.findFirst({ where: { poolId } });
  if (!entry) return null;
  const study = await reader.study.findFirst({ where: { id: entry.studyId ?? '' } });
  return {
    studyId: study?.id ?? null,
    studyName: study?.name ?? entry.case.name ?? null,
    isOutdated: !!study && differs(study.case, entry.case),
  };
}

export async function poolsBehind(actor: Actor, studyId: string): Promise<Pool[]> {
  const study = await findStudy(actor, studyId);
  const entries = await actor.reader.poolEntry.findMany({ where: { studyId, pool: { status: 'OPEN' } } });
  const ids = entries.filter((entry) => differs(study.case, entry.case)).map(({ poolId }) => poolId);
  return actor.reader.pool.findMany({ where: { id: { in: ids } }, orderBy: { id: 'asc' } });
}
