import { obtain } from '@chainplan/lists';
import { checkDocument } from '../check-document.js';
import { isRecord } from '../check-tables.js';
import { type AnyRow, keyOf } from '../definition.js';
import type { Problem } from '../problem.js';
import { msg, quote } from '../text.js';
import { type MakeOrBuyCase, makeOrBuyLayout } from './make-or-buy.js';
import { type ProcurementCase, procurementLayout } from './procurement.js';
import { type RiskCase, riskLayout } from './supplier-risk.js';

/** A case from which unsound values have been dropped. */
type Sound<Checked> = {
  [Name in keyof Checked]: Checked[Name] extends (infer Row)[] ? Partial<Row>[] : Checked[Name] | undefined;
};

/** A finer grid is no grid: the solvers' own tolerance is near. */
const FINEST_STEP = 0.0001;

export function checkProcurementCase(document: unknown): ProcurementCase {
  return checkDocument('procurement', procurementLayout, document, (sound: Sound<ProcurementCase>, given) => [
    ...needsRows('items', sound.items),
    ...onePrice(given),
    ...wholeLots(sound),
    ...rateOrPrice(given),
    ...oneBasisAndType(sound, given),
    ...goalsToTrade(sound),
  ]);
}

export function checkRiskCase(document: unknown): RiskCase {
  return checkDocument('supplier-risk', riskLayout, document, (sound: Sound<RiskCase>) => [
    ...needsRows('suppliers', sound.suppliers),
    ...stepDividesOne(sound),
    ...wholeSuppliers(sound),
    ...wholeDemand(sound),
    ...wholeSteps(sound),
    ...costsInOrder(sound),
  ]);
}

export function checkMakeOrBuyCase(document: unknown): MakeOrBuyCase {
  return checkDocument('make-or-buy', makeOrBuyLayout, document, (sound: Sound<MakeOrBuyCase>) => [
    ...needsRows('stages', sound.stages),
    ...stepDividesOne(sound),
    ...wholeDemand(sound),
    ...stagesHaveSources(sound),
  ]);
}

/** Rows that are valid but can have no effect. */
export function procurementWarnings({
  tradeOff = 'cost',
  goals,
  offers,
  discounts,
  periods,
}: ProcurementCase): Problem[] {
  const offered = new Set(offers.map(({ supplier, item }) => keyOf(supplier, item)));
  const tooLate = msg('Nothing ordered would arrive within the periods.');
  const tooLarge = msg('The minimum is above the capacity in every period, so nothing can be ordered.');
  const notOffered = msg('The supplier does not offer this item, so the tier is never reached.');
  const unused = msg(
    'The tender is decided by cost alone. To use the goals, set "Decide by" to "weights" or "priority".',
  );
  return [
    ...offers.flatMap(({ leadTime = 0 }, i) =>
      leadTime < periods.length ? [] : { table: 'offers', row: i + 1, field: 'leadTime', cause: tooLate },
    ),
    ...offers.flatMap(({ minimum = 0, capacity }, i) =>
      [capacity].flat().some((most) => minimum <= (most ?? Infinity))
        ? []
        : { table: 'offers', row: i + 1, field: 'minimum', cause: tooLarge },
    ),
    ...discounts.flatMap(({ supplier, item }, i) =>
      item === undefined || offered.has(keyOf(supplier, item))
        ? []
        : { table: 'discounts', row: i + 1, field: 'item', cause: notOffered },
    ),
    ...(tradeOff === 'cost' && goals.length > 0 ? [{ table: 'goals', cause: unused }] : []),
  ];
}

function needsRows(table: string, rows: unknown[]): Problem[] {
  return rows.length > 0 ? [] : [{ table, cause: msg('It needs at least one row.') }];
}

/** The rows as written, since a value that is wrong must not also be reported as missing. */
function writtenRows(document: AnyRow, table: string): (AnyRow | undefined)[] {
  const rows = document[table];
  return Array.isArray(rows) ? rows.map((row) => (isRecord(row) ? row : undefined)) : [];
}

function has(row: AnyRow | undefined, field: string): boolean {
  return (row?.[field] ?? null) !== null;
}

function onePrice(document: AnyRow): Problem[] {
  return writtenRows(document, 'offers').flatMap((offer, i) => {
    const at = { table: 'offers', row: i + 1 };
    if (!offer) return [];
    if (!has(offer, 'lotPrice')) {
      const cause = msg('Give a price or a lot price.');
      return has(offer, 'price') ? [] : { ...at, field: 'price', cause };
    }
    if (has(offer, 'price')) {
      const cause = msg('Give a price or a lot price, not both.');
      return { ...at, field: 'lotPrice', cause };
    }
    const cause = msg('A lot price needs a lot size above 0.');
    return (offer['lotSize'] ?? 0) === 0 ? { ...at, field: 'lotSize', cause } : [];
  });
}

function wholeLots({ items, offers }: Sound<ProcurementCase>): Problem[] {
  const whole = new Set(items.flatMap(({ id, whole }) => (whole ? (id ?? []) : [])));
  return offers.flatMap(({ item = '', lotSize = 0 }, i) => {
    if (!whole.has(item) || Number.isInteger(lotSize)) return [];
    const cause = msg('{item} is ordered in whole units, so a lot must be a whole number.', { item: quote(item) });
    return { table: 'offers', row: i + 1, field: 'lotSize', cause };
  });
}

function rateOrPrice(document: AnyRow): Problem[] {
  return writtenRows(document, 'discounts').flatMap((tier, i) => {
    const at = { table: 'discounts', row: i + 1 };
    if (!tier) return [];
    if (!has(tier, 'price'))
      return has(tier, 'rate') ? [] : { ...at, field: 'rate', cause: msg('Give a rate or a price.') };
    if (has(tier, 'rate')) return { ...at, field: 'price', cause: msg('Give a rate or a price, not both.') };
    const cause = msg('A price is for all units of one item. For any other tier, give a rate.');
    return has(tier, 'item') && tier['type'] !== 'incremental' ? [] : { ...at, field: 'price', cause };
  });
}

function oneBasisAndType({ discounts }: Sound<ProcurementCase>, document: AnyRow): Problem[] {
  const written = writtenRows(document, 'discounts');
  const firstOfSupplier = new Map<string, { row: number; onMoney: boolean }>();
  const firstOfSchedule = new Map<string, { row: number; type: string }>();
  return discounts.flatMap(({ supplier, item, type }, i) => {
    const unsound = (item === undefined && has(written[i], 'item')) || (!type && has(written[i], 'type'));
    if (supplier === undefined || unsound) return [];
    const [at, who] = [{ table: 'discounts', row: i + 1 }, quote(supplier)];
    const own = { row: at.row, onMoney: item === undefined, type: type ?? 'all-units' };
    const basis = obtain(firstOfSupplier, supplier, () => own);
    if (basis.onMoney !== own.onMoney) {
      const cause = msg(
        '{who} has tiers both on money spent and on units (see row {basis}). Keep one of the two bases.',
        { who, basis: basis.row },
      );
      return { ...at, field: 'item', cause };
    }
    const { row: schedule, type: other } = obtain(firstOfSchedule, keyOf(supplier, item), () => own);
    const cause = msg('Row {schedule} of the same schedule of {who} is {other}. A schedule has one type.', {
      schedule,
      who,
      other,
    });
    return other === own.type ? [] : { ...at, field: 'type', cause };
  });
}

function goalsToTrade({ tradeOff, goals }: Sound<ProcurementCase>): Problem[] {
  if (tradeOff === 'weights' && !goals.some(({ weight }) => weight)) {
    const cause = msg('To decide by weights, give at least one goal a weight above 0.');
    return [{ table: 'goals', field: 'weight', cause }];
  }
  if (tradeOff !== 'priority') return [];
  if (goals.every(({ priority }) => priority === undefined)) {
    const cause = msg('To decide by priority, give at least one goal a priority.');
    return [{ table: 'goals', field: 'priority', cause }];
  }
  return goals.flatMap(({ priority }, i) => {
    const first = goals.findIndex((other) => other.priority === priority);
    const cause = msg('Row {first} has the same priority.', { first: first + 1 });
    return priority === undefined || first === i ? [] : { table: 'goals', row: i + 1, field: 'priority', cause };
  });
}

function stepDividesOne({ step }: { step?: number | undefined }): Problem[] {
  if (step === undefined || (step >= FINEST_STEP && Math.abs(Math.round(1 / step) * step - 1) < 1e-5)) return [];
  const cause =
    step < FINEST_STEP
      ? msg('It must be at least {finestStep}.', { finestStep: FINEST_STEP })
      : msg('Multiples of {step} cannot sum to 1. Use a step such as 0.05, 0.1 or 0.25.', { step });
  return [{ field: 'step', cause }];
}

function wholeDemand({ whole, demand = 0 }: Partial<Pick<RiskCase, 'whole' | 'demand'>>): Problem[] {
  const cause = msg('In whole units, the demand must be a whole number.');
  return !whole || Number.isInteger(demand) ? [] : [{ field: 'demand', cause }];
}

function wholeSteps({ whole, step, demand = 0 }: Sound<RiskCase>): Problem[] {
  if (!whole || !step || !Number.isInteger(demand) || demand % Math.round(1 / step) === 0) return [];
  const cause = msg('A step of {step} is no whole number of the {demand} units. Leave the step out, or take another.', {
    step,
    demand,
  });
  return [{ field: 'step', cause }];
}

function wholeSuppliers({ maxSuppliers = 1 }: Sound<RiskCase>): Problem[] {
  const cause = msg('{maxSuppliers} must be a whole number, 1 or more.', { maxSuppliers });
  return Number.isInteger(maxSuppliers) && maxSuppliers >= 1 ? [] : [{ field: 'maxSuppliers', cause }];
}

function costsInOrder({ lossCost = Infinity, emergencyCost = 0, fullPrices, suppliers }: Sound<RiskCase>): Problem[] {
  if (emergencyCost > lossCost) {
    const cause = msg('{emergencyCost} is more than the loss cost of {lossCost}, so going without would be cheaper.', {
      emergencyCost,
      lossCost,
    });
    return [{ field: 'emergencyCost', cause }];
  }
  const cheapest = suppliers.reduce((least, { unitCost = 0 }) => Math.min(least, unitCost), Infinity);
  if (!fullPrices || suppliers.length === 0 || emergencyCost >= cheapest) return [];
  const cause = msg('With full prices it must be at least the cheapest offer, {cheapest}.', { cheapest });
  return [{ field: 'emergencyCost', cause }];
}

function stagesHaveSources({ stages, sources }: Sound<MakeOrBuyCase>): Problem[] {
  return stages.flatMap(({ id, minInternalShare }, i) => {
    const own = sources.filter(({ stage }) => stage === id);
    const [at, shown] = [{ table: 'stages', row: i + 1 }, quote(id)];
    if (id === undefined) return [];
    if (own.length === 0) {
      return {
        ...at,
        field: 'id',
        cause: msg('{shown} has no row in sources.', { shown }),
      };
    }
    const cause = msg('{shown} must keep a share in-house, but none of its sources is internal.', { shown });
    return !minInternalShare || own.some(({ internal }) => internal) ? [] : { ...at, field: 'minInternalShare', cause };
  });
}
