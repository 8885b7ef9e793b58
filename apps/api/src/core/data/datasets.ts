import { CALENDARS, checkCompanyData, type CompanyTableName, companyTables, msg } from '@chainplan/tables';
import type { Chain, Dataset } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import { announce } from '../../platform/database/events.js';
import { checked } from '../../platform/refusals/checks.js';
import { badInput, found, notNow, requireRevision } from '../../platform/refusals/refusal.js';
import { audit } from '../audit/audit.js';
import { once } from '../cycles/named-steps.js';
import { changedValues } from '../tables/changed-values.js';
import { type Alongside, describeWrites, planEdit, type Rules, type TableChange } from '../tables/edit.js';
import { companyStore } from '../tables/store.js';

const MOST_ALTERNATIVES = 20;

export async function findDataset({ reader }: Actor, id: string): Promise<Dataset> {
  return found(await reader.dataset.findFirst({ where: { id } }));
}

/** Until the transaction ends, nobody else changes the dataset's rows. */
export async function lockDataset(tx: Transaction, id: string): Promise<Dataset & { chain: Chain }> {
  await tx.$executeRaw`SELECT FROM "Dataset" WHERE id = ${id} FOR NO KEY UPDATE`;
  return found(await tx.dataset.findUnique({ where: { id }, include: { chain: true } }));
}

async function changeDataset<Result>(
  actor: Actor,
  id: string,
  change: (tx: Transaction, dataset: Dataset & { chain: Chain }) => Promise<Result>,
): Promise<Result> {
  await findDataset(actor, id);
  return actor.app.db.$transaction(async (tx) => {
    const dataset = await lockDataset(tx, id);
    // A colleague may be about to approve a plan that this outdates.
    if (
      await tx.plan.count({
        where: { cycle: { chainId: dataset.chainId }, datasetId: id, datasetRevision: dataset.revision },
      })
    )
      await announce(tx, `company:${actor.company.id}`);
    return change(tx, dataset);
  });
}

interface NewDataset {
  chainId: string;
  name: string;
  copyOf?: string | null;
  requestId?: string | null;
}

/** What is written into a copy as it is made. `given` tells one request for it from another. */
interface Amendment {
  given: unknown;
  write: (tx: Transaction, copy: Dataset, original: Dataset) => Promise<void>;
}

/** An alternative: empty, or a copy of any of the company's datasets, also one from another chain. */
export async function createDataset(
  actor: Actor,
  { chainId, name: given, copyOf, requestId }: NewDataset,
  amendment?: Amendment,
): Promise<Dataset> {
  const chain = found(await actor.reader.chain.findFirst({ where: { id: chainId } }));
  const name = checked((checks) => checks.name(given, ['name']));
  if (copyOf) await findDataset(actor, copyOf);
  const key = { chainId, companyId: actor.company.id };
  return actor.app.db.$transaction(async (tx) => {
    const original = copyOf ? await lockDataset(tx, copyOf) : undefined;
    await tx.$executeRaw`SELECT FROM "Company" WHERE id = ${key.companyId} FOR NO KEY UPDATE`;
    const [id] = await once(
      tx,
      actor,
      requestId,
      ['createDataset', chainId, name, copyOf, amendment?.given],
      async () => {
        if ((await tx.dataset.count({ where: key })) >= MOST_ALTERNATIVES) {
          throw notNow(
            msg('You have {mostAlternatives} alternatives in this chain. Delete one first.', {
              mostAlternatives: MOST_ALTERNATIVES,
            }),
          );
        }
        if (original && original.chain.periodUnit !== chain.periodUnit)
          throw badInput({ path: ['copyOf'], message: msg('The two chains plan in periods of different lengths.') });
        const dataset = await tx.dataset.create({ data: { ...key, name, needs: original?.needs } });
        if (original) {
          await companyStore.copy(tx, original.id, dataset.id);
          await amendment?.write(tx, dataset, original);
        }
        await audit(tx, actor, { action: 'createDataset', message: msg('Created the data "{name}".', { name }) });
        return [dataset.id];
      },
    );
    return found(await tx.dataset.findUnique({ where: { id: found(id) } }));
  });
}

export function renameDataset(actor: Actor, id: string, given: string): Promise<Dataset> {
  const name = checked((checks) => checks.name(given, ['name']));
  return changeDataset(actor, id, async (tx, { name: old }) => {
    await audit(tx, actor, {
      action: 'renameDataset',
      message: msg('Renamed the data "{old}" to "{name}".', { old, name }),
    });
    return tx.dataset.update({ where: { id }, data: { name } });
  });
}

export function deleteDataset(actor: Actor, id: string): Promise<boolean> {
  return changeDataset(actor, id, async (tx, { name, chainId, companyId }) => {
    await tx.$executeRaw`SELECT FROM "Company" WHERE id = ${companyId} FOR NO KEY UPDATE`;
    if ((await tx.dataset.count({ where: { chainId, companyId } })) === 1) {
      throw notNow(msg('This is your only data in the chain, and carries your stock from cycle to cycle.'));
    }
    await tx.dataset.delete({ where: { id } });
    await audit(tx, actor, {
      action: 'deleteDataset',
      message: msg('Deleted the data "{name}".', { name }),
    });
    return true;
  });
}

export function dataRules({ periodUnit }: Pick<Chain, 'periodUnit'>): Rules<string> {
  return { tables: companyTables, check: (data) => checkCompanyData(data, CALENDARS[periodUnit]) };
}

/** Data can be edited at any stage, because solves read frozen copies. */
export function editData(
  actor: Actor,
  id: string,
  revision: number,
  changes: TableChange<CompanyTableName>[],
  alongside?: Alongside,
): Promise<Dataset> {
  return changeDataset(actor, id, async (tx, dataset) => {
    requireRevision(revision, dataset.revision);
    const written = await writeData(tx, actor, dataset, changes);
    await alongside?.(tx);
    return written;
  });
}

/** The dataset must be locked. */
export async function writeData(
  tx: Transaction,
  actor: Actor,
  { id, name, chain }: Dataset & { chain: Chain },
  changes: TableChange<CompanyTableName>[],
): Promise<Dataset> {
  const present = await companyStore.read(tx, id);
  const writes = planEdit<CompanyTableName>(present, changes, dataRules(chain));
  for (const { table, rows, removedKeys } of writes) await companyStore.write(tx, id, table, rows, removedKeys);
  const rows = describeWrites<CompanyTableName>(writes, companyTables);
  await audit(tx, actor, {
    action: 'editData',
    message: msg('Changed rows of "{name}": {rows}.', { name, rows }),
    changesFor: () => changedValues<CompanyTableName>(present, writes, companyTables),
  });
  return tx.dataset.update({ where: { id }, data: { revision: { increment: 1 } } });
}
