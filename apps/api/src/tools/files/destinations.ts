import { at } from '@chainplan/lists';
import { salesTable } from '@chainplan/sheets';
import {
  type AnyRow,
  type CompanyTableName,
  companyTables,
  type DefinitionTableName,
  definitionTables,
  msg,
  type Tables,
  type Text,
  type Calendar,
} from '@chainplan/tables';
import { participantOf, WHOLE_CYCLE, type WholeCycle } from '../../core/cycles/change.js';
import { calendarOf, periodsOf } from '../../core/cycles/horizon.js';
import { dataRules, editData, findDataset } from '../../core/data/datasets.js';
import { type Alongside, planEdit, type TableChange } from '../../core/tables/edit.js';
import { companyStore, definitionStore } from '../../core/tables/store.js';
import type { TableSet } from '../../generated/enums.js';
import type { Actor } from '../../platform/app/actor.js';
import type { ROLES_WITH } from '../../platform/graphql/permissions.js';
import { found, notNow } from '../../platform/refusals/refusal.js';
import { editDefinition } from '../../stages/definition/definition.js';
import { isParty } from '../../stages/definition/term-changes.js';
import { editSales, SALES_RULES, salesRevision, storedSales } from '../sales/sales.js';

export type TableRows = Record<string, AnyRow[]>;

/** A set of tables that files go into and come out of, as one company sees it. */
export interface Destination {
  title: Text;
  revision: number;
  /** The features that the company has asked for. */
  needs?: readonly string[];
  /** If not all: the tables that an export has even when they are empty. */
  offered?: readonly string[];
  /** For tables with series: the periods being planned, and the codes of this member and of a partner. */
  cycle?: { grain: Calendar['grain']; horizon: string[]; own: string; partner: string };
  /** With `near`, rows that have nothing to do with those may be missing. */
  stored: (near?: TableRows) => Promise<TableRows>;
  mayEdit?: (table: string, row: AnyRow) => boolean;
  /** Throws what saving would throw. */
  check: (stored: TableRows, changes: TableChange[]) => unknown;
  save: (changes: TableChange[], alongside: Alongside) => Promise<unknown>;
}

export const TABLE_SETS: Record<
  TableSet,
  { tables: Tables; edit: keyof typeof ROLES_WITH; open: (actor: Actor, id: string) => Promise<Destination> }
> = {
  DATA: { tables: companyTables, edit: 'data:edit', open: openData },
  DEFINITION: { tables: definitionTables, edit: 'definition:edit', open: openDefinition },
  SALES: { tables: { sales: salesTable }, edit: 'data:edit', open: openSales },
};

async function findCycleOfTables(
  { reader, company }: Actor,
  where: { id: string } | { chainId: string },
): Promise<WholeCycle & Required<Pick<Destination, 'cycle'>>> {
  const whole = found(await reader.cycle.findFirst({ where, orderBy: { number: 'desc' }, include: WHOLE_CYCLE }));
  const own = participantOf(whole, company.id).code;
  const partner = whole.participants.find(({ code }) => code !== own)?.code ?? 'B';
  const { grain } = calendarOf(whole);
  return {
    ...whole,
    cycle: { grain, horizon: periodsOf(whole), own, partner } as const,
  };
}

/** A carrier and its shippers need not ask for it. */
async function withTransport({ reader }: Actor, cycleId: string, needs: string[]): Promise<string[]> {
  const isNeeded = needs.includes('carry') || (await reader.termCarriage.count({ where: { cycleId } })) > 0;
  return isNeeded ? [...needs, 'transport'] : needs;
}

async function openData(actor: Actor, id: string): Promise<Destination> {
  const { name, chainId, chainName, revision, needs } = await findDataset(actor, id);
  const stored = (): Promise<TableRows> => companyStore.read(actor.reader, id);
  if (!(await actor.reader.chain.count({ where: { id: chainId } }))) {
    const title = msg('{name} - {name2}', { name: chainName, name2: name });
    return { title, revision, needs, stored, check: refuseKept, save: refuseKept };
  }
  const { id: cycleId, chain, cycle, participants } = await findCycleOfTables(actor, { chainId });
  return {
    title: msg('{name} - {name2}', { name: chain.name, name2: name }),
    revision,
    needs: await withTransport(actor, cycleId, needs),
    offered: participantOf({ participants }, actor.company.id).isCarrier ? ['routes', 'fleets'] : undefined,
    cycle,
    stored,
    check: (stored, changes) => planEdit<string>(stored, changes, dataRules(chain)),
    save: (changes, alongside) => editData(actor, id, revision, changes as TableChange<CompanyTableName>[], alongside),
  };
}

function refuseKept(): never {
  throw notNow(msg('Your company is no longer in the chain of this data. Export it, and import it into another.'));
}

const ONLY_A_TRIAL = new Error('This change is rolled back.');

async function openDefinition(actor: Actor, id: string): Promise<Destination> {
  const { chain, cycle, revision, participants } = await findCycleOfTables(actor, { id });
  const datasets = await actor.reader.dataset.findMany({ where: { chainId: chain.id } });
  const me = participantOf({ participants }, actor.company.id);
  const save: Destination['save'] = (changes, alongside) =>
    editDefinition(actor, id, revision, changes as TableChange<DefinitionTableName>[], alongside);
  return {
    title: msg('{name} - definition', { name: chain.name }),
    revision,
    needs: await withTransport(
      actor,
      id,
      datasets.flatMap(({ needs }) => needs),
    ),
    offered: me.isCarrier ? ['carriage'] : undefined,
    cycle,
    stored: () => definitionStore.read(actor.reader, id),
    mayEdit: (table, row) => isParty(me, 'edit', table as DefinitionTableName, row),
    // The rules involve rows that this member does not see, so the edit itself is tried.
    check: (_, changes) =>
      save(changes, () => Promise.reject(ONLY_A_TRIAL)).catch(
        (error: unknown) => error === ONLY_A_TRIAL || Promise.reject(error),
      ),
    save,
  };
}

async function openSales(actor: Actor): Promise<Destination> {
  const revision = await salesRevision(actor);
  return {
    title: salesTable.label,
    revision,
    stored: async (near) => ({ sales: await storedSales(actor.reader, actor.company.id, near?.['sales']) }),
    check: (stored, changes) => planEdit<string>(stored, changes, SALES_RULES),
    save: (changes, alongside) => editSales(actor, revision, at(changes, 0), alongside),
  };
}
