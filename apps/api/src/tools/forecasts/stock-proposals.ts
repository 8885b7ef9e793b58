import { type Business, closingValuesFromCosts, safetyStocksFromCover, type StockProposal } from '@chainplan/business';
import { checkFit } from '@chainplan/cycle';
import { type CompanyTableName, keyOf, msg } from '@chainplan/tables';
import { Arg, Args, ArgsType, Ctx, Field, Float, ID, Int, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import { participantOf, WHOLE_CYCLE } from '../../core/cycles/change.js';
import { termsOf } from '../../core/cycles/terms.js';
import { editData, findDataset } from '../../core/data/datasets.js';
import { companyStore } from '../../core/tables/store.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageThrough, pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { enumOf } from '../../platform/graphql/scalars.js';
import { checked } from '../../platform/refusals/checks.js';
import { found, notNow, requireRevision } from '../../platform/refusals/refusal.js';
import { TakeType } from './types.js';
import { recordTake } from './undo.js';

const PROPOSERS = { CLOSING_VALUES: closingValuesFromCosts, DAYS_OF_COVER: safetyStocksFromCover };
const KindEnum = enumOf('StockProposalKind', Object.keys(PROPOSERS));

@ArgsType()
class ProposalArgs {
  @Field(() => ID) datasetId!: string;
  @Field(() => KindEnum) kind!: keyof typeof PROPOSERS;
  @Field(() => Int, { description: 'The days of use that a stock is to cover, from 1 to 365.' }) days!: number;
}

@Requires('plan:read')
@ObjectType('StockProposal', { description: 'For one item at one site, in your own units.' })
class StockProposalType {
  @Field(() => String) site!: string;
  @Field(() => String) item!: string;
  @Field(() => String) name!: string;
  @Field(() => String, { nullable: true }) unit!: string | null;
  @Field(() => String) reason!: string;
  @Field(() => [Float], { description: 'The closing value and its limit, or the safety stock of each period.' })
  proposed!: number[];
  @Field(() => [Float], { description: 'The same figures in the dataset.' }) present!: number[];
}

const ProposalPage = pageTypeOf('StockProposal', StockProposalType, 'plan:read');

/** Under the definition of the chain's current cycle. The revisions are read first, so the figures are never older. */
async function propose(
  actor: Actor,
  { datasetId, kind, days }: ProposalArgs,
): Promise<{ business: Business; proposals: StockProposal[]; revision: number; cycleRevision: number }> {
  const { reader, company } = actor;
  const { chainId, revision } = await findDataset(actor, datasetId);
  checked((checks) => checks.between(days, 1, 365, ['days']));
  const cycle = found(
    await reader.cycle.findFirst({ where: { chainId }, orderBy: { number: 'desc' }, include: WHOLE_CYCLE }),
  );
  const [terms, { code }] = [await termsOf(reader, cycle), participantOf(cycle, company.id)];
  const business = { terms, code, data: await companyStore.read(reader, datasetId) };
  if (checkFit(terms, code, business.data).problems.length > 0)
    throw notNow(msg('Your data does not fit the definition yet. Mend what the check of your data lists first.'));
  return { business, proposals: PROPOSERS[kind](business, days), revision, cycleRevision: cycle.revision };
}

@Resolver()
export class StockProposalResolver {
  @Requires('plan:read')
  @Query(() => ProposalPage, { description: 'Closing values from costs, or safety stocks from days of cover.' })
  async stockProposals(
    @Args(() => ProposalArgs) args: ProposalArgs,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<StockProposal>> {
    return pageThrough(page, (await propose(actor, args)).proposals, ({ site, item }) => keyOf(site, item));
  }

  @Requires('plan:read')
  @Query(() => [TakeType], { description: 'Those that `undoForecastTake` can undo, the latest first.' })
  async stockProposalTakes(
    @Arg('datasetId', () => ID) datasetId: string,
    @Ctx() { actor }: Context,
  ): Promise<TakeType[]> {
    await findDataset(actor, datasetId);
    return actor.reader.forecastTake.findMany({
      where: { datasetId, runId: null, undoneAt: null },
      orderBy: { id: 'desc' },
      omit: { differences: true },
    });
  }

  @Requires('data:edit')
  @Mutation(() => Int, { description: 'Puts them into the Stocks table, and says how many rows changed.' })
  async takeStockProposals(
    @Args(() => ProposalArgs) args: ProposalArgs,
    @Arg('revision', () => Int, { description: "The dataset's." }) revision: number,
    @Arg('definitionRevision', () => Int, { nullable: true, description: "The cycle's, as you read it." })
    definitionRevision: number | null | undefined,
    @Ctx() { actor }: Context,
  ): Promise<number> {
    const { datasetId, kind } = args;
    const { business, proposals, ...read } = await propose(actor, args);
    requireRevision(revision, read.revision);
    requireRevision(definitionRevision ?? read.cycleRevision, read.cycleRevision);
    const rows = proposals.flatMap(({ present, proposed, row }) =>
      proposed.some((figure, i) => figure !== present[i]) ? row : [],
    );
    if (rows.length === 0) return 0;
    const table: CompanyTableName = 'stocks';
    await editData(actor, datasetId, revision, [{ table, upsert: rows, remove: [], replace: false }], (tx) =>
      recordTake(tx, { runId: null, datasetId, kind }, business.data, [{ table, rows, removedKeys: [] }]),
    );
    return rows.length;
  }
}
