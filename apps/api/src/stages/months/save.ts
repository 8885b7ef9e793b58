import {
  totalOfAccount,
  localPart,
  ownerOf,
  plannedPosition,
  profitInFirst,
  type Snapshot,
  viewsOf,
} from '@chainplan/cycle';
import { at, zip } from '@chainplan/lists';
import { type Cents, type Evaluation, type Reached, reachedCapacities, sumCents } from '@chainplan/planning';
import { keyOf } from '@chainplan/tables';
import type { Change } from '../../core/cycles/change.js';
import { notify } from '../../core/notifications/notify.js';
import type { Deal } from '../../core/solves/deal.js';
import { advancesAfter, openAdvances } from './advances.js';
import { committedOf } from './bands.js';
import { type Agreed, inForce, levelBefore, type Offer, type OwnLevel } from './records.js';
import type { SolvedMonths } from './solve.js';
import { raiseWidenings } from './widenings.js';

/** A smaller difference from what the months count on is not worth offering. */
const WORTH_OFFERING = 0.005;

/** Writes the record and each member's view. The members are in the order of the snapshot's companies. */
export async function saveMonths(
  change: Change,
  solveId: string,
  snapshot: Snapshot,
  solved: SolvedMonths,
  deal: Deal & { baseline: Evaluation },
): Promise<void> {
  const { tx, cycle, members } = change;
  const { input, made, revaluation, following } = solved;
  const { standing, renewal } = input;
  const proposed = made && renewal && { steering: made.steering, usable: made.usable, ...renewal.stamp };
  const latest = proposed ?? standing;
  const last = await levelBefore(tx, cycle);
  const before = members.map(({ companyId }) => last?.views.find((view) => view.companyId === companyId));
  // After more time, members keep the offers that they have taken meanwhile.
  const replaced = await tx.monthlyView.findMany({ where: { cycleId: cycle.id } });
  const open = await openAdvances(change);
  const balances = zip(members, deal.companies).map(([{ code, companyId }, { share }]) => ({
    share,
    revalued: revaluation?.amounts.get(code) ?? 0n,
    advancedBefore: open.get(companyId) ?? 0n,
  }));
  const firmProfit = (plan: Evaluation): Cents =>
    sumCents([...viewsOf(snapshot, plan).values()].map((view) => profitInFirst(view, cycle.firmPeriods)));
  const firmGain = firmProfit(deal.joint) + sumCents(deal.carried) - firmProfit(deal.baseline);
  const left = [...open].filter(([companyId]) => !change.everyone.includes(companyId));
  const together = advancesAfter(firmGain, balances, left, !!latest);
  const unshared = balances.map((balance) => ({ ...balance, share: 0 }));
  const apart = advancesAfter(0n, unshared, left, !!latest);
  const alone = latest && plannedPosition(snapshot, revaluation?.alone ?? deal.baseline);
  const offersTo = offersOf(snapshot, deal.joint, latest?.usable);

  const views = zip(members, before).map(([{ code, companyId }, own], i) => {
    const missing = [renewal?.warnings[code] ?? []].flat();
    const view: OwnLevel = {
      standing: standing && own && inForce(own.view, last?.agreed),
      proposed: proposed && {
        ...{ madeIn: cycle.number, madeAt: proposed.madeAt, months: proposed.steering.months },
        lines: made.years.get(code) ?? [],
        expectedGain: made.expectedGain,
        warnings: [...solved.caveats, ...missing],
      },
      committed: committedOf(snapshot, solved.bands, code),
      accounts: { BASELINE: at(apart.accounts, i), PROPOSAL: at(together.accounts, i) },
      warnings: proposed ? [] : [...solved.failure, ...missing],
    };
    const earlier = replaced.find((each) => each.companyId === companyId) ?? own;
    return { companyId, view, offers: latest ? offersTo(code, earlier?.offers) : [] };
  });
  const former = left.length > 0 ? { BASELINE: apart.former, PROPOSAL: together.former } : undefined;
  const record = { standing, proposed, alone, following, former };
  await tx.monthlyLevel.deleteMany({ where: { cycleId: cycle.id } });
  await tx.exception.deleteMany({ where: { cycleId: cycle.id, kind: 'BAND' } });
  await tx.monthlyLevel.create({ data: { solveId, cycleId: cycle.id, record, views: { create: views } } });
  await raiseWidenings(change, snapshot, solved.widenings);
  for (const { code, companyId } of members) {
    const warning = renewal?.warnings[code];
    if (warning && replaced.length === 0) await notify(change, [companyId], warning, { screen: 'months' });
  }
}

/** What a plan's firm periods carry forward for each member, with its account if the cycle has a monthly level. */
export async function withAccounts(
  { tx, cycle, members }: Change,
  agreed: Agreed,
  carried?: Cents[],
): Promise<Cents[] | undefined> {
  const views = await tx.monthlyView.findMany({ where: { cycleId: cycle.id } });
  if (views.length === 0) return carried;
  return members.map(({ companyId }, i) => {
    const account = views.find((view) => view.companyId === companyId)?.view.accounts[agreed];
    return (carried?.[i] ?? 0n) + (account ? totalOfAccount(account) : 0n);
  });
}

/** A resource that was not full this time keeps its earlier offer. */
function offersOf(
  { chainCase }: Snapshot,
  { plan }: Evaluation,
  usable: readonly Reached[] = [],
): (code: string, earlier?: Offer[]) => Offer[] {
  const byResource = (rows: readonly Reached[]): Map<string, number> =>
    new Map(rows.map(({ site, resource, share }) => [keyOf(site, resource), share]));
  const [counts, reaches] = [byResource(usable), byResource(reachedCapacities(chainCase, plan))];
  return (code, earlier = []) =>
    chainCase.resources.flatMap(({ site: id, id: resource }) => {
      if (ownerOf(id) !== code) return [];
      const site = localPart(id);
      const old = earlier.find((each) => each.site === site && each.resource === resource);
      const taken = old?.taken ?? null;
      const counted = counts.get(keyOf(id, resource)) ?? 1;
      const reached = reaches.get(keyOf(id, resource)) ?? old?.reached ?? counted;
      return taken !== null || Math.abs(reached - counted) > WORTH_OFFERING
        ? { site, resource, counted, reached, taken }
        : [];
    });
}
