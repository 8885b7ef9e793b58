import { hasSome, last } from '@chainplan/lists';
import { ArgsType, type ClassType, Field, Int, ObjectType } from 'type-graphql';
import { checked } from '../refusals/checks.js';
import { type Permission, Requires } from './permissions.js';

const MOST_PER_PAGE = 5000;
const MOST_SKIPPED = 10_000_000;

@ArgsType()
export class PageArgs {
  @Field(() => Int, { defaultValue: 100, description: `At most ${MOST_PER_PAGE}.` }) first!: number;
  @Field(() => String, { nullable: true, description: "The last page's `endCursor`." }) after?: string | null;
}

/** For a list that people search and leaf through. */
@ArgsType()
export class ListArgs extends PageArgs {
  @Field(() => Int, { nullable: true, description: 'Rows to leave out, from the start or from `after`.' })
  skip?: number | null;
  @Field(() => String, {
    nullable: true,
    description: "Words that must all occur in a row's codes and names, whatever their case and accents.",
  })
  search?: string | null;
}

@Requires('anyone')
@ObjectType()
class PageInfo {
  @Field(() => Boolean) hasNextPage!: boolean;
  @Field(() => String, { nullable: true }) endCursor!: string | null;
}

export interface Page<Node> {
  nodes: Node[];
  pageInfo: PageInfo;
}

export interface CountedPage<Node> extends Page<Node> {
  totalCount: number;
}

export function pageTypeOf(name: string, node: ClassType | object, permission: Permission): ClassType {
  @Requires(permission)
  @ObjectType(`${name}Page`)
  class PageOf {
    @Field(() => [node]) nodes!: unknown[];
    @Field(() => PageInfo) pageInfo!: PageInfo;
  }
  return PageOf;
}

export function countedPageTypeOf(name: string, node: ClassType | object, permission: Permission): ClassType {
  @Requires(permission)
  @ObjectType(`${name}Page`)
  class CountedPageOf {
    @Field(() => [node]) nodes!: unknown[];
    @Field(() => PageInfo) pageInfo!: PageInfo;
    @Field(() => Int, { description: 'The rows of all pages together.' }) totalCount!: number;
  }
  return CountedPageOf;
}

export function skipOf({ skip }: ListArgs): number {
  checked((checks) => checks.between(skip ?? 0, 0, MOST_SKIPPED, ['skip']));
  return skip ?? 0;
}

/** `find` gets how many rows to take after the cursor. */
export async function pageOf<Node>(
  { first, after }: PageArgs,
  cursorOf: (node: Node) => string,
  find: (take: number, after?: string) => Promise<Node[]>,
): Promise<Page<Node>> {
  checked((checks) => checks.between(first, 1, MOST_PER_PAGE, ['first']));
  const rows = await find(first + 1, after ?? undefined);
  const nodes = rows.slice(0, first);
  return {
    nodes,
    pageInfo: { hasNextPage: rows.length > first, endCursor: hasSome(nodes) ? cursorOf(last(nodes)) : null },
  };
}

interface ById {
  take: number;
  orderBy: { id: 'asc' | 'desc' };
  where: { id?: { gt?: string; lt?: string } };
}

/** Pages by id. Ids rise with time, so `desc` puts the newest first. */
export function pageById<Node extends { id: string }>(
  args: PageArgs,
  direction: 'asc' | 'desc',
  find: (query: ById) => Promise<Node[]>,
): Promise<Page<Node>> {
  return pageOf<Node>(
    args,
    ({ id }) => id,
    (take, after) =>
      find({
        take,
        orderBy: { id: direction },
        where: after ? { id: direction === 'asc' ? { gt: after } : { lt: after } } : {},
      }),
  );
}

/** Pages through a list that is in memory. */
export async function pageThrough<Node>(
  args: ListArgs,
  list: readonly Node[],
  cursorOf: (node: Node) => string,
): Promise<CountedPage<Node>> {
  const skip = skipOf(args);
  const page = await pageOf(args, cursorOf, async (take, after) => {
    const start = after === undefined ? 0 : list.findIndex((node) => cursorOf(node) === after) + 1 || list.length;
    return list.slice(start + skip, start + skip + take);
  });
  return { ...page, totalCount: list.length };
}
