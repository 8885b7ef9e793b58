import type { SafetyStock } from '@chainplan/business';
import type { LaneForecast, Score } from '@chainplan/cycle';
import { keyOf, type Text } from '@chainplan/tables';
import { Arg, Args, Ctx, FieldResolver, Float, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import type { ForecastRun, SharedMarket } from '../../generated/client.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageThrough } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { SharedMarketType } from '../../stages/definition/types.js';
import { readLaneForecasts } from './lanes.js';
import { unlistedItems } from './names.js';
import { findRun, startForecast } from './runs.js';
import { overrideForecast, readSeriesHistory, readSeries, type Series } from './series.js';
import { findMismatches, suggestSafetyStocks, takeForecast, type Taken, takeSafetyStocks } from './take.js';
import {
  ForecastScore,
  ForecastType,
  LaneForecastPage,
  OverrideInput,
  PastSales,
  SafetyStockPage,
  SeriesPage,
  TakeArgs,
  TakenType,
  TakeType,
  UndoneType,
} from './types.js';
import { listTakes, type Undone, undoTake } from './undo.js';

const SERVICE_LEVEL = { defaultValue: 0.95, description: 'The chance of not running out, from 0.5 to 0.999.' };
const SPLIT_UNMATCHED = {
  defaultValue: true,
  description: "Splits sales that match no buyer among an item's buyers, where that is a guess. False leaves them out.",
};

@Resolver(() => SharedMarketType)
export class ForecastResolver {
  @Requires('plan:read')
  @Query(() => ForecastType, { nullable: true })
  forecast(@Arg('cycleId', () => ID) cycleId: string, @Ctx() { actor }: Context): Promise<ForecastRun | null> {
    return findRun(actor, cycleId);
  }

  @Requires('plan:read')
  @Query(() => SeriesPage, { description: 'By item and customer.' })
  forecastSeries(
    @Arg('cycleId', () => ID) cycleId: string,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<Series>> {
    return readSeries(actor, cycleId, page);
  }

  @Requires('plan:read')
  @Query(() => [PastSales], {
    description:
      "The last years of a series' history as sold: in the cycle's calendar, unless its own periods are longer.",
  })
  async forecastHistory(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('item', () => String) item: string,
    @Arg('customer', () => String, { nullable: true }) customer: string | null | undefined,
    @Ctx() { actor }: Context,
  ): Promise<PastSales[]> {
    return (await readSeriesHistory(actor, cycleId, item, customer ?? '')).map((sold) => ({ part: false, ...sold }));
  }

  @Requires('plan:read')
  @Query(() => [String], { description: 'What taking the forecast would leave out, or divide for want of a name.' })
  forecastMismatches(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('datasetId', () => ID) datasetId: string,
    @Arg('splitUnmatched', () => Boolean, SPLIT_UNMATCHED) splitUnmatched: boolean,
    @Ctx() { actor }: Context,
  ): Promise<Text[]> {
    return findMismatches(actor, cycleId, datasetId, splitUnmatched);
  }

  @Requires('plan:read')
  @Query(() => [String], { description: "The items of your sales history that have no row in the dataset's Items." })
  unlistedItems(@Arg('datasetId', () => ID) datasetId: string, @Ctx() { actor }: Context): Promise<string[]> {
    return unlistedItems(actor, datasetId);
  }

  @Requires('plan:read')
  @Query(() => LaneForecastPage, { description: 'Your lanes on which either end has published.' })
  async laneForecasts(
    @Arg('cycleId', () => ID) cycleId: string,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<LaneForecast>> {
    return pageThrough(page, await readLaneForecasts(actor, cycleId), ({ key }) => key);
  }

  @Requires('plan:read')
  @Query(() => SafetyStockPage)
  async safetyStocks(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('datasetId', () => ID) datasetId: string,
    @Arg('serviceLevel', () => Float, SERVICE_LEVEL) serviceLevel: number,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { actor }: Context,
  ): Promise<Page<SafetyStock>> {
    const stocks = await suggestSafetyStocks(actor, cycleId, datasetId, serviceLevel);
    return pageThrough(page, stocks, ({ site, item }) => keyOf(site, item));
  }

  @Requires('plan:read')
  @Query(() => [TakeType], { description: 'Those that can be undone, the latest first.' })
  forecastTakes(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('datasetId', () => ID) datasetId: string,
    @Ctx() { actor }: Context,
  ): Promise<TakeType[]> {
    return listTakes(actor, cycleId, datasetId);
  }

  @Requires('data:edit')
  @Mutation(() => ForecastType, {
    description: "Forecasts the cycle's horizon from your sales before it, as a job. Overrides stay.",
  })
  startForecast(@Arg('cycleId', () => ID) cycleId: string, @Ctx() { actor }: Context): Promise<ForecastRun> {
    return startForecast(actor, cycleId);
  }

  @Requires('data:edit')
  @Mutation(() => ForecastType, { description: 'Applies all or none.' })
  overrideForecast(
    @Arg('cycleId', () => ID) cycleId: string,
    @Arg('overrides', () => [OverrideInput]) overrides: OverrideInput[],
    @Ctx() { actor }: Context,
  ): Promise<ForecastRun> {
    return overrideForecast(actor, cycleId, overrides);
  }

  @Requires('data:edit')
  @Mutation(() => TakenType, { description: "Replaces the horizon's demand, and the forecasts of sales to partners." })
  takeForecast(
    @Args(() => TakeArgs) args: TakeArgs,
    @Arg('asScenarios', () => Boolean, {
      defaultValue: false,
      description: "Spreads the band over the definition's scenarios. An open definition without any gets three.",
    })
    asScenarios: boolean,
    @Arg('splitUnmatched', () => Boolean, SPLIT_UNMATCHED) splitUnmatched: boolean,
    @Ctx() { actor }: Context,
  ): Promise<Taken> {
    return takeForecast(actor, { ...args, splitUnmatched }, asScenarios);
  }

  @Requires('data:edit')
  @Mutation(() => TakenType)
  takeSafetyStocks(
    @Args(() => TakeArgs) args: TakeArgs,
    @Arg('serviceLevel', () => Float, SERVICE_LEVEL) serviceLevel: number,
    @Ctx() { actor }: Context,
  ): Promise<Taken> {
    return takeSafetyStocks(actor, args, serviceLevel);
  }

  @Requires('data:edit')
  @Mutation(() => UndoneType, { description: 'Puts back the figures that it replaced, except those changed since.' })
  undoForecastTake(@Arg('takeId', () => ID) id: string, @Ctx() { actor }: Context): Promise<Undone> {
    return undoTake(actor, id);
  }

  @FieldResolver(() => [ForecastScore], { description: 'The closest first. Empty until the firm periods are closed.' })
  scores(@Root() { scores }: SharedMarket): Score[] {
    return scores;
  }
}
