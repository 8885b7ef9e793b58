import { checkDocument } from '../check-document.js';
import { isRecord } from '../check-tables.js';
import { type AnyRow, keyOf } from '../definition.js';
import type { Problem } from '../problem.js';
import { quote, text } from '../text.js';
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
    ...oneBasisAndType(sound, given),
    ...goalsToTrade(sound),
  ]);
}

export function checkRiskCase(document: unknown): RiskCase {
  return checkDocument('supplier-risk', riskLayout, document, (sound: Sound<RiskCase>) => [
    ...needsRows('suppliers', sound.suppliers),
    ...stepDividesOne(sound),
    ...wholeSuppliers(sound),
    ...costsInOrder(sound),
  ]);
}

export function checkMakeOrBuyCase(document: unknown): MakeOrBuyCase {
  return checkDocument('make-or-buy', makeOrBuyLayout, document, (sound: Sound<MakeOrBuyCase>) => [
    ...needsRows('stages', sound.stages),
    ...stepDividesOne(sound),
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
  const tooLate = text(
    'Nothing ordered would arrive within the periods.',
    'Nada de lo pedido llegaría dentro de los periodos.',
  );
  const notOffered = text(
    'The supplier does not offer this item, so the tier is never reached.',
    'El proveedor no ofrece este artículo, así que el tramo nunca se alcanza.',
  );
  const unused = text(
    'The tender is decided by cost alone. To use the goals, set tradeOff to "weights" or "priority".',
    'La licitación se decide solo por costo. Para usar los objetivos, ponga tradeOff en "weights" o "priority".',
  );
  return [
    ...offers.flatMap(({ leadTime = 0 }, i) =>
      leadTime < periods.length ? [] : { table: 'offers', row: i + 1, field: 'leadTime', cause: tooLate },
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
  return rows.length > 0 ? [] : [{ table, cause: text('It needs at least one row.', 'Necesita al menos una fila.') }];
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
      const cause = text('Give a price or a lotPrice.', 'Indique un precio (price) o un precio del lote (lotPrice).');
      return has(offer, 'price') ? [] : { ...at, field: 'price', cause };
    }
    if (has(offer, 'price')) {
      const cause = text('Give a price or a lotPrice, not both.', 'Indique price o lotPrice, no ambos.');
      return { ...at, field: 'lotPrice', cause };
    }
    const cause = text(
      'A lotPrice needs a lotSize above 0.',
      'Un precio del lote necesita un tamaño de lote mayor que 0.',
    );
    return (offer['lotSize'] ?? 0) === 0 ? { ...at, field: 'lotSize', cause } : [];
  });
}

function oneBasisAndType({ discounts }: Sound<ProcurementCase>, document: AnyRow): Problem[] {
  const written = writtenRows(document, 'discounts');
  const firstOfSupplier = new Map<string, number>();
  const firstOfSchedule = new Map<string, number>();
  const first = (seen: Map<string, number>, key: string, i: number): number => seen.get(key) ?? (seen.set(key, i), i);
  return discounts.flatMap(({ supplier, item, type }, i) => {
    const unsound = (item === undefined && has(written[i], 'item')) || (!type && has(written[i], 'type'));
    if (supplier === undefined || unsound) return [];
    const [at, who] = [{ table: 'discounts', row: i + 1 }, quote(supplier)];
    const basis = first(firstOfSupplier, supplier, i);
    if ((discounts[basis]!.item === undefined) !== (item === undefined)) {
      const cause = text(
        `${who} has tiers both on money spent and on units (see row ${basis + 1}). Keep one of the two bases.`,
        `${who} tiene tramos por dinero gastado y por unidades (vea la fila ${basis + 1}). Deje una sola de las dos bases.`,
      );
      return { ...at, field: 'item', cause };
    }
    const schedule = first(firstOfSchedule, keyOf(supplier, item), i);
    const other = discounts[schedule]!.type ?? 'all-units';
    const cause = text(
      `Row ${schedule + 1} of the same schedule of ${who} is ${other}. A schedule has one type.`,
      `La fila ${schedule + 1} de la misma escala de ${who} es ${other}. Una escala tiene un solo tipo.`,
    );
    return other === (type ?? 'all-units') ? [] : { ...at, field: 'type', cause };
  });
}

function goalsToTrade({ tradeOff, goals }: Sound<ProcurementCase>): Problem[] {
  if (tradeOff === 'weights' && !goals.some(({ weight }) => weight)) {
    const cause = text(
      'To decide by weights, give at least one goal a weight above 0.',
      'Para decidir por pesos, dé a por lo menos un objetivo un peso mayor que 0.',
    );
    return [{ table: 'goals', field: 'weight', cause }];
  }
  if (tradeOff !== 'priority') return [];
  if (goals.every(({ priority }) => priority === undefined)) {
    const cause = text(
      'To decide by priority, give at least one goal a priority.',
      'Para decidir por prioridad, dé prioridad a por lo menos un objetivo.',
    );
    return [{ table: 'goals', field: 'priority', cause }];
  }
  return goals.flatMap(({ priority }, i) => {
    const first = goals.findIndex((other) => other.priority === priority);
    const cause = text(`Row ${first + 1} has the same priority.`, `La fila ${first + 1} tiene la misma prioridad.`);
    return priority === undefined || first === i ? [] : { table: 'goals', row: i + 1, field: 'priority', cause };
  });
}

function stepDividesOne({ step }: { step?: number | undefined }): Problem[] {
  if (step === undefined || (step >= FINEST_STEP && Math.abs(Math.round(1 / step) * step - 1) < 1e-5)) return [];
  const cause =
    step < FINEST_STEP
      ? text(`It must be at least ${FINEST_STEP}.`, `Debe ser al menos ${FINEST_STEP}.`)
      : text(
          `Multiples of ${step} cannot sum to 1. Use a step such as 0.05, 0.1 or 0.25.`,
          `Los múltiplos de ${step} no pueden sumar 1. Use un paso como 0.05, 0.1 o 0.25.`,
        );
  return [{ field: 'step', cause }];
}

function wholeSuppliers({ maxSuppliers = 1 }: Sound<RiskCase>): Problem[] {
  const cause = text(
    `${maxSuppliers} must be a whole number, 1 or more.`,
    `${maxSuppliers} debe ser un número entero, 1 o más.`,
  );
  return Number.isInteger(maxSuppliers) && maxSuppliers >= 1 ? [] : [{ field: 'maxSuppliers', cause }];
}

function costsInOrder({ lossCost = Infinity, emergencyCost = 0, fullPrices, suppliers }: Sound<RiskCase>): Problem[] {
  if (emergencyCost > lossCost) {
    const cause = text(
      `${emergencyCost} is more than the lossCost of ${lossCost}, so going without would be cheaper.`,
      `${emergencyCost} supera el costo de pérdida (lossCost) de ${lossCost}, así que sería más barato quedarse sin las unidades.`,
    );
    return [{ field: 'emergencyCost', cause }];
  }
  const cheapest = suppliers.reduce((least, { unitCost = 0 }) => Math.min(least, unitCost), Infinity);
  if (!fullPrices || suppliers.length === 0 || emergencyCost >= cheapest) return [];
  const cause = text(
    `With full prices it must be at least the cheapest offer, ${cheapest}.`,
    `Con precios completos debe ser al menos la oferta más barata, ${cheapest}.`,
  );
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
        cause: text(`${shown} has no row in sources.`, `${shown} no tiene ninguna fila en sources.`),
      };
    }
    const cause = text(
      `${shown} must keep a share in-house, but none of its sources is internal.`,
      `${shown} debe dejar una parte en casa, pero ninguna de sus fuentes es interna.`,
    );
    return !minInternalShare || own.some(({ internal }) => internal) ? [] : { ...at, field: 'minInternalShare', cause };
  });
}
