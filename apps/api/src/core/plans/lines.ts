import { LINE_KINDS, type Line, type LineKind, type PlanLine, type PlanView } from '@chainplan/cycle';
import { groupBy, largestFirst, searched } from '@chainplan/lists';
import { keyOf, msg } from '@chainplan/tables';
import { Args, ArgsType, Ctx, Field, FieldResolver, Float, ID, Int, ObjectType, Resolver, Root } from 'type-graphql';
import type { Actor } from '../../platform/app/actor.js';
import type { Context } from '../../platform/graphql/context.js';
import { type CountedPage, ListArgs, pageThrough } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { enumOf } from '../../platform/graphql/scalars.js';
import { badInput, found } from '../../platform/refusals/refusal.js';
import { planWithId, viewOf } from './loaders.js';
import { LineKindEnum, PlanLinePage, View } from './types.js';

const TRAITS = {
  QUANTITY: ({ quantities }: PlanLine) => quantities.some(Boolean),
  PARTNER: ({ partner }: PlanLine) => partner !== null,
  TERMS: ({ supplier, leadTime, lotSize, setups }: PlanLine) => !!(supplier ?? leadTime ?? lotSize ?? setups),
};
const TraitEnum = enumOf(
  'LineTrait',
  Object.keys(TRAITS),
  'QUANTITY in some period; a PARTNER at the other end; as TERMS, a supplier, a lead time, a lot size or a setup that is kept.',
);

/** What a line's quantity in one period counts for, or the change in it. */
const WEIGHTS = {
  QUANTITY: () => 1,
  VALUE: ({ unitValues }: PlanLine, period: number) => Math.abs(unitValues[period] ?? 0),
};
const MeasureEnum = enumOf('LineMeasure', Object.keys(WEIGHTS), 'Over all periods. VALUE is at the `unitValues`.');

@ArgsType()
class LineArgs extends ListArgs {
  @Field(() => [LineKindEnum], { nullable: true }) kinds?: LineKind[] | null;
  @Field(() => [String], { nullable: true }) keys?: string[] | null;
  @Field(() => TraitEnum, { nullable: true }) having?: keyof typeof TRAITS | null;
  @Field(() => MeasureEnum, { nullable: true, description: 'Puts the largest first.' })
  largest?: keyof typeof WEIGHTS | null;
  @Field(() => ID, { nullable: true, description: 'A plan. `largest` then measures the change from it.' })
  against?: string | null;
}

@Requires('plan:read')
@ObjectType()
class LineCount {
  @Field(() => LineKindEnum) kind!: LineKind;
  @Field(() => Int) count!: number;
}

@Requires('plan:read')
@ObjectType({ description: 'All lines of one kind between one of your sites and one partner, customer or other site.' })
class Flow {
  @Field(() => LineKindEnum) kind!: LineKind;
  @Field(() => String) site!: string;
  @Field(() => String, { description: "The partner's name, the customer, or where a transfer goes." }) other!: string;
  @Field(() => Float, { description: 'Over all periods.' }) value!: number;
}

const FLOWING: LineKind[] = ['INBOUND', 'TRANSFER', 'OUTBOUND', 'SALE'];

/** What a search looks through. */
export function wordsOf(line: Line): (string | null | undefined)[] {
  const { item, itemName, site, resource, customer, partner, partnerName, partnerSite, supplier, recipe } = line;
  const { mode, route, leg, fromName, toName } = line;
  return [
    ...[item, itemName, site, resource, customer, partner, partnerName, partnerSite, supplier, recipe],
    ...[mode, route, leg, fromName, toName],
  ];
}

function sizeOf(line: PlanLine, measure: keyof typeof WEIGHTS, before: readonly number[] = []): number {
  const weightOf = WEIGHTS[measure];
  return line.quantities.reduce((sum, now, i) => sum + Math.abs(now - (before[i] ?? 0)) * weightOf(line, i), 0);
}

/** By line, in the periods of `view`. What the other plan lacks is 0. */
async function quantitiesIn(actor: Actor, planId: string, view: PlanView): Promise<Map<string, number[]>> {
  const { lines, periods } = await viewOf(actor, found(await planWithId(actor, planId)).id);
  if (periods.join() !== view.periods.join())
    throw badInput({ path: ['against'], message: msg('That plan covers other periods.') });
  return new Map(lines.map(({ key, quantities }) => [key, quantities]));
}

@Resolver(() => View)
export class LinesResolver {
  @FieldResolver(() => PlanLinePage)
  async lines(
    @Root() view: PlanView,
    @Args(() => LineArgs) { kinds, keys, having, largest, against, ...page }: LineArgs,
    @Ctx() { actor }: Context,
  ): Promise<CountedPage<PlanLine>> {
    const [ofKinds, withKeys] = [kinds && new Set(kinds), keys && new Set(keys)];
    const wanted = view.lines.filter(
      (line) =>
        (ofKinds?.has(line.kind) ?? true) && (withKeys?.has(line.key) ?? true) && (!having || TRAITS[having](line)),
    );
    const lines = searched(wanted, page.search, wordsOf);
    const before = against ? await quantitiesIn(actor, against, view) : undefined;
    const sorted = largest ? largestFirst(lines, (line) => sizeOf(line, largest, before?.get(line.key))) : lines;
    return pageThrough(page, sorted, ({ key }) => key);
  }

  @FieldResolver(() => [LineCount], { description: 'Of the kinds that it has.' })
  lineCounts(@Root() { lines }: PlanView): LineCount[] {
    const byKind = groupBy(lines, ({ kind }) => kind);
    return LINE_KINDS.map((kind) => ({ kind, count: byKind.get(kind)?.length ?? 0 })).filter(({ count }) => count > 0);
  }

  @FieldResolver(() => [String], { description: 'Your own, at which it has lines.' })
  sites(@Root() { lines }: PlanView): string[] {
    const ends = lines.flatMap(({ kind, site, partnerSite }) =>
      kind === 'LOAD' ? [] : kind === 'TRANSFER' ? [site, partnerSite] : [site],
    );
    return [...new Set(ends)].filter((site) => site !== null);
  }

  @FieldResolver(() => [Flow])
  flows(@Root() { lines }: PlanView): Flow[] {
    const flows = lines.flatMap((line) => {
      const { kind, site, partnerSite, partnerName, customer } = line;
      if (!FLOWING.includes(kind)) return [];
      const other = kind === 'TRANSFER' ? partnerSite : (partnerName ?? customer);
      if (site === null || other === null) throw new Error(`A line of the kind ${kind} lacks one of its ends.`);
      return { kind, site, other, value: sizeOf(line, 'VALUE') };
    });
    return [...groupBy(flows, ({ kind, site, other }) => keyOf(kind, site, other)).values()].map((alike) => ({
      ...alike[0],
      value: alike.reduce((sum, { value }) => sum + value, 0),
    }));
  }
}
