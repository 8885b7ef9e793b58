import { PUBLICATION_KINDS, type PublishedLine } from '@chainplan/cycle';
import { groupBy, largestFirst, lookupBy, searched, zip } from '@chainplan/lists';
import { keyOf } from '@chainplan/tables';
import { Arg, Args, Ctx, Field, Float, ID, ObjectType, Query, Resolver } from 'type-graphql';
import { findCycle } from '../../core/cycles/change-cycle.js';
import { participantsOf } from '../../core/cycles/loaders.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Context } from '../../platform/graphql/context.js';
import { type CountedPage, countedPageTypeOf, ListArgs, pageThrough } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { enumOf } from '../../platform/graphql/scalars.js';

type Kind = PublishedLine['kind'];
type Quantities = PublishedLine['quantities'];

const PublicationKindEnum = enumOf(
  'PublicationKind',
  PUBLICATION_KINDS,
  "LOADS are the sizes that a shipper asks its carrier to take, and ROOM is the carrier's answer.",
);

@Requires('plan:read')
@ObjectType('PublishedLine')
export class PublishedLineType {
  @Field(() => PublicationKindEnum) kind!: Kind;
  @Field(() => String) label!: string;
  @Field(() => String, { nullable: true }) unit!: string | null;
  @Field(() => [Float], { nullable: 'items', description: 'By period. Null is an unlimited capacity.' })
  quantities!: Quantities;
}

@Requires('plan:read')
@ObjectType({ description: 'A line that your company shows a partner, or the partner shows you.' })
class ShownLine extends PublishedLineType {
  @Field(() => String) partnerName!: string;
  partner!: string;
  isOwn!: boolean;
  /** Among all of the company's. Two lines may have the same words. */
  place!: number;
}

@Requires('plan:read')
@ObjectType({ description: "The two sides of one of your lanes, or of a load that you ship, in the chain's units." })
class RequestAndOffer {
  @Field(() => String) partnerName!: string;
  @Field(() => Boolean, { description: 'The request is yours.' }) isBuyer!: boolean;
  @Field(() => Boolean) isLoad!: boolean;
  @Field(() => String) label!: string;
  @Field(() => String, { nullable: true }) unit!: string | null;
  @Field(() => [Float], { nullable: 'itemsAndList', description: 'Null until it is published.' }) request?: Quantities;
  @Field(() => [Float], { nullable: 'itemsAndList', description: 'Null until it is published.' }) offer?: Quantities;
  key!: string;
}

const ShownLinePage = countedPageTypeOf('ShownLine', ShownLine, 'plan:read');
const RequestAndOfferPage = countedPageTypeOf('RequestAndOffer', RequestAndOffer, 'plan:read');

async function shownLines(actor: Actor, cycleId: string, search?: string | null): Promise<readonly ShownLine[]> {
  await findCycle(actor, cycleId);
  const members = lookupBy(await participantsOf(actor, cycleId), ({ code }) => code);
  const publications = await actor.reader.publication.findMany({
    where: { cycleId },
    orderBy: [{ from: 'asc' }, { to: 'asc' }],
  });
  let place = 0;
  const all = publications.flatMap(({ ownerId, from, to, lines }) => {
    const isOwn = ownerId === actor.company.id;
    const partner = isOwn ? to : from;
    const partnerName = members.get(partner)?.name ?? partner;
    return lines.map((line) => ({ ...line, isOwn, partner, partnerName, place: place++ }));
  });
  return searched(all, search, ({ label, partner, partnerName }) => [label, partner, partnerName]);
}

const isRequest = ({ kind, isOwn }: ShownLine): boolean => kind === 'ORDERS' || (kind === 'LOADS' && isOwn);
const isOffer = ({ kind, isOwn }: ShownLine): boolean => kind === 'CONFIRMATIONS' || (kind === 'ROOM' && !isOwn);
const isBought = (line: ShownLine): boolean => isRequest(line) === line.isOwn;

function differenceOf({ request, offer }: RequestAndOffer): number {
  if (!request || !offer) return 0;
  return zip(request, offer).reduce((sum, [asked, given]) => sum + Math.abs((given ?? 0) - (asked ?? 0)), 0);
}

@Resolver()
export class PublishedLinesResolver {
  @Requires('plan:read')
  @Query(() => ShownLinePage, { description: 'The lines of `publications`, one by one.' })
  async shownLines(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('own', () => Boolean, {
      nullable: true,
      description: 'Those that you show, or else are shown. Default: both.',
    })
    own: boolean | null,
    @Arg('kinds', () => [PublicationKindEnum], { nullable: true }) kinds: Kind[] | null,
    @Args(() => ListArgs) page: ListArgs,
    @Ctx() { actor }: Context,
  ): Promise<CountedPage<ShownLine>> {
    const lines = await shownLines(actor, cycleId, page.search);
    const wanted = lines.filter(({ isOwn, kind }) => isOwn === (own ?? isOwn) && (kinds?.includes(kind) ?? true));
    return pageThrough(page, wanted, ({ place }) => String(place));
  }

  @Requires('plan:read')
  @Query(() => RequestAndOfferPage, { description: 'The largest difference first.' })
  async requestsAndOffers(
    @Arg('cycleId', () => ID) cycleId: string,
    @Args(() => ListArgs) page: ListArgs,
    @Ctx() { actor }: Context,
  ): Promise<CountedPage<RequestAndOffer>> {
    const ends = (await shownLines(actor, cycleId, page.search)).filter((line) => isRequest(line) || isOffer(line));
    const lanes = groupBy(ends, (line) => keyOf(line.partner, String(isBought(line)), line.label));
    const pairs = [...lanes].map(([key, both]): RequestAndOffer => {
      const [{ partnerName, kind, label, unit }] = both;
      return {
        ...{ key, partnerName, label, unit },
        isBuyer: isBought(both[0]),
        isLoad: kind === 'LOADS' || kind === 'ROOM',
        request: both.find(isRequest)?.quantities,
        offer: both.find(isOffer)?.quantities,
      };
    });
    return pageThrough(page, largestFirst(pairs, differenceOf), ({ key }) => key);
  }
}
