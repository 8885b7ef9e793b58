import type { AnyRow, CompanyTableName } from '@chainplan/tables';
import { Arg, Args, Ctx, Field, Float, ID, InputType, Int, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import type { Dataset } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageById, pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { companyStore } from '../tables/store.js';
import { DataTableEnum, RowChanges, RowPage } from '../tables/types.js';
import { REQUEST_ID } from '../cycles/named-steps.js';
import { createDataset, deleteDataset, editData, findDataset, renameDataset } from './datasets.js';
import { setNeed } from './needs.js';
import { PlannedDaysType } from './planned-days.js';
import { type Review, reviewData } from './review.js';

@Requires('plan:read')
@ObjectType('Dataset', { description: "One alternative of your company's data for a chain." })
export class DatasetType {
  @Field(() => ID) id!: string;
  @Field(() => ID) chainId!: string;
  @Field(() => String) name!: string;
  @Field(() => Int, { description: 'Every edit names the one it was made on.' }) revision!: number;
  @Field(() => [String], { description: 'What `setDataNeed` has turned on.' }) needs!: string[];
}

@Requires('plan:read')
@ObjectType('Finding')
class FindingType {
  @Field(() => DataTableEnum) table!: string;
  @Field(() => String, { nullable: true }) field?: string;
  @Field(() => String) message!: string;
}

@Requires('plan:read')
@ObjectType('DoubtPlace')
class DoubtPlaceType {
  @Field(() => DataTableEnum, { description: 'Where to mend it.' }) table!: string;
  @Field(() => String) message!: string;
  @Field(() => Float, { nullable: true }) amount?: number;
}

@Requires('plan:read')
@ObjectType('Doubt', { description: 'One kind of thing that would make the plan silly. It stops no solve.' })
class DoubtType {
  @Field(() => String, { description: 'Such as noSource or underCost. More may be added.' }) kind!: string;
  @Field(() => String) title!: string;
  @Field(() => String, { description: 'What the plan would do, and how to mend it.' }) advice!: string;
  @Field(() => Float, { nullable: true, description: 'An estimate or a bound, over all its places.' }) amount?: number;
  @Field(() => String, { nullable: true, description: 'The amount in words.' }) stake?: string;
  @Field(() => Int, { description: 'In how many places it was found.' }) count!: number;
  @Field(() => [DoubtPlaceType], { description: 'The ten with the most money.' }) places!: DoubtPlaceType[];
}

@Requires('plan:read')
@ObjectType()
class RowCount {
  @Field(() => DataTableEnum) table!: string;
  @Field(() => Int) count!: number;
}

@Requires('plan:read')
@ObjectType()
class DataReview {
  @Field(() => [FindingType], { description: 'These keep the data from being solved.' }) problems!: FindingType[];
  @Field(() => [FindingType]) warnings!: FindingType[];
  @Field(() => [DoubtType], { description: 'The most money first. Empty while there are problems.' })
  doubts!: DoubtType[];
  @Field(() => [FindingType], { description: 'The warnings that no doubt repeats.' }) otherWarnings!: FindingType[];
  @Field(() => PlannedDaysType, { nullable: true, description: 'Null without days, and while there are problems.' })
  days?: PlannedDaysType;
  @Field(() => [RowCount]) rowCounts!: RowCount[];
}

@InputType()
class DataChange extends RowChanges {
  @Field(() => DataTableEnum) table!: CompanyTableName;
}

const DatasetPage = pageTypeOf('Dataset', DatasetType, 'plan:read');

@Resolver()
export class DataResolver {
  @Requires('plan:read')
  @Query(() => DatasetPage)
  datasets(
    @Arg('chainId', () => ID) chainId: string,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<Dataset>> {
    return pageById(page, 'asc', (query) =>
      actor.reader.dataset.findMany({ ...query, where: { ...query.where, chainId } }),
    );
  }

  @Requires('plan:read')
  @Query(() => DatasetType)
  dataset(@Arg('id', () => ID) id: string, @Ctx() { actor }: Context): Promise<Dataset> {
    return findDataset(actor, id);
  }

  @Requires('plan:read')
  @Query(() => RowPage, { description: 'In the order of their keys.' })
  async dataRows(
    @Arg('datasetId', () => ID) id: string,
    @Arg('table', () => DataTableEnum) table: CompanyTableName,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<AnyRow>> {
    await findDataset(actor, id);
    return companyStore.page(actor.reader, id, table, page);
  }

  @Requires('plan:read')
  @Query(() => DataReview, { description: "Compares the data with the definition of the chain's current cycle." })
  dataReview(@Arg('datasetId', () => ID) id: string, @Ctx() { actor }: Context): Promise<Review> {
    return reviewData(actor, id);
  }

  @Requires('data:edit')
  @Mutation(() => DatasetType, { description: 'Applies all changes or none.' })
  editData(
    @Arg('datasetId', () => ID) id: string,
    @Arg('revision', () => Int) revision: number,
    @Arg('changes', () => [DataChange]) changes: DataChange[],
    @Ctx() { actor }: Context,
  ): Promise<Dataset> {
    return editData(actor, id, revision, changes);
  }

  @Requires('data:edit')
  @Mutation(() => DatasetType)
  createDataset(
    @Arg('chainId', () => ID) chainId: string,
    @Arg('name', () => String) name: string,
    @Arg('copyOf', () => ID, { nullable: true }) copyOf: string | undefined,
    @Arg('requestId', () => String, REQUEST_ID) requestId: string | null,
    @Ctx() { actor }: Context,
  ): Promise<Dataset> {
    return createDataset(actor, { chainId, name, copyOf, requestId });
  }

  @Requires('data:edit')
  @Mutation(() => DatasetType)
  renameDataset(
    @Arg('datasetId', () => ID) id: string,
    @Arg('name', () => String) name: string,
    @Ctx() { actor }: Context,
  ): Promise<Dataset> {
    return renameDataset(actor, id, name);
  }

  @Requires('plan:read')
  @Query(() => [String], { description: 'The features of tables and fields that the data has values for.' })
  async dataFeatures(@Arg('datasetId', () => ID) id: string, @Ctx() { actor }: Context): Promise<string[]> {
    await findDataset(actor, id);
    return companyStore.features(actor.reader, id);
  }

  @Requires('data:edit')
  @Mutation(() => DatasetType, {
    description: 'Shows or hides the tables and columns of a feature, or of "make", "buy" or "sell". No plan changes.',
  })
  setDataNeed(
    @Arg('datasetId', () => ID) id: string,
    @Arg('need', () => String) need: string,
    @Arg('isNeeded', () => Boolean) isNeeded: boolean,
    @Ctx() { actor }: Context,
  ): Promise<Dataset> {
    return setNeed(actor, id, need, isNeeded);
  }

  @Requires('data:edit')
  @Mutation(() => Boolean)
  deleteDataset(@Arg('datasetId', () => ID) id: string, @Ctx() { actor }: Context): Promise<boolean> {
    return deleteDataset(actor, id);
  }
}
