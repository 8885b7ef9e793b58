import { caseFromData, leftOutOf, type OwnBusiness, takenOver, UnfitChoice } from '@chainplan/business';
import { type Language, msg, type SourcingCase } from '@chainplan/tables';
import { audit } from '../../core/audit/audit.js';
import { findDataset } from '../../core/data/datasets.js';
import type { Dataset, Study } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import { announce } from '../../platform/database/events.js';
import { found, Refusal, requireRevision } from '../../platform/refusals/refusal.js';
import { businessOf, ifItFits } from './own-business.js';
import { changeStudy, createStudy, lockStudy, replaceCase } from './studies.js';
import type { StudyData } from './types.js';

/** What a study is about in one of the company's datasets. */
interface Subject {
  datasetId: string;
  item?: string | undefined;
  /** That of the names which the data does not give. */
  language: Language;
}

/** Planning data that a study follows. */
export interface StudyLink extends Subject {
  /** The case that the data gave when the study last agreed with it. */
  basis: SourcingCase;
  /** The study was adopted into it. */
  isAdopted?: true;
}

function draw(business: OwnBusiness, kind: SourcingCase['kind'], { item, language }: Subject): SourcingCase {
  return caseFromData(business, kind, item, language);
}

export async function studyFromData(
  actor: Actor,
  kind: SourcingCase['kind'],
  subject: Subject,
  requestId: string | null,
): Promise<Study> {
  const business = await businessOf(actor, subject.datasetId);
  const basis = ifItFits(() => draw(business, kind, subject));
  return createStudy(actor, basis, requestId, { given: [kind, subject], links: [{ ...subject, basis }] });
}

/** From now on, the study also follows the copy that it was last adopted into, unless that has nothing to follow. */
export async function followAdopted(tx: Transaction, id: string, copy: OwnBusiness, subject: Subject): Promise<void> {
  await lockStudy(tx, id);
  const study = found(await tx.study.findUnique({ where: { id } }));
  const links = (study.links ?? []).filter(({ isAdopted }) => !isAdopted);
  try {
    links.push({ ...subject, basis: draw(copy, study.case.kind, subject), isAdopted: true });
  } catch (error) {
    if (!(error instanceof UnfitChoice)) throw error;
  }
  await tx.study.update({ where: { id }, data: { links } });
  await announce(tx, `solve:${id}`);
}

/** How the study stands to each dataset that it follows, and that is still there. */
export async function dataOf(actor: Actor, study: Study): Promise<StudyData[]> {
  const all: StudyData[] = [];
  for (const link of study.links ?? []) {
    const dataset = await actor.reader.dataset.findFirst({ where: { id: link.datasetId } });
    if (dataset) all.push(await compared(actor, study.case, link, dataset));
  }
  return all;
}

async function compared(actor: Actor, own: SourcingCase, link: StudyLink, dataset: Dataset): Promise<StudyData> {
  const about = { datasetId: dataset.id, name: dataset.name, revision: dataset.revision };
  try {
    const business = await businessOf(actor, dataset.id);
    const fresh = ifItFits(() => draw(business, own.kind, link));
    const { changes } = takenOver({ basis: link.basis, fresh, own });
    return {
      ...about,
      changes,
      leftOut: link.isAdopted ? [] : leftOutOf(business, own.kind, link.item),
      problem: null,
    };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { ...about, changes: [], leftOut: [], problem: error.text };
  }
}

/** Brings what has changed in a dataset into a study that follows it, or changes nothing. */
export async function takeOverData(
  actor: Actor,
  id: string,
  read: { revision: number; datasetId: string; dataRevision?: number | null },
): Promise<Study> {
  const business = await businessOf(actor, read.datasetId);
  const dataset = await findDataset(actor, read.datasetId);
  requireRevision(read.dataRevision ?? dataset.revision, dataset.revision);
  return changeStudy(actor, id, async (tx, study) => {
    requireRevision(read.revision, study.revision);
    const link = found(study.links?.find(({ datasetId }) => datasetId === dataset.id));
    const fresh = ifItFits(() => draw(business, study.case.kind, link));
    const { study: document } = takenOver({ basis: link.basis, fresh, own: study.case });
    const links = study.links?.map((each) => (each === link ? { ...link, basis: fresh } : each));
    const message = msg('Brought the changes of the data "{data}" into the study "{name}".', {
      data: dataset.name,
      name: study.name,
    });
    await audit(tx, actor, { action: 'takeOverData', message });
    return replaceCase(tx, study, document, links);
  });
}
