import { append, groupBy, hasSome, Lookup, obtain, type Some } from '@chainplan/lists';
import { tidy } from '@chainplan/planning';
import { CALENDARS, type CompanyData, keyOf, msg, quote, type Text } from '@chainplan/tables';
import { type Dates, type DocumentLine, plain } from '@chainplan/ubl';
import { lockDataset, writeData } from '../../core/data/datasets.js';
import { companyStore } from '../../core/tables/store.js';
import type { Participant } from '../../generated/client.js';
import { badInput, found } from '../../platform/refusals/refusal.js';
import { datesOf, daysIn } from './dates.js';
import { type Target, targetsIn } from './forecast-targets.js';
import { ItemNames, readQuantity } from './items.js';
import { identify, membersIn, nameOf } from './parties.js';
import { badDocument, type Intake, type Receiving } from './receiving.js';

interface Entry {
  line: DocumentLine;
  dates: Dates;
  quantity: number;
}

/** For each series, the lines that fall in each period. */
type EntriesByTarget = Map<Target, Map<string, Some<Entry>>>;

/** A forecast becomes its seller's demand, or its forecast of sales to a partner. It sets only the periods that it names. */
export async function receiveForecast(receiving: Receiving): Promise<Intake> {
  const { tx, me } = receiving.change;
  const { seller, buyer } = membersIn(receiving);
  if (seller !== me)
    throw badDocument(
      msg('This forecasts what you buy, which your plan works out from your demand. Only its seller can apply it.'),
    );
  const dataset = await lockDataset(tx, await datasetIdOf(receiving));
  const data = await companyStore.read(tx, dataset.id);
  const { targets, ...whose } = buyerOf(receiving, data, buyer);
  return {
    ...whose,
    async apply() {
      const figures = figuresOf(receiving, targets);
      receiving.done();
      const rows = [...figures].map(([target, entries]) => ({
        table: target.table,
        row: { ...target.row, [target.field]: seriesWith(receiving, target, entries) },
      }));
      const changes = [...groupBy(rows, ({ table }) => table)].map(([table, ofTable]) => ({
        table,
        upsert: ofTable.map(({ row }) => row),
        remove: [],
        replace: false,
      }));
      await writeData(tx, receiving.actor, dataset, changes);
      if (me.approvedPlanId)
        receiving.warn(
          undefined,
          msg('This cycle plans with the data that you approved, so these figures count from your next plan.'),
        );
    },
  };
}

async function datasetIdOf({ change: { tx, cycle, me }, datasetId }: Receiving): Promise<string> {
  const own = await tx.dataset.findMany({ where: { chainId: cycle.chainId, companyId: me.companyId } });
  if (datasetId) return found(own.find(({ id }) => id === datasetId)).id;
  if (hasSome(own) && own.length === 1) return own[0].id;
  throw badInput({
    path: ['datasetId'],
    message: msg('You have several alternatives of your data. Say which one the forecast is for.'),
  });
}

function buyerOf(
  receiving: Receiving,
  data: CompanyData,
  member?: Participant,
): Omit<Intake, 'apply'> & { targets: Target[] } {
  const {
    terms,
    document: { buyer },
    change: { me },
  } = receiving;
  const { lanes, demands } = targetsIn(terms, me.code, data);
  if (!buyer) return { issuer: me.code, party: null, targets: [...lanes, ...demands] };
  const toMember = lanes.filter((target) => target.buyer === member?.code);
  if (member && toMember.length > 0) return { issuer: member.code, party: member.name, targets: toMember };
  const customers = [...new Set(demands.map((target) => target.buyer))].map((code) => ({ code, name: code }));
  const customer = identify(buyer, customers)?.code;
  if (customer)
    return { issuer: customer, party: customer, targets: demands.filter((target) => target.buyer === customer) };
  throw badDocument(
    msg('The buyer {buyer} is neither a partner that you sell to nor a customer in your data.', {
      buyer: quote(nameOf(buyer)),
    }),
  );
}

function figuresOf(receiving: Receiving, targets: readonly Target[]): EntriesByTarget {
  const names = new ItemNames(receiving.terms, receiving.change.me.code, 'seller');
  const byItem = new Lookup(groupBy(targets, ({ item }) => plain(item)));
  const figures: EntriesByTarget = new Map();
  for (const line of receiving.document.lines) {
    const [target, period] = [targetOf(receiving, line, names.read(line.item), byItem), periodOf(receiving, line)];
    const quantity = target && readQuantity(receiving, line, target);
    if (!target || !line.dates || !period || quantity === undefined) continue;
    const entry = { line, dates: line.dates, quantity };
    const entries = obtain(figures, target, () => new Map());
    const twin = entries.get(period)?.find((other) => overlap(entry, other));
    if (twin) receiving.fault(line, msg('It forecasts days that line {id} has too.', { id: quote(twin.line.id) }));
    else append(entries, period, entry);
  }
  return figures;
}

/** The parts of a forecast, such as BASE and PROMOTIONAL, add up. A total beside them would count twice. */
function overlap(one: Entry, other: Entry): boolean {
  const kinds = [one, other].map(({ line: { code = 'TOTAL' } }) => code.toUpperCase());
  const parts = kinds[0] !== kinds[1] && kinds.every((kind) => ['BASE', 'PROMOTIONAL', 'SEASONAL'].includes(kind));
  return !parts && one.dates.start <= other.dates.end && other.dates.start <= one.dates.end;
}

function targetOf(
  receiving: Receiving,
  line: DocumentLine,
  codes: string[],
  byItem: Lookup<string, Target[]>,
): Target | undefined {
  if (codes.length === 0) return receiving.fault(line, msg('It has no item code.'));
  const code = codes.find((each) => byItem.has(each));
  if (!code)
    return receiving.fault(line, msg('You do not sell the item {codes} to this buyer.', { codes: quote(codes[0]) }));
  const atSite = (given?: string, site?: string): boolean => !given || !site || given === plain(site);
  const atSites = byItem
    .of(code)
    .filter(
      ({ from, to, scenario }) =>
        atSite(line.from, from) && atSite(line.to, to) && line.scenario === (scenario && plain(scenario)),
    );
  const byMode = atSites.filter(({ mode }) => line.mode === (mode && plain(mode)));
  // A line without a mode is for the lane without one. Where no lane has one, the line's is a remark.
  const mustFit = line.mode ? atSites.some(({ mode }) => mode) : byMode.length > 0;
  const targets = mustFit ? byMode : atSites;
  if (targets.length === 1) return targets[0];
  if (new Set(targets.map(({ buyer, from, to }) => keyOf(buyer, from, to))).size === 1)
    return receiving.fault(
      line,
      msg('You ship {code} there by several modes. Name one as the property Mode.', { code: quote(code) }),
    );
  const given = [line.from, line.to, line.mode, line.scenario].flatMap((each) => (each ? quote(each) : [])).join(', ');
  return receiving.fault(
    line,
    targets.length === 0
      ? msg('You have no lane or scenario {given} for {code}.', { given, code: quote(code) })
      : msg(
          'You sell {code} to several buyers or on several lanes. Name the buyer, and the sites as the properties From and To.',
          { code: quote(code) },
        ),
  );
}

function periodOf(receiving: Receiving, line: DocumentLine): string | undefined {
  if (!line.dates) return receiving.fault(line, msg('It has no period.'));
  const [first, last] = [receiving.periodOf(line.dates.start), receiving.periodOf(line.dates.end)];
  const calendar = CALENDARS[receiving.change.cycle.chain.periodUnit];
  if (first === last) return calendar.isPeriod(first) ? first : receiving.fault(line, calendar.notAPeriod(first));
  return receiving.fault(
    line,
    msg('It runs from {first} to {last}, and does not say how much falls in each period. Give a line for each.', {
      first,
      last,
    }),
  );
}

function seriesWith(
  receiving: Receiving,
  target: Target,
  entries: Map<string, Entry[]>,
): Record<string, number | null> {
  const { periods } = receiving.terms;
  const { series: old = {}, itemName, unit, buyer, from, to, mode, scenario, overridden } = target;
  const partner = to && `${from} → ${receiving.change.memberWith(buyer).name} (${to})`;
  const subject = `${itemName}${mode ? `, ${mode}` : ''}: ${partner ?? buyer}${scenario ? ` (${scenario})` : ''}`;
  const warn = (cause: Text): void => receiving.warn(undefined, msg('{subject}: {cause}', { subject, cause }));
  if (typeof old === 'number' && old !== 0)
    warn(msg('its one figure for all periods is kept only until {periods}.', { periods: periods.at(-1) }));
  if (overridden)
    warn(msg('every scenario has figures of its own, so no plan uses these. Give each line the property Scenario.'));
  const series = typeof old === 'number' ? Object.fromEntries(periods.map((period) => [period, old])) : { ...old };
  for (const [period, lines] of entries) {
    const spans = new Map(lines.map(({ dates }) => [dates.start, daysIn(dates)]));
    const [covered, all] = [[...spans.values()].reduce((sum, days) => sum + days), daysIn(datesOf(period))];
    if (covered < all)
      warn(
        msg('the lines cover {covered} of the {all} days of {period}, and are taken for the whole period.', {
          covered,
          all,
          period,
        }),
      );
    const after = tidy(lines.reduce((sum, { quantity }) => sum + quantity, 0));
    const before = typeof old === 'number' ? old : (old[period] ?? null);
    receiving.effects.push({
      kind: partner ? 'FORECAST' : 'DEMAND',
      subject,
      order: null,
      period,
      unit,
      before,
      after,
    });
    series[period] = after;
  }
  return series;
}
