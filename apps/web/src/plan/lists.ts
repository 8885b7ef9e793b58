import { at, decimalsOf } from '@chainplan/lists';
import type { Words } from '../language/words';
import type { PlanLine } from '../lines/lines';
import { itemOf, placeOf } from '../lines/view';

/** One line in one period. */
export interface Entry {
  line: PlanLine;
  i: number;
  quantity: number;
}

export interface ListColumn {
  label: string;
  get: (entry: Entry) => string | number | undefined;
  isNumber?: boolean;
}

export interface List {
  title: string;
  about: string;
  columns: ListColumn[];
  rows: Entry[];
}

const number = (label: string, get: ListColumn['get']): ListColumn => ({ label, get, isNumber: true });
const priceOf = ({ line, i }: Entry): number => at(line.unitValues, i);

function entriesOf(lines: readonly PlanLine[], periods: readonly string[]): Entry[] {
  return periods.flatMap((_, i) =>
    lines.flatMap((line) => {
      const quantity = at(line.quantities, i);
      return quantity > 0 || line.setups?.[i] === 'NEW' ? { line, i, quantity } : [];
    }),
  );
}

function quantityColumns({ t }: Words): ListColumn[] {
  return [
    number(t('Quantity'), ({ quantity }) => quantity),
    number(t('Lots'), ({ line, quantity }) => (line.lotSize ? +(quantity / line.lotSize).toFixed(6) : undefined)),
  ];
}

function withoutEmptyColumns(list: List): List {
  const { columns, rows } = list;
  return {
    ...list,
    columns: columns.filter(({ get }) => rows.length === 0 || rows.some((row) => get(row) !== undefined)),
  };
}

/** The purchases among these lines, one by one. */
export function purchasesOf(
  lines: readonly PlanLine[],
  periods: readonly string[],
  currency: string,
  words: Words,
): List {
  const { t, period } = words;
  const purchases = lines.filter(({ kind }) => kind === 'PURCHASE');
  return withoutEmptyColumns({
    title: t('Purchases by supplier'),
    about: t('Each at the price that its quantity gets. Order costs are in the profit statement.'),
    rows: entriesOf(purchases, periods).sort((a, b) => (a.line.supplier ?? '').localeCompare(b.line.supplier ?? '')),
    columns: [
      { label: t('Supplier'), get: ({ line }) => line.supplier ?? undefined },
      { label: t('Item'), get: ({ line }) => itemOf(line) },
      { label: t('Site'), get: ({ line }) => line.site ?? undefined },
      { label: t('Ordered in'), get: ({ i }) => period(at(periods, i)) },
      { label: t('Arrives in'), get: ({ line, i }) => period(periods[i + (line.leadTime ?? 0)] ?? '') },
      ...quantityColumns(words),
      number(t('Unit price'), priceOf),
      number(
        `${t('Value')} (${currency})`,
        (entry) => +(entry.quantity * priceOf(entry)).toFixed(decimalsOf(currency)),
      ),
    ],
  });
}

/** The batches among these lines, one by one. */
export function batchesOf(lines: readonly PlanLine[], periods: readonly string[], words: Words): List {
  const { t, period } = words;
  const setups = {
    NEW: t('New setup'),
    CARRIED: t('Carried over'),
    CARRIED_AND_NEW: t('Carried over, and set up again'),
  };
  const batches = lines.filter(({ kind, lotSize, setups }) => kind === 'PRODUCTION' && (lotSize ?? setups));
  return withoutEmptyColumns({
    title: t('Batches'),
    about: t('What is started in lots, or on a resource that keeps its setup.'),
    rows: entriesOf(batches, periods),
    columns: [
      { label: t('Period'), get: ({ i }) => period(at(periods, i)) },
      { label: t('Item'), get: ({ line }) => itemOf(line) },
      { label: t('Where'), get: ({ line }) => placeOf(line) },
      { label: t('Setup'), get: ({ line, i }) => (line.setups?.[i] ? setups[line.setups[i]] : undefined) },
      ...quantityColumns(words),
    ],
  });
}
