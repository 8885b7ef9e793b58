import { partOf } from '@chainplan/cycle';
import { inEachLanguage, msg, quote } from '@chainplan/tables';
import { stepInCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { asTerm } from '../../core/cycles/terms.js';
import { raise } from '../../core/exceptions/raise.js';
import { moneyOf } from '../../core/plans/plans.js';
import type { Cycle, SharedMarket } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { Checks } from '../../platform/refusals/checks.js';
import { found, notNow } from '../../platform/refusals/refusal.js';
import { tradesNothing } from './carriage.js';
import { CHANGED, requireOpenDefinition, reviseDefinition } from './revise.js';
import { type ChangesFor, marketChanges } from './term-changes.js';
import type { SharedMarketInput } from './types.js';

export async function findMarket({ reader }: Actor, id: string): Promise<SharedMarket> {
  return found(await reader.sharedMarket.findFirst({ where: { id } }));
}

/** Replaces the caller's shared market of the same customer and item, if it has one. */
export function shareMarket(actor: Actor, cycleId: string, revision: number, input: SharedMarketInput): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    requireOpenDefinition(change, revision);
    const { tx, members, me } = change;
    if (me.isCarrier) throw notNow(tradesNothing(me));
    const { item, unmet, shortageCost } = input;
    const shares = input.shares.map(({ member, share }) => ({ member, share }));
    const checks = new Checks();
    const customer = checks.name(input.customer, ['input', 'customer']);
    checks.quantity(shortageCost, ['input', 'shortageCost']);
    const known = await tx.termItems.count({ where: { cycleId, id: item } });
    checks.that(known, ['input', 'item'], msg("{item} is not one of the chain's items.", { item: quote(item) }));
    shares.forEach(({ member, share }, i) => {
      const once =
        members.some(({ code }) => code === member) && shares.findIndex((other) => other.member === member) === i;
      checks.that(once, ['input', 'shares', i, 'member'], msg("Give members' codes, each once."));
      const carrier = members.find(({ code, isCarrier }) => isCarrier && code === member);
      if (carrier) checks.that(false, ['input', 'shares', i, 'member'], tradesNothing(carrier));
      checks.that(
        share > 0 && share <= 1e9,
        ['input', 'shares', i, 'share'],
        msg('It must be more than 0, and at most a billion.'),
      );
    });
    checks.that(
      shares.length > 1 && shares.some(({ member }) => member === me.code),
      ['input', 'shares'],
      msg('Name your own company, and at least one other.'),
    );
    checks.done();

    const data = {
      cycleId,
      customer,
      item,
      unmet,
      shortageCost,
      shares,
      seenBy: shares.map(({ member }) => change.memberWith(member).companyId),
    };
    const existing = await tx.sharedMarket.findFirst({
      where: { cycleId, customer, item, seenBy: { has: me.companyId } },
    });
    const saved = await (existing
      ? tx.sharedMarket.update({ where: { id: existing.id }, data })
      : tx.sharedMarket.create({ data }));
    const changesFor = marketChanges(change.cycle, existing ? [existing] : [], [saved]);
    await reviseDefinition(change, 'editDefinition', CHANGED, { changesFor });
  });
}

export async function unshareMarket(actor: Actor, id: string, revision: number): Promise<Cycle> {
  return stepInCycle(actor, (await findMarket(actor, id)).cycleId, async (change) => {
    requireOpenDefinition(change, revision);
    const market = await change.tx.sharedMarket.findUniqueOrThrow({ where: { id } });
    await dissolve(change, market);
    await reviseDefinition(change, 'editDefinition', CHANGED, {
      changesFor: marketChanges(change.cycle, [market], []),
    });
  });
}

/** A market that is left with one member is that member's own again. */
export async function dropFromMarkets(change: Change, companyId: string, code: string): Promise<ChangesFor> {
  const { tx, cycle } = change;
  const before = await tx.sharedMarket.findMany({ where: { cycleId: cycle.id, seenBy: { has: companyId } } });
  for (const market of before) {
    const where = { id: market.id };
    const data = {
      seenBy: market.seenBy.filter((id) => id !== companyId),
      shares: asTerm(market).shares.filter(({ member }) => member !== code),
    };
    await (data.shares.length > 1
      ? tx.sharedMarket.update({ where, data })
      : dissolve(change, { ...market, seenBy: data.seenBy }));
  }
  const after = await tx.sharedMarket.findMany({ where: { id: { in: before.map(({ id }) => id) } } });
  return marketChanges(cycle, before, after);
}

/** The market's terms and its open backorders go with it, so each member is handed its part as an exception to act on. */
async function dissolve(change: Change, market: SharedMarket): Promise<void> {
  await change.tx.sharedMarket.delete({ where: { id: market.id } });
  const exceptions = change.members
    .filter(({ companyId }) => market.seenBy.includes(companyId))
    .map(({ companyId, code }) => {
      const open = market.backlog * partOf(asTerm(market), code);
      const name = `${market.customer}, ${market.item}`;
      const message = msg(
        "The market {name} is no longer shared. Enter its terms in your own Markets table, with {amount} of open backorders in the chain's unit.",
        { name, amount: inEachLanguage((language) => open.toLocaleString(language)) },
      );
      return {
        companyId,
        kind: 'DEVIATION' as const,
        subject: market.id,
        value: moneyOf(open * market.shortageCost),
        message,
      };
    });
  if (market.backlog > 0) await raise(change, exceptions);
}
