import { at } from '@chainplan/lists';
import type { Words } from '../language/words';
import { itemOf, placeOf, type PlanLine, type View } from '../lines/view';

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

/** A plan's purchases and batches one by one, for a company that has suppliers or batches. Empty columns are left out. */
export function listsOf({ periods, lines }: View, currency: string, { t, period }: Words): List[] {
  const entriesOf = (listed: PlanLine[]): Entry[] =>
    periods.flatMap((_, i) =>
      listed.flatMap((line) => {
        const quantity = at(line.quantities, i);
        return quantity > 0 || line.setups?.[i] === 'NEW' ? { line, i, quantity } : [];
      }),
    );
  const number = (label: string, get: ListColumn['get']): ListColumn => ({ label, get, isNumber: true });
  const priceOf = ({ line, i }: Entry): number => at(line.unitValues, i);
  const item: ListColumn = { label: t('Item'), get: ({ line }) => itemOf(line) };
  const quantities = [
    number(t('Quantity'), ({ quantity }) => quantity),
    number(t('Lots'), ({ line, quantity }) => (line.lotSize ? +(quantity / line.lotSize).toFixed(6) : undefined)),
  ];
  const setups = {
    NEW: t('New setup'),
    CARRIED: t('Carried over'),
    CARRIED_AND_NEW: t('Carried over, and set up again'),
  };
  const purchases = lines.filter(({ kind }) => kind === 'PURCHASE');
  const lists: List[] = [
    {
      title: t('Purchases by supplier'),
      about: t('Each at the price that its quantity gets. Order costs are in the profit statement.'),
      rows: entriesOf(purchases.some((line) => line.supplier ?? line.leadTime ?? line.lotSize) ? purchases : []).sort(
        (a, b) => (a.line.supplier ?? '').localeCompare(b.line.supplier ?? ''),
      ),
      columns: [
        { label: t('Supplier'), get: ({ line }) => line.supplier ?? undefined },
        item,
        { label: t('Site'), get: ({ line }) => line.site ?? undefined },
        { label: t('Ordered in'), get: ({ i }) => period(at(periods, i)) },
        { label: t('Arrives in'), get: ({ line, i }) => period(periods[i + (line.leadTime ?? 0)] ?? '') },
        ...quantities,
        number(t('Unit price'), priceOf),
        number(`${t('Value')} (${currency})`, (entry) => +(entry.quantity * priceOf(entry)).toFixed(2)),
      ],
    },
    {
      title: t('Batches'),
      about: t('What is started in lots, or on a resource that keeps its setup.'),
      rows: entriesOf(lines.filter(({ kind, lotSize, setups }) => kind === 'PRODUCTION' && (lotSize ?? setups))),
      columns: [
        { label: t('Period'), get: ({ i }) => period(at(periods, i)) },
        item,
        { label: t('Where'), get: ({ line }) => placeOf(line) },
        { label: t('Setup'), get: ({ line, i }) => (line.setups?.[i] ? setups[line.setups[i]] : undefined) },
        ...quantities,
      ],
    },
  ];
  return lists
    .filter(({ rows }) => rows.length > 0)
    .map((list) => ({
      ...list,
      columns: list.columns.filter(({ get }) => list.rows.some((row) => get(row) !== undefined)),
    }));
}
