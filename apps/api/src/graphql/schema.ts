import 'reflect-metadata';
import type { GraphQLSchema } from 'graphql';
import { buildSchemaSync, type PubSub } from 'type-graphql';
import { AccountResolver } from '../accounts/resolver.js';
import { AgentResolver } from '../agents/resolver.js';
import { AuditResolver } from '../audit/resolver.js';
import { ChainResolver } from '../chains/resolver.js';
import { CompanyResolver } from '../companies/resolver.js';
import { CycleResolver } from '../cycles/resolver.js';
import { DataResolver } from '../data/resolver.js';
import { DefinitionResolver } from '../definition/resolver.js';
import { DocumentResolver } from '../documents/resolver.js';
import { ExceptionResolver } from '../exceptions/resolver.js';
import { ExchangeResolver } from '../exchange/resolver.js';
import { ExecutionResolver } from '../execution/resolver.js';
import { ExplanationResolver, QuestionResolver } from '../explanations/resolver.js';
import { ExportResolver } from '../files/export-resolver.js';
import { ImportResolver } from '../files/import-resolver.js';
import { ForecastResolver } from '../forecasts/resolver.js';
import { LocalPlanResolver } from '../local-plan/resolver.js';
import { NegotiationResolver } from '../negotiation/resolver.js';
import { NotificationResolver } from '../notifications/resolver.js';
import { PerformanceResolver } from '../performance/resolver.js';
import { CyclePlanResolver, PlanResolver, ViewResolver } from '../plans/resolver.js';
import { SalesResolver } from '../sales/resolver.js';
import { PoolResolver } from '../pools/resolver.js';
import { SolveResolver } from '../solves/resolver.js';
import { StudyResolver } from '../studies/resolver.js';
import { TableResolver } from '../tables/resolver.js';
import { guardSchema } from './guard.js';

export function createSchema(): GraphQLSchema {
  const schema = buildSchemaSync({
    resolvers: [
      AccountResolver,
      CompanyResolver,
      ChainResolver,
      CycleResolver,
      TableResolver,
      DefinitionResolver,
      DataResolver,
      SalesResolver,
      ImportResolver,
      ExportResolver,
      ForecastResolver,
      LocalPlanResolver,
      AgentResolver,
      ExchangeResolver,
      NegotiationResolver,
      ExecutionResolver,
      DocumentResolver,
      PerformanceResolver,
      SolveResolver,
      PlanResolver,
      ViewResolver,
      CyclePlanResolver,
      ExplanationResolver,
      QuestionResolver,
      ExceptionResolver,
      NotificationResolver,
      AuditResolver,
      StudyResolver,
      PoolResolver,
    ],
    // type-graphql insists on one, though each subscription here brings its own source of events.
    pubSub: {} as PubSub,
  });
  return guardSchema(schema);
}
