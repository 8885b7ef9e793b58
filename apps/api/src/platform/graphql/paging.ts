import { hasSome, last } from '@chainplan/lists';
import { ArgsType, type ClassType, Field, Int, ObjectType } from 'type-graphql';
import { checked } from '../refusals/checks.js';
import { type Permission, Requires } from './permissions.js';

const MOST_PER_PAGE = 5000;

@ArgsType()
export class PageArgs {
  @Field(() => Int, { defaultValue: 100, description: `At most ${MOST_PER_PAGE}.` }) first!: number;
  @Field(() => String, { nullable: true, description: "The last page's `endCursor`." }) after?: string | null;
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

export function pageTypeOf(name: string, node: ClassType | object, permission: Permission): ClassType {
  @Requires(permission)
  @ObjectType(`${name}Page`)
  class PageOf {
    @Field(() => [node]) nodes!: unknown[];
    @Field(() => PageInfo) pageInfo!: PageInfo;
  }
  return PageOf;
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
export function pageThrough<Node>(
  args: PageArgs,
  list: readonly Node[],
  cursorOf: (node: Node) => string,
): Promise<Page<Node>> {
  return pageOf(args, cursorOf, async (take, after) => {
    const start = after === undefined ? 0 : list.findIndex((node) => cursorOf(node) === after) + 1 || list.length;
    return list.slice(start, start + take);
  });
}
