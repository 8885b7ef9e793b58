import type { PlanView } from '@chainplan/cycle';
import { type Band, type HorizonForecast, overridden } from '@chainplan/forecasting';
import { at, hasSome } from '@chainplan/lists';
import { keyOf, LARGEST_NUMBER, msg, nameKey, quote, type Text } from '@chainplan/tables';
import { changeCycle } from '../../core/cycles/change-cycle.js';
import type { ForecastRun, ForecastSeries } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { type Page, type PageArgs, pageThrough } from '../../platform/graphql/paging.js';
import { checked } from '../../platform/refusals/checks.js';
import { found, type InputProblem, Refusal } from '../../platform/refusals/refusal.js';
import { findRun, lockRun, requireUnclosed } from './runs.js';
import type { OverrideInput } from './types.js';

type Stored = Omit<ForecastSeries, 'history'>;

/** The band is the one around the planner's overrides. */
export interface Series extends Band {
  item: string;
  customer: string | null;
  method: Text;
  notes: Text[];
  events: HorizonForecast['events'];
  statistical: number[];
  overrides: (number | null)[];
  actuals: (number | null)[];
}

export function asSeries(stored: Stored, { periods }: ForecastRun): Series {
  const byPeriod = stored.overrides;
  const overrides = periods.map((period) => byPeriod[period] ?? null);
  return {
    ...overridden(stored, overrides),
    item: stored.item,
    customer: stored.customer || null,
    method: stored.method,
    notes: stored.notes,
    events: stored.events,
    statistical: stored.forecast,
    overrides,
    actuals: stored.actuals,
  };
}

/** Where the history has no actual yet, what the cycle recorded stands in. */
export async function readSeries(actor: Actor, cycleId: string, args: PageArgs): Promise<Page<Series>> {
  const { reader } = actor;
  const run = await findRun(actor, cycleId);
  const where = { runId: run?.id ?? '' };
  const orderBy = [{ item: 'asc' }, { customer: 'asc' }] as const;
  const keys = await reader.forecastSeries.findMany({
    where,
    orderBy: [...orderBy],
    select: { item: true, customer: true },
  });
  const { nodes, pageInfo } = await pageThrough(args, keys, ({ item, customer }) => keyOf(item, customer));
  if (!run || !hasSome(nodes)) return { nodes: [], pageInfo };
  const rows = await reader.forecastSeries.findMany({
    where,
    orderBy: [...orderBy],
    omit: { history: true },
    skip: keys.indexOf(nodes[0]),
    take: nodes.length,
  });
  const result = await reader.memberResult.findFirst({ where: { cycleId } });
  const view = result && result.view;
  const recorded = view ? soldIn(view) : undefined;
  const series = rows.map((row) => {
    const each = asSeries(row, run);
    const sold = recorded?.get(keyOf(row.item, nameKey(row.customer)));
    const actuals = each.actuals.map(
      (actual, t) => actual ?? (view && sold?.[view.periods.indexOf(at(run.periods, t))]) ?? null,
    );
    return { ...each, actuals };
  });
  return { nodes: series, pageInfo };
}

/** By item and customer, where a partner goes by its code and by its name, and no customer means all. */
function soldIn({ lines }: PlanView): Map<string, number[]> {
  const sold = new Map<string, number[]>();
  for (const { kind, item, customer, partner, partnerName, quantities } of lines) {
    if (kind !== 'SALE' && kind !== 'OUTBOUND') continue;
    for (const name of new Set(['', customer ?? '', partner ?? '', partnerName ?? ''].map(nameKey))) {
      const earlier = sold.get(keyOf(item, name));
      sold.set(
        keyOf(item, name),
        quantities.map((quantity, t) => quantity + (earlier?.[t] ?? 0)),
      );
    }
  }
  return sold;
}

export async function readSeriesHistory(
  actor: Actor,
  cycleId: string,
  item: string,
  customer: string,
): Promise<HorizonForecast['history']> {
  const { id: runId } = found(await findRun(actor, cycleId));
  return found(await actor.reader.forecastSeries.findFirst({ where: { runId, item, customer } })).history;
}

/** Each override stands alone, so two planners can work on the same forecast at once. */
export function overrideForecast(
  actor: Actor,
  cycleId: string,
  inputs: readonly OverrideInput[],
): Promise<ForecastRun> {
  return changeCycle(actor, cycleId, async (change) => {
    requireUnclosed(change);
    const { tx } = change;
    const run = await lockRun(change);
    const select = { item: true, customer: true, overrides: true };
    const stored = await tx.forecastSeries.findMany({ where: { runId: run.id }, select });
    const rows = new Map(stored.map((row) => [keyOf(row.item, row.customer), row]));
    const clashes: InputProblem[] = [];
    const changed = checked((checks) =>
      inputs.flatMap(({ item, customer, period, quantity = null, was }, i) => {
        const row = rows.get(keyOf(item, customer ?? ''));
        const name = [item, ...(customer ? [customer] : [])].map(quote).join(', ');
        checks.that(row, ['overrides', i, 'item'], msg('{name} has no forecast.', { name }));
        checks.period(period, run.periods, ['overrides', i, 'period']);
        if (quantity !== null)
          checks.that(
            quantity >= 0 && quantity <= LARGEST_NUMBER,
            ['overrides', i, 'quantity'],
            quantity < 0
              ? msg('{name}, {period}: the override must be 0 or more.', { name, period })
              : msg('{name}, {period}: the override is too large.', { name, period }),
          );
        const present = row?.overrides[period] ?? null;
        if (was !== undefined && present !== was && present !== quantity) {
          const message = msg('{name}, {period}: someone else has changed this override.', { name, period });
          clashes.push({ path: ['overrides', i, 'was'], message });
        }
        if (row) row.overrides = { ...row.overrides, [period]: quantity };
        return row ?? [];
      }),
    );
    if (hasSome(clashes)) throw new Refusal('STALE', clashes[0].message, { problems: clashes });
    await tx.$executeRaw`
      UPDATE "ForecastSeries" AS series SET overrides = jsonb_strip_nulls(given.overrides)
      FROM jsonb_to_recordset(${JSON.stringify([...new Set(changed)])}::jsonb) AS given (item text, customer text, overrides jsonb)
      WHERE (series."runId", series.item, series.customer) = (${run.id}, given.item, given.customer)`;
    await change.audit(
      'overrideForecast',
      msg('Changed overrides of the forecast ({count}).', { count: inputs.length }),
    );
    return tx.forecastRun.update({ where: { id: run.id }, data: { revision: { increment: 1 } } });
  });
}
