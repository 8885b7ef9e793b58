import { at } from '@chainplan/lists';
import type { SheetInput } from '../generated/graphql';
import { lineKindNames } from '../language/names';
import type { Words } from '../language/words';
import type { PlanLine } from '../lines/lines';
import { itemOf, placeOf, sum, type View } from '../lines/view';
import { batchesOf, purchasesOf } from './lists';
import { transportTables } from './transport-tables';

/** A company's part of a plan: its quantities, its trips and freight, its resources' loads and its money. */
export function planSheets(view: View, lines: PlanLine[], currency: string, words: Words): SheetInput[] {
  const [{ periods, loads, transport, statement, profit }, { t }] = [view, words];
  const measures = {
    regular: t('Regular time'),
    overtime: t('Overtime'),
    capacity: t('Regular capacity'),
    overtimeCapacity: t('Overtime capacity'),
  };
  const inCents = (amounts: string[]): number => sum(amounts.map((amount) => Math.round(100 * Number(amount)))) / 100;
  const ofResources = {
    name: t('Loads'),
    rows: [
      [t('Site'), t('Resource'), t('What'), ...periods],
      ...loads.flatMap((load) =>
        Object.entries(measures).map(([name, label]) => [
          load.site,
          load.resource,
          label,
          ...load[name as keyof typeof measures],
        ]),
      ),
    ],
  };
  const inLabels = { ...words, period: (label: string) => label };
  const lists = [
    purchasesOf(view.supplied.totalCount > 0 ? lines : [], periods, currency, inLabels),
    batchesOf(lines, periods, inLabels),
  ].filter(({ rows }) => rows.length > 0);
  return [
    {
      name: t('Quantities'),
      rows: [
        [t('What'), t('Item'), t('Name'), t('Unit'), t('Where'), ...periods],
        ...lines
          .filter(({ quantities }) => quantities.some(Boolean))
          .map((line) => [
            lineKindNames(t)[line.kind],
            line.item,
            line.route ? itemOf({ ...line, unit: null }) : line.itemName,
            line.unit ?? null,
            placeOf(line),
            ...line.quantities,
          ]),
      ],
    },
    ...lists.map(({ title, columns, rows }) => ({
      name: title,
      rows: [columns.map(({ label }) => label), ...rows.map((row) => columns.map(({ get }) => get(row) ?? null))],
    })),
    ...(transport ? transportTables(transport, currency, words) : []).map(({ title, subject, rows }) => ({
      name: title,
      rows: [[subject, t('What'), ...periods], ...rows.map(({ of, what, quantities }) => [of, what, ...quantities])],
    })),
    // Beside freight, an empty sheet of this name would say that nothing is carried.
    ...(transport && loads.length === 0 ? [] : [ofResources]),
    {
      name: t('Profit statement'),
      rows: [
        [currency, ...periods, t('Total')],
        ...statement.map(({ label, amounts, total }) => [label, ...amounts.map(Number), Number(total)]),
        [
          t('Profit'),
          ...periods.map((_, i) => inCents(statement.map(({ amounts }) => at(amounts, i)))),
          Number(profit),
        ],
      ],
    },
  ];
}
