import type { GraphQLSchema } from 'graphql';
import 'reflect-metadata';
import { buildSchemaSync, type PubSub } from 'type-graphql';
import { AddressResolver } from '../../core/accounts/address-resolver.js';
import { AccountResolver } from '../../core/accounts/resolver.js';
import { SecurityResolver } from '../../core/accounts/security-resolver.js';
import { AuditResolver } from '../../core/audit/resolver.js';
import { LedgerResolver } from '../../core/books/resolver.js';
import { CompanyResolver } from '../../core/companies/resolver.js';
import { CycleResolver } from '../../core/cycles/resolver.js';
import { DataResolver } from '../../core/data/resolver.js';
import { ExceptionResolver } from '../../core/exceptions/resolver.js';
import { NotificationResolver } from '../../core/notifications/resolver.js';
import { LinesResolver } from '../../core/plans/lines.js';
import { CyclePlanResolver, PlanResolver, ViewResolver } from '../../core/plans/resolver.js';
import { SignOnResolver } from '../../core/sign-on/resolver.js';
import { SolveResolver } from '../../core/solves/resolver.js';
import { TableResolver } from '../../core/tables/resolver.js';
import { guardSchema } from '../../platform/graphql/guard.js';
import { RequestPartResolver } from '../../platform/graphql/request-parts.js';
import { ChainResolver } from '../../stages/chains/resolver.js';
import { ChangeResolver } from '../../stages/changes/resolver.js';
import { CommitmentResolver } from '../../stages/commitments/resolver.js';
import { DealResolver } from '../../stages/deals/resolver.js';
import { DefinitionResolver } from '../../stages/definition/resolver.js';
import { PublishedLinesResolver } from '../../stages/exchange/published-lines.js';
import { ExchangeResolver } from '../../stages/exchange/resolver.js';
import { RoomResolver } from '../../stages/exchange/room-resolver.js';
import { ExecutionResolver } from '../../stages/execution/resolver.js';
import { LocalPlanResolver } from '../../stages/local-plan/resolver.js';
import { MonthlyLevelResolver, MonthlyPlanResolver } from '../../stages/months/resolver.js';
import { NegotiationResolver } from '../../stages/negotiation/resolver.js';
import { OrderResolver } from '../../stages/orders/resolver.js';
import { PerformanceResolver } from '../../stages/performance/resolver.js';
import { AgentResolver } from '../../stages/private-mode/resolver.js';
import { FailedSolveResolver, MoreTimeResolver } from '../../stages/more-time/resolver.js';
import { ReopeningResolver } from '../../stages/reopening/resolver.js';
import { CurveResolver } from '../../stages/smaller-deals/curve-resolver.js';
import { SmallerDealsResolver } from '../../stages/smaller-deals/resolver.js';
import { TripResolver } from '../../stages/trips/resolver.js';
import { DocumentResolver } from '../../tools/documents/resolver.js';
import { PromiseResolver, PromisesResolver, TraceResolver } from '../../tools/customer-orders/resolver.js';
import { ExplanationResolver, QuestionResolver } from '../../tools/explanations/resolver.js';
import { ExportResolver } from '../../tools/files/export-resolver.js';
import { ImportResolver } from '../../tools/files/import-resolver.js';
import { ForecastResolver } from '../../tools/forecasts/resolver.js';
import { StockProposalResolver } from '../../tools/forecasts/stock-proposals.js';
import { PoolResolver } from '../../tools/pools/resolver.js';
import { ReservationResolver } from '../../tools/reservations/resolver.js';
import { SalesResolver } from '../../tools/sales/resolver.js';
import { ShadowYearResolver } from '../../tools/shadow/resolver.js';
import { StartResolver } from '../../tools/start/resolver.js';
import { StudyResolver } from '../../tools/studies/resolver.js';
import { WatchResolver } from '../../tools/watching/resolver.js';

export function createSchema(): GraphQLSchema {
  const schema = buildSchemaSync({
    resolvers: [
      AccountResolver,
      AddressResolver,
      SecurityResolver,
      CompanyResolver,
      ChainResolver,
      CycleResolver,
      ReopeningResolver,
      MoreTimeResolver,
      FailedSolveResolver,
      TableResolver,
      RequestPartResolver,
      DefinitionResolver,
      CommitmentResolver,
      DataResolver,
      SalesResolver,
      ImportResolver,
      ExportResolver,
      ForecastResolver,
      StockProposalResolver,
      StartResolver,
      LocalPlanResolver,
      AgentResolver,
      ExchangeResolver,
      PublishedLinesResolver,
      RoomResolver,
      NegotiationResolver,
      SmallerDealsResolver,
      CurveResolver,
      DealResolver,
      MonthlyLevelResolver,
      MonthlyPlanResolver,
      OrderResolver,
      TripResolver,
      ExecutionResolver,
      LedgerResolver,
      ChangeResolver,
      DocumentResolver,
      PerformanceResolver,
      SolveResolver,
      PlanResolver,
      ViewResolver,
      LinesResolver,
      CyclePlanResolver,
      ExplanationResolver,
      QuestionResolver,
      PromisesResolver,
      PromiseResolver,
      TraceResolver,
      ReservationResolver,
      ExceptionResolver,
      NotificationResolver,
      SignOnResolver,
      AuditResolver,
      WatchResolver,
      StudyResolver,
      PoolResolver,
      ShadowYearResolver,
    ],
    // type-graphql insists on one, though each subscription here brings its own source of events.
    pubSub: {} as PubSub,
  });
  return guardSchema(schema);
}
