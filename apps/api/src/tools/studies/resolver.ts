import { type AdoptionForm, caseFromData } from '@chainplan/business';
import { CASE_KINDS, msg, procurementWarnings, type SourcingCase, type Text } from '@chainplan/tables';
import {
  Arg,
  Args,
  Ctx,
  FieldResolver,
  Float,
  ID,
  Int,
  Mutation,
  Query,
  Resolver,
  Root,
  Subscription,
} from 'type-graphql';
import { REQUEST_ID } from '../../core/cycles/named-steps.js';
import { DatasetType } from '../../core/data/resolver.js';
import { describeTable } from '../../core/tables/describe.js';
import { TableDefinition } from '../../core/tables/types.js';
import type { Dataset, Study, StudyRun, StudyRunKind } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { batched } from '../../platform/graphql/batch.js';
import type { Context } from '../../platform/graphql/context.js';
import { type Page, PageArgs, pageById, pageTypeOf } from '../../platform/graphql/paging.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { JsonObject } from '../../platform/graphql/scalars.js';
import { adoptionNotes, adoptStudy } from './adopt.js';
import { type DeliveryRecord, deliveryRecords } from './delivery-records.js';
import { exampleOf } from './examples.js';
import { dataOf, studyFromData, takeOverData } from './links.js';
import { businessOf, ifItFits } from './own-business.js';
import { cancelRuns, MOST_SECONDS, startRun } from './runs.js';
import { createStudy, deleteStudy, describe, findStudy, saveStudy } from './studies.js';
import {
  AdoptionFormEnum,
  DeliveryRecordType,
  StudyData,
  StudyKind,
  StudyRunType,
  StudyType,
  SweepInput,
} from './types.js';

type Kind = SourcingCase['kind'];

const StudyPage = pageTypeOf('Study', StudyType, 'plan:read');
const SECONDS = { defaultValue: 60, description: `The time limit, at most ${MOST_SECONDS}.` };
const FORM = {
  nullable: true,
  description:
    "Without it: `AWARDS`, but as one blended purchase of each item if neither study nor data has a supplier's terms.",
};
const ANSWER_FIELDS = { procurement: 'tender', 'supplier-risk': 'risk', 'make-or-buy': 'line' };
const runsOf = batched(
  async ({ reader }, ids) =>
    (await reader.studyRun.findMany({ where: { studyId: { in: ids } } })).map((run) => ({
      ...run,
      [run.kind === 'SWEEP' ? 'sweep' : ANSWER_FIELDS[run.case.kind]]: run.result,
    })),
  ({ studyId }) => studyId,
);

/** Of each kind, a study keeps the last run that is done, and at most one later that is not. */
async function lastRuns(actor: Actor, id: string, kind: StudyRunKind): Promise<{ last?: StudyRun; done?: StudyRun }> {
  const runs = (await runsOf(actor, id)).filter((run) => run.kind === kind);
  const done = runs.find(({ status }) => status === 'DONE');
  return { last: runs.find((run) => run !== done) ?? done, done };
}

@Resolver(() => StudyType)
export class StudyResolver {
  @Requires('plan:read')
  @Query(() => StudyPage, { description: 'Newest first.' })
  studies(@Args(() => PageArgs) page: PageArgs, @Ctx() { actor }: Context): Promise<Page<Study>> {
    return pageById(page, 'desc', (query) => actor.reader.study.findMany(query));
  }

  @Requires('plan:read')
  @Query(() => StudyType)
  study(@Arg('id', () => ID) id: string, @Ctx() { actor }: Context): Promise<Study> {
    return findStudy(actor, id);
  }

  @Requires('plan:read')
  @Subscription(() => StudyType, {
    description: 'The study: at once, and whenever it or one of its runs changes.',
    subscribe: async ({ args, context }: { args: { id: string }; context: Context }) =>
      context.watch(`solve:${(await findStudy(context.actor, args.id)).id}`),
  })
  studyChanged(@Arg('id', () => ID) id: string, @Ctx() { actor }: Context): Promise<Study> {
    return findStudy(actor, id);
  }

  @Requires('anyone')
  @Query(() => [TableDefinition], { description: 'The first, `settings`, has the fields at the top of a case.' })
  studyTables(@Arg('kind', () => StudyKind) kind: Kind): object[] {
    const { header: fields, tables, label: help } = CASE_KINDS[kind];
    const settings = { label: msg('Settings'), help, owner: 'study', fields } as const;
    return Object.entries({ settings, ...tables }).map(([name, table]) => describeTable(name, table));
  }

  @Requires('anyone')
  @Query(() => JsonObject, { description: 'An invented case, for `createStudy`.' })
  exampleCase(@Arg('kind', () => StudyKind) kind: Kind, @Ctx() { language }: Context): object {
    return exampleOf(kind, language);
  }

  @Requires('plan:read')
  @Query(() => JsonObject, { description: 'A case drawn from your planning data, for `createStudy`.' })
  async caseFromData(
    @Arg('datasetId', () => ID) id: string,
    @Arg('kind', () => StudyKind) kind: Kind,
    @Arg('item', () => String, { nullable: true, description: 'Without it, a tender has all that you only buy.' })
    item: string | null,
    @Ctx() { actor, language }: Context,
  ): Promise<object> {
    const business = await businessOf(actor, id);
    return ifItFits(() => caseFromData(business, kind, item ?? undefined, language));
  }

  @Requires('plan:read')
  @Query(() => [DeliveryRecordType], {
    description: 'How partners have delivered your latest orders of closed periods.',
  })
  deliveryRecords(@Ctx() { actor }: Context): Promise<DeliveryRecord[]> {
    return deliveryRecords(actor);
  }

  @Requires('data:edit')
  @Mutation(() => StudyType)
  createStudy(
    @Arg('case', () => JsonObject) document: object,
    @Arg('requestId', () => String, {
      nullable: true,
      description: 'Sent again with the same one, it makes no second study.',
    })
    requestId: string | null,
    @Ctx() { actor }: Context,
  ): Promise<Study> {
    return createStudy(actor, document, requestId);
  }

  @Requires('data:edit')
  @Mutation(() => StudyType, { description: 'A study of `caseFromData`, which follows that data from then on.' })
  studyFromData(
    @Arg('datasetId', () => ID) datasetId: string,
    @Arg('kind', () => StudyKind) kind: Kind,
    @Arg('item', () => String, { nullable: true }) item: string | null,
    @Arg('requestId', () => String, REQUEST_ID) requestId: string | null,
    @Ctx() { actor, language }: Context,
  ): Promise<Study> {
    return studyFromData(actor, kind, { datasetId, item: item ?? undefined, language }, requestId);
  }

  @Requires('data:edit')
  @Mutation(() => StudyType, { description: 'Takes the `changes` of one of `studyData`, and keeps all else.' })
  takeOverData(
    @Arg('studyId', () => ID) id: string,
    @Arg('revision', () => Int) revision: number,
    @Arg('datasetId', () => ID) datasetId: string,
    @Arg('dataRevision', () => Int, { nullable: true, description: 'As you read it. Any other is refused.' })
    dataRevision: number | null,
    @Ctx() { actor }: Context,
  ): Promise<Study> {
    return takeOverData(actor, id, { revision, datasetId, dataRevision });
  }

  @Requires('data:edit')
  @Mutation(() => StudyType, { description: 'Replaces the whole case, or changes nothing.' })
  saveStudy(
    @Arg('studyId', () => ID) id: string,
    @Arg('revision', () => Int) revision: number,
    @Arg('case', () => JsonObject) document: object,
    @Ctx() { actor }: Context,
  ): Promise<Study> {
    return saveStudy(actor, id, revision, document);
  }

  @Requires('data:edit')
  @Mutation(() => Boolean)
  deleteStudy(@Arg('studyId', () => ID) id: string, @Ctx() { actor }: Context): Promise<boolean> {
    return deleteStudy(actor, id);
  }

  @Requires('plan:make')
  @Mutation(() => StudyType)
  solveStudy(
    @Arg('studyId', () => ID) id: string,
    @Arg('seconds', () => Float, SECONDS) seconds: number,
    @Arg('curves', () => Boolean, {
      defaultValue: false,
      description: "Also traces a tender's cost against its defects and lateness.",
    })
    curves: boolean,
    @Ctx() { actor }: Context,
  ): Promise<Study> {
    return startRun(actor, id, { seconds, curves });
  }

  @Requires('plan:make')
  @Mutation(() => StudyType, { description: 'Finds where the answer changes, for supplier risk and make-or-buy.' })
  sweepStudy(
    @Arg('studyId', () => ID) id: string,
    @Arg('range', () => SweepInput) { table, row, ...range }: SweepInput,
    @Arg('seconds', () => Float, SECONDS) seconds: number,
    @Ctx() { actor }: Context,
  ): Promise<Study> {
    return startRun(actor, id, { seconds, range: { ...range, table: table ?? undefined, row: row ?? undefined } });
  }

  @Requires('plan:make')
  @Mutation(() => StudyType, { description: 'Cancels its solve and its sweep, if they are under way.' })
  cancelStudy(@Arg('studyId', () => ID) id: string, @Ctx() { actor }: Context): Promise<Study> {
    return cancelRuns(actor, id);
  }

  @Requires('data:edit')
  @Mutation(() => DatasetType, {
    description: "A new alternative: a copy of the dataset, with the study's answer in it.",
  })
  adoptStudy(
    @Arg('studyId', () => ID) id: string,
    @Arg('datasetId', () => ID) datasetId: string,
    @Arg('name', () => String) name: string,
    @Arg('item', () => String, { nullable: true, description: 'What a study of supplier risk is about.' })
    item: string | null,
    @Arg('site', () => String, { nullable: true, description: 'Where purchases arrive that could go to several.' })
    site: string | null,
    @Arg('runId', () => ID, { nullable: true, description: 'The solve that you read. Any other is refused.' })
    runId: string | null,
    @Arg('revision', () => Int, { nullable: true, description: "The dataset's, as you read it. Any other is refused." })
    revision: number | null,
    @Arg('requestId', () => String, REQUEST_ID) requestId: string | null,
    @Arg('form', () => AdoptionFormEnum, FORM) form: AdoptionForm | null,
    @Ctx() { actor, language }: Context,
  ): Promise<Dataset> {
    return adoptStudy(actor, id, { datasetId, name, item, site, form, runId, revision, requestId }, language);
  }

  @Requires('plan:read')
  @Query(() => [String], {
    description: 'What `adoptStudy` would replace, and what a plan cannot say as the study does.',
  })
  adoptionNotes(
    @Arg('studyId', () => ID) id: string,
    @Arg('datasetId', () => ID) datasetId: string,
    @Arg('item', () => String, { nullable: true }) item: string | null,
    @Arg('site', () => String, { nullable: true }) site: string | null,
    @Arg('form', () => AdoptionFormEnum, FORM) form: AdoptionForm | null,
    @Ctx() { actor }: Context,
  ): Promise<Text[]> {
    return adoptionNotes(actor, id, datasetId, { item, site, form });
  }

  @Requires('plan:read')
  @Query(() => [StudyData], { description: 'The planning data that a study follows, and what has changed there.' })
  studyData(@Arg('studyId', () => ID) id: string, @Ctx() { actor }: Context): Promise<StudyData[]> {
    return findStudy(actor, id).then((study) => dataOf(actor, study));
  }

  @FieldResolver(() => [String], { description: 'Rows that can have no effect.' })
  warnings(@Root() study: Study): Text[] {
    const checked = study.case;
    return checked.kind === 'procurement'
      ? procurementWarnings(checked).map((warning) => describe(checked.kind, warning))
      : [];
  }

  @FieldResolver(() => StudyRunType, { nullable: true, description: 'The last one.' })
  async solve(@Root() { id }: Study, @Ctx() { actor }: Context): Promise<StudyRun | undefined> {
    return (await lastRuns(actor, id, 'SOLVE')).last;
  }

  @FieldResolver(() => StudyRunType, { nullable: true, description: 'The last one.' })
  async sweep(@Root() { id }: Study, @Ctx() { actor }: Context): Promise<StudyRun | undefined> {
    return (await lastRuns(actor, id, 'SWEEP')).last;
  }

  @FieldResolver(() => StudyRunType, { nullable: true, description: 'The last solve that gave an answer.' })
  async solved(@Root() { id }: Study, @Ctx() { actor }: Context): Promise<StudyRun | undefined> {
    return (await lastRuns(actor, id, 'SOLVE')).done;
  }

  @FieldResolver(() => StudyRunType, { nullable: true, description: 'The last sweep that gave an answer.' })
  async swept(@Root() { id }: Study, @Ctx() { actor }: Context): Promise<StudyRun | undefined> {
    return (await lastRuns(actor, id, 'SWEEP')).done;
  }
}
