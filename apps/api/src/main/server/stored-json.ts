import type {
  CarrierPlan,
  Explanation,
  Forecast,
  Indicator,
  Line,
  Money,
  Move,
  OwnAdvice,
  OwnTrace,
  PlanView,
  Position,
  PublishedLine,
  Room,
  Score,
  SharedMarket,
  TierFlows,
} from '@chainplan/cycle';
import type { HorizonForecast } from '@chainplan/forecasting';
import type { ChainSolution, LoadLimit, Plan, Steps } from '@chainplan/planning';
import type { Mapping } from '@chainplan/sheets';
import type { PoolMember, StudySolution, Sweep } from '@chainplan/sourcing';
import { noCompanyData, type ProcurementCase, type SourcingCase, type Text } from '@chainplan/tables';
import type { ValueChange } from '../../core/audit/audit.js';
import type { Deadlines } from '../../core/cycles/set-deadline.js';
import type { Thresholds } from '../../core/cycles/types.js';
import type { Bound, Outcome, Sharing, WholeEvaluation } from '../../core/plans/plans.js';
import type { Upgrades } from '../../platform/database/codecs.js';
import type { ChangeInput } from '../../stages/changes/pricing.js';
import type { PricedPromise } from '../../stages/changes/types.js';
import type { JointInput } from '../../stages/exchange/find-joint.js';
import type { OutlookInput } from '../../stages/execution/outlook.js';
import type { LocalInput } from '../../stages/local-plan/local-plan.js';
import type { MonthlyRecord, Offer, OwnLevel } from '../../stages/months/records.js';
import type { CounterInput } from '../../stages/negotiation/new-version.js';
import type { ChainResults } from '../../stages/performance/types.js';
import type { OwnPoint } from '../../stages/smaller-deals/curve.js';
import type { SearchInput } from '../../stages/smaller-deals/step.js';
import type { TraceQuestion } from '../../tools/customer-orders/trace.js';
import type { AnalysisAnswer, Question, StressAnswer, StressQuestion } from '../../tools/explanations/questions.js';
import type { TableDifference } from '../../tools/files/difference.js';
import type { PoolItem } from '../../tools/pools/entries.js';
import type { ShownOutcome } from '../../tools/pools/outcome.js';
import type { ReservationInput } from '../../tools/reservations/suggest.js';
import type { ShadowInput, ShownYear } from '../../tools/shadow/run.js';
import type { Decisions } from '../../tools/start/decisions.js';
import type { StudyLink } from '../../tools/studies/links.js';
import type { RunOptions } from '../../tools/studies/runs.js';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- Prisma's client looks its JSON types up here.
  namespace PrismaJson {
    /**
     * What each JSON column holds. A test holds the data of every release against these types. When a change to one
     * fails that test, give the type its next `version`, and add an upgrade below.
     */
    interface Stored {
      'Cycle.need': Text;
      'Cycle.thresholds': Thresholds;
      'Cycle.deadlines': Deadlines;
      'Cycle.results': ChainResults;
      'SharedMarket.shares': SharedMarket['shares'];
      'SharedMarket.forecasts': { member: string; demand: Forecast }[];
      'SharedMarket.consensus': Forecast;
      'SharedMarket.scores': Score[];
      'Solve.planSoFar': PlanView;
      'Solve.failure': Text;
      'Solve.answer': AnalysisAnswer | StressAnswer | OwnTrace | OwnAdvice;
      'Solve.rounds': { count: number; gains: { round: number; gain: Money }[] };
      'SolveInput.input': { version?: 2 } & (
        | JointInput
        | OutlookInput
        | ChangeInput
        | LocalInput
        | CounterInput
        | SearchInput
        | Question
        | StressQuestion
        | TraceQuestion
        | ReservationInput
      );
      'SolveReasons.reasons': Text[];
      'SolveReasons.fixes': Text[][];
      'Plan.warnings': Text[];
      'Plan.sharing': Sharing;
      'WholePlan.evaluation': { version: 2 } & WholeEvaluation;
      'WholePlan.limits': Bound[];
      'PlanView.outcome': Outcome;
      'PlanView.limits': Bound[];
      'PlanView.view': PlanView;
      'PlanView.explanation': Explanation;
      'CurvePlan.found': ChainSolution;
      'CurveView.points': OwnPoint[];
      'DealPart.sentence': Text;
      'DealPart.moves': Move[];
      'WholeDeal.plan': Plan;
      'MonthlyLevel.record': MonthlyRecord;
      'MonthlyView.view': OwnLevel;
      'MonthlyView.offers': Offer[];
      'Publication.lines': PublishedLine[];
      'CarrierAnswer.limits': LoadLimit[];
      'CarrierAnswer.plan': CarrierPlan;
      'Exception.message': Text;
      'OrderSide.line': Line;
      'TripStep.rooms': Room[];
      'Closing.position': Omit<Position, 'stocks'> & {
        stocks: (Position['stocks'][number] & { period?: string; scenario?: string | null })[];
      };
      'Closing.flows': TierFlows[];
      'MemberResult.indicators': Indicator[];
      'MemberResult.view': PlanView;
      'ChangePart.moves': Move[];
      'ChangePart.promise': PricedPromise;
      'SettlementLine.label': Text;
      'Dispute.label': Text;
      'ImportMapping.mapping': Mapping;
      'Start.decisions': Decisions;
      'ForecastRun.failure': Text;
      'ForecastRun.warnings': Text[];
      'ForecastSeries.events': HorizonForecast['events'];
      'ForecastSeries.method': Text;
      'ForecastSeries.notes': Text[];
      'ForecastSeries.history': HorizonForecast['history'];
      'ForecastSeries.actuals': (number | null)[];
      'ForecastSeries.overrides': Record<string, number | null>;
      'ForecastTake.differences': TableDifference[];
      'Notification.message': Text;
      'AuditEntry.message': Text;
      'AuditEntry.changes': ValueChange[];
      'Study.case': SourcingCase;
      'Study.links': StudyLink[];
      'StudyRun.case': SourcingCase;
      'StudyRun.options': RunOptions;
      'StudyRun.result': StudySolution | Sweep;
      'StudyRun.reasons': Text[];
      'Pool.items': PoolItem[];
      'Pool.failure': Text;
      'PoolEntry.case': ProcurementCase;
      'PoolEntry.orders': PoolMember['orders'];
      'PoolEntry.outcome': ShownOutcome;
      'ShadowYear.failure': Text;
      'ShadowInput.input': ShadowInput;
      'ShadowPart.notes': Text[];
      'ShadowPart.view': ShownYear;
      'Split.baseline': Plan;
      'KeptSearch.baseline': NonNullable<Steps['baseline']>;
      'KeptSearch.joint': NonNullable<Steps['joint']>;
      'KeptSearch.groups': NonNullable<Steps['groups']>;
    }
  }
}

export const UPGRADES: Upgrades = {
  'SolveInput.input': [
    // 2: a company's data has the tables of real plants.
    (input) => ('data' in input ? { ...input, data: { ...noCompanyData(), ...(input['data'] as object) } } : input),
  ],
  'WholePlan.evaluation': [
    // 2: a baseline states its doubt. That of an earlier one is not known, and its members have taken it as none.
    (plan) => {
      const { deal } = plan as { deal?: object };
      if (deal) return { ...plan, deal: { ...deal, ...('settled' in deal ? { doubt: 0 } : { doubts: [] }) } };
      return 'settled' in plan ? { doubt: 0, ...plan } : plan;
    },
  ],
};
