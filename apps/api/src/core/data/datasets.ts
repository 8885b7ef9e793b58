import { CALENDARS, checkCompanyData, type CompanyTableName, companyTables, text } from '@chainplan/tables';
import type { Chain, Dataset } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import { checked } from '../../platform/refusals/checks.js';
import { badInput, found, notNow, requireRevision } from '../../platform/refusals/refusal.js';
import { audit } from '../audit/audit.js';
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
  return actor.app.db.$transaction(async (tx) => change(tx, await lockDataset(tx, id)));
}

/** An alternative: empty, or a copy of any of the company's datasets, also one from another chain. */
export async function createDataset(
  actor: Actor,
  chainId: string,
  given: string,
  copyOf?: string | null,
  amend?: (tx: Transaction, copy: Dataset) => Promise<void>,
): Promise<Dataset> {
  const chain = found(await actor.reader.chain.findFirst({ where: { id: chainId } }));
  const name = checked((checks) => checks.name(given, ['name']));
  if (copyOf) await findDataset(actor, copyOf);
  return actor.app.db.$transaction(async (tx) => {
    const key = { chainId, companyId: actor.company.id };
    if ((await tx.dataset.count({ where: key })) >= MOST_ALTERNATIVES) {
      throw notNow(
        text(
          `You have ${MOST_ALTERNATIVES} alternatives in this chain. Delete one first.`,
          `Tiene ${MOST_ALTERNATIVES} alternativas en esta cadena. Elimine una primero.`,
        ),
      );
    }
    const dataset = await tx.dataset.create({ data: { ...key, name } });
    if (copyOf) {
      if ((await lockDataset(tx, copyOf)).chain.periodUnit !== chain.periodUnit) {
        throw badInput({
          path: ['copyOf'],
          message: text(
            'One chain plans in weeks, and the other in months.',
            'Una cadena planea por semanas y la otra por meses.',
          ),
        });
      }
      await companyStore.copy(tx, copyOf, dataset.id);
      await amend?.(tx, dataset);
    }
    await audit(tx, actor, {
      action: 'createDataset',
      message: text(`Created the data "${name}".`, `Creó los datos "${name}".`),
    });
    return dataset;
  });
}

export function renameDataset(actor: Actor, id: string, given: string): Promise<Dataset> {
  const name = checked((checks) => checks.name(given, ['name']));
  return changeDataset(actor, id, async (tx, { name: old }) => {
    await audit(tx, actor, {
      action: 'renameDataset',
      message: text(`Renamed the data "${old}" to "${name}".`, `Renombró los datos "${old}" como "${name}".`),
    });
    return tx.dataset.update({ where: { id }, data: { name } });
  });
}

export function deleteDataset(actor: Actor, id: string): Promise<boolean> {
  return changeDataset(actor, id, async (tx, { name, chainId, companyId }) => {
    await tx.$executeRaw`SELECT FROM "Company" WHERE id = ${companyId} FOR NO KEY UPDATE`;
    if ((await tx.dataset.count({ where: { chainId, companyId } })) === 1) {
      throw notNow(
        text(
          'This is your only data in the chain, and carries your stock from cycle to cycle.',
          'Son sus únicos datos en la cadena, y llevan su inventario de un ciclo a otro.',
        ),
      );
    }
    await tx.dataset.delete({ where: { id } });
    await audit(tx, actor, {
      action: 'deleteDataset',
      message: text(`Deleted the data "${name}".`, `Eliminó los datos "${name}".`),
    });
    return true;
  });
}

export function dataRules({ periodUnit }: Chain): Rules<string> {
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
  const writes = planEdit<CompanyTableName>(await companyStore.read(tx, id), changes, dataRules(chain));
  for (const { table, rows, removedKeys } of writes) await companyStore.write(tx, id, table, rows, removedKeys);
  const { en, es } = describeWrites<CompanyTableName>(writes, companyTables);
  await audit(tx, actor, {
    action: 'editData',
    message: text(`Changed rows of "${name}": ${en}.`, `Cambió filas de "${name}": ${es}.`),
  });
  return tx.dataset.update({ where: { id }, data: { revision: { increment: 1 } } });
}
