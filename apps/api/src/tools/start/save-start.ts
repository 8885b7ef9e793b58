import { describeFinding } from '@chainplan/sheets';
import { inEachLanguage, msg, quote, type Text } from '@chainplan/tables';
import { audit } from '../../core/audit/audit.js';
import { writeData } from '../../core/data/datasets.js';
import type { Actor } from '../../platform/app/actor.js';
import type { Transaction } from '../../platform/database/database.js';
import { manyBadInputs, Refusal } from '../../platform/refusals/refusal.js';
import { checkedChain, foundChain } from '../../stages/chains/create-chain.js';
import { editSales, salesRevision } from '../sales/sales.js';
import { changesOf, readStart, salesOf, type StartReading } from './read-start.js';

/** As in any chain that is started in the app. */
const RULES = { firmPeriods: 1, mostTrials: 20, countsOnRests: true };

const CHANGED = new Refusal('STALE', msg('Something has changed since the preview. Look at it again.'));

function obstaclesIn({ problems, conflicts, proposal }: StartReading): Text[] {
  return [
    ...problems.map((problem) => inEachLanguage((language) => describeFinding(problem, language))),
    ...proposal.gaps.flatMap(({ isRequired, answer, question }) => (isRequired && !answer ? question : [])),
    ...conflicts,
  ];
}

/** The chain, its data and the sales history are saved in one transaction. `revision` is the one that was shown. */
export async function saveStart(actor: Actor, revision: number): Promise<void> {
  const companyId = actor.company.id;
  const reading = await readStart(actor);
  const { start, settings, proposal } = reading;
  if (start.revision !== revision) throw CHANGED;
  const obstacles = obstaclesIn(reading);
  if (obstacles.length > 0) throw manyBadInputs(obstacles.map((message) => ({ path: ['revision'], message })));
  const chain = checkedChain({ ...RULES, ...settings });
  const save = async (tx: Transaction): Promise<void> => {
    const where = { companyId, revision, cycleId: null };
    if ((await tx.start.updateMany({ where, data: { revision: { increment: 1 } } })).count === 0) throw CHANGED;
    const { id: cycleId, chainId } = await foundChain(tx, actor, start.decisions.language, chain);
    const dataset = await tx.dataset.findFirstOrThrow({ where: { chainId, companyId }, include: { chain: true } });
    await writeData(tx, actor, dataset, changesOf(proposal));
    const files = await tx.startFile.findMany({ where: { companyId }, select: { name: true } });
    const names = files.map(({ name }) => quote(name)).join(', ');
    await audit(tx, actor, { action: 'saveStart', message: msg('Imported {names}.', { names }) });
    await tx.startFile.deleteMany({ where: { companyId } });
    await tx.start.update({ where: { companyId }, data: { cycleId } });
  };
  if (proposal.sales.length > 0) await editSales(actor, await salesRevision(actor), salesOf(proposal), save);
  else await actor.app.db.$transaction(save);
}
