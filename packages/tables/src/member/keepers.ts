import type { AnyRow, Field, Fields, Keeper, Table } from '../definition.js';

type KeeperOf<F> = F extends { key: true } ? never : F extends { enteredBy: infer K } ? K : 'owner';
type Where<F extends Fields, Test> = { [N in keyof F as F[N] extends Test ? N : never]: F[N] };

export type EnteredBy<F extends Fields, K extends Keeper> = {
  [N in keyof F as [KeeperOf<F[N]>] extends [never] ? never : KeeperOf<F[N]> extends K ? N : never]: F[N];
};

function keeperOf(field: Field): Keeper {
  return field.enteredBy ?? 'owner';
}

function those(fields: Fields, test: (field: Field) => boolean): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, field]) => test(field)));
}

/** The fields that these keepers enter, in their order. The key is left out. */
export function enteredBy<F extends Fields, K extends Keeper>(fields: F, ...keepers: K[]): EnteredBy<F, K> {
  return those(fields, (field) => !field.key && keepers.includes(keeperOf(field) as K)) as EnteredBy<F, K>;
}

/** All but those that the platform works out. */
export function entered<F extends Fields>(fields: F): Omit<F, keyof Where<F, { enteredBy: 'platform' }>> {
  return those(fields, (field) => keeperOf(field) !== 'platform') as F;
}

/** All but those that mean nothing between a company's own sites. */
export function withinOneCompany<F extends Fields>(fields: F): Omit<F, keyof Where<F, { betweenCompanies: true }>> {
  return those(fields, (field) => !field.betweenCompanies) as F;
}

/** A row with only its values for these fields. */
export function valuesOf<F extends Fields, R extends AnyRow>(
  fields: F,
  row: R | undefined,
): Pick<R, keyof F & keyof R> {
  return Object.fromEntries(Object.entries(row ?? {}).filter(([name]) => Object.hasOwn(fields, name))) as R;
}

/**
 * A row as someone sees it who may know that it exists, and who is each of `roles` to it. A partner, and the
 * coordinator, have none: they see the key, what is agreed, and what is declared to be for partners.
 */
export function seenAs<R extends AnyRow>(table: Table, row: R, roles: readonly ('owner' | 'buyer')[]): R {
  const isSeen = (field: Field): boolean => {
    const keeper = keeperOf(field);
    if (field.key || keeper === 'definition' || field.seenBy === 'partners') return true;
    return roles.includes(keeper === 'buyer' ? 'buyer' : 'owner');
  };
  return valuesOf(those(table.fields, isSeen), row) as R;
}
