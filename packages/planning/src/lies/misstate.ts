import { groupBy, Lookup } from '@chainplan/lists';
import {
  type AnyRow,
  type ChainCase,
  type ChainTableName,
  chainTables,
  type Field,
  keyOf,
  LARGEST_NUMBER,
  rowsIn,
  type Series,
  type Table,
} from '@chainplan/tables';
import { tidy } from '../numbers.js';

export interface Lie {
  about: 'costs' | 'capacity';
  /** 0.2 states all of them a fifth too high, and -0.2 a fifth too low. */
  by: number;
}

/** The companies that a row concerns, and those of them that enter fields of it by themselves. */
interface Parties {
  all: string[];
  owner?: string;
  buyer?: string;
}

/**
 * The case as a member would state it, or nothing if it has no figure that the lie would change. A calendar's hours
 * count as capacity only in a case `withoutDays`.
 */
export function misstate(truth: ChainCase, member: string, { about, by }: Lie): ChainCase | undefined {
  const partiesTo = partiesIn(truth);
  const changed = (Object.entries(chainTables) as [ChainTableName, Table][]).flatMap(([name, table]) => {
    const fields = Object.entries(table.fields).filter(([, field]) => subjectOf(field) === about);
    const rows: readonly AnyRow[] = rowsIn(truth, name);
    const stated = rows.map((row) => {
      const own = fields.filter(([key, field]) => row[key] && isOwn(field, partiesTo(name, row), member));
      if (own.length === 0) return row;
      return { ...row, ...Object.fromEntries(own.map(([key, field]) => [key, scaled(row[key] as Series, field, by)])) };
    });
    return JSON.stringify(stated) === JSON.stringify(rows) ? [] : [[name, stated] as const];
  });
  return changed.length > 0 ? { ...truth, ...Object.fromEntries(changed) } : undefined;
}

/** A cost is any money that is no income. A capacity is a limit by period: on goods, on time, or on trips and shifts. */
export function subjectOf(field: Field): Lie['about'] | undefined {
  if (!('unit' in field) || field.enteredBy === 'platform') return undefined;
  if (field.unit === 'money' || field.unit === 'moneyPerUnit') return field.isIncome ? undefined : 'costs';
  const isLimit = field.default === Infinity || field.unit === 'time' || field.isCount;
  return field.type === 'series' && isLimit ? 'capacity' : undefined;
}

/** Whether a member enters a field of a row, and no partner sees it. */
function isOwn(field: Field, { all, owner, buyer }: Parties, member: string): boolean {
  if (all.length > 0 && all.every((company) => company === member)) return !field.betweenCompanies;
  if (field.enteredBy === 'definition' || field.seenBy === 'partners') return false;
  return member === (field.enteredBy === 'buyer' ? buyer : owner);
}

function partiesIn(chainCase: ChainCase): (table: ChainTableName, row: AnyRow) => Parties {
  const companyAt = new Lookup<unknown, string>(chainCase.sites.map(({ id, company }) => [id, company]));
  const runnerOf = new Lookup<unknown, string>(rowsIn(chainCase, 'routes').map(({ id, company }) => [id, company]));
  const lanesOn = groupBy(chainCase.lanes, ({ route }): unknown => route);
  const outletsOf = groupBy(chainCase.outlets, ({ customer, item }) => keyOf(customer, item));
  const onRoute = (route: unknown): string[] => [
    runnerOf.of(route),
    ...(lanesOn.get(route) ?? []).map(({ from }) => companyAt.of(from)),
  ];
  return (table, row) => {
    switch (table) {
      case 'lanes': {
        const [owner, buyer] = [companyAt.of(row['from']), companyAt.of(row['to'])];
        return { all: [owner, buyer], owner, buyer };
      }
      case 'routes':
        return { all: onRoute(row['id']), owner: runnerOf.of(row['id']) };
      // Like a route's own rate, its tariffs are known to all who ship on it.
      case 'tariffs':
        return { all: onRoute(row['route']) };
      case 'markets': {
        const outlets = outletsOf.get(keyOf(row['customer'], row['item'])) ?? [];
        return { all: outlets.map(({ site }) => companyAt.of(site)) };
      }
      case 'fleets':
        return { all: [row['company'] as string] };
      default:
        return { all: chainTables[table].owner === 'site' ? [companyAt.of(row['site'] ?? row['id'])] : [] };
    }
  };
}

/** A count is rounded towards the truth, so that no lie is larger than it says. An unlimited capacity stays so. */
function scaled(value: Series, field: Field, by: number): Series {
  const scale = (figure: number): number => {
    if (figure >= LARGEST_NUMBER) return figure;
    return 'isCount' in field ? figure + Math.trunc(tidy(figure * by)) : tidy(figure * (1 + by));
  };
  return typeof value === 'number' ? scale(value) : value.map((figure) => figure && scale(figure));
}
