import { groupBy, Lookup, obtain } from '@chainplan/lists';
import { fromCents, roundTogether, toCents } from '@chainplan/planning';
import type { LineSolution, RiskSolution, StudySolution, TenderSolution } from '@chainplan/sourcing';
import {
  CASE_KINDS,
  keyOf,
  type MakeOrBuyCase,
  type ProcurementCase,
  type RiskCase,
  type SourcingCase,
} from '@chainplan/tables';
import { money, percent, printable, quantity, table } from './format.js';

/** A longer table is no use on a terminal, and slow to lay out. */
const MOST_ROWS = 200;
const MOST_SHORTFALLS = 10;

export function studyReport(study: SourcingCase, solution: StudySolution): string[] {
  const { name = CASE_KINDS[study.kind].label.en, currency } = study;
  const details =
    study.kind === 'procurement'
      ? tenderReport(study, solution as TenderSolution)
      : study.kind === 'supplier-risk'
        ? riskReport(study, solution as RiskSolution)
        : lineReport(study, solution as LineSolution);
  const heading = printable(currency ? `${name} (money in ${currency})` : name);
  return [`${heading}\n${costLine(study, solution)}`, costTable(solution), ...details];
}

function costLine(study: SourcingCase, { status, objective, bound, gap }: StudySolution): string {
  const expected = study.kind === 'supplier-risk' && study.fullPrices ? 'Expected extra cost' : 'Expected cost';
  const cost = `${study.kind === 'procurement' ? 'Cost' : expected} ${money(objective)}`;
  const verdict = status === 'optimal' ? 'optimal' : 'the best plan found, not proven optimal';
  if (study.kind === 'procurement' && (study.tradeOff ?? 'cost') !== 'cost')
    return `${cost}, decided by ${study.tradeOff}: ${verdict}.`;
  if (bound === null || gap === null) return `${cost}: ${verdict}; how far from the best is not known.`;
  const distance = `; no plan costs less than ${money(bound)} (gap ${percent(gap)})`;
  return `${cost}: ${verdict}${money(bound) === money(objective) ? '' : distance}.`;
}

function costTable({ costs, objective }: StudySolution): string {
  const amounts = roundTogether(Object.values(costs), toCents(objective)).map(fromCents);
  const inWords = (line: string): string =>
    line.charAt(0).toUpperCase() + line.slice(1).replace(/[A-Z]/g, ' $&').toLowerCase();
  const rows = Object.keys(costs).flatMap((line, i) => (amounts[i] ? [[inWords(line), money(amounts[i])]] : []));
  return table(['Cost', 'Amount'], [...rows, ['Total', money(objective)]]);
}

function listing(head: string[], rows: string[][], textColumns: number): string[] {
  const more = rows.length > MOST_ROWS ? `\nand ${rows.length - MOST_ROWS} more rows; --json has them all.` : '';
  return rows.length === 0 ? [] : [table(head, rows.slice(0, MOST_ROWS), textColumns) + more];
}

/** Rows of one name are told apart by their codes. */
function namesOf(rows: { id: string; name?: string }[]): (id: string) => string {
  const namesakes = groupBy(rows, ({ id, name = id }) => name);
  const names = new Lookup(
    rows.map(({ id, name = id }) => [id, namesakes.get(name)?.length === 1 ? name : `${name} (${id})`]),
  );
  return (id) => names.of(id);
}

function tenderReport({ periods, items, suppliers }: ProcurementCase, solution: TenderSolution): string[] {
  const { objective, orders, tiers, stocks, listPrice, leastCost, defects, lateness } = solution;
  const [itemName, supplierName] = [namesOf(items), namesOf(suppliers)];
  function byPeriod(
    title: string,
    rows: { supplier?: string; item: string; period: string; quantity: number }[],
  ): string[] {
    const lines = new Map<string, string[]>();
    const head = rows[0]?.supplier === undefined ? [title] : [title, 'Item'];
    for (const { supplier, item, period, quantity: units } of rows.filter((row) => row.quantity > 0)) {
      const [key, names] = [keyOf(supplier, item), supplier === undefined ? [] : [supplierName(supplier)]];
      const cells = obtain(lines, key, () => [...names, itemName(item), ...periods.map(() => '–')]);
      cells[head.length + periods.indexOf(period)] = quantity(units);
    }
    return listing([...head, ...periods], [...lines.values()], head.length);
  }
  const notes = [
    listPrice &&
      `Buying at the lowest list prices costs ${money(listPrice.cost)}: this plan ${listPrice.saving < 0 ? 'adds' : 'saves'} ${money(Math.abs(listPrice.saving))}.`,
    money(leastCost) !== money(objective) && `The cheapest orders cost ${money(leastCost)}.`,
    defects + lateness > 0 && `Expected: ${quantity(defects)} defective units, ${quantity(lateness)} late units.`,
  ].filter(Boolean);
  return [
    ...(notes.length > 0 ? [notes.join('\n')] : []),
    ...byPeriod('Order from', orders),
    ...listing(
      ['Discount from', 'Counts', 'Period', 'Amount', 'Rate', 'Discount', 'Next rate', 'Still needed'],
      tiers.map(({ supplier, item, period, amount, rate, discount, next }) => [
        supplierName(supplier),
        item === null ? 'money' : itemName(item),
        period,
        quantity(amount),
        percent(rate),
        money(discount),
        ...(next ? [percent(next.rate), quantity(next.distance)] : ['–', '–']),
      ]),
      3,
    ),
    ...byPeriod('Closing stock', stocks),
    ...byPeriod(
      'Backorders',
      stocks.map((row) => ({ ...row, quantity: row.backorder })),
    ),
  ];
}

function riskReport({ demand, suppliers }: RiskCase, solution: RiskSolution): string[] {
  const { objective, allocation, byCount, singleSource, shortfall, baseCost } = solution;
  const name = namesOf(suppliers);
  const likeliest = new Set(shortfall.toSorted((a, b) => b.probability - a.probability).slice(0, MOST_SHORTFALLS));
  const rest = shortfall.reduce((sum, outcome) => sum + (likeliest.has(outcome) ? 0 : outcome.probability), 0);
  const onTop =
    `\nCosts are on top of ${money(baseCost)}, the demand at the cheapest offer: ${money(baseCost + objective)} in all.` +
    '\nSo emergency and lost units count net of that price.';
  return [
    printable(
      `The best single source, ${name(singleSource.supplier)}, costs ${money(singleSource.cost)}: this plan saves ${money(singleSource.saving)}.`,
    ) + (baseCost > 0 ? onTop : ''),
    table(
      ['Supplier', 'Share', 'Units'],
      allocation.map(({ supplier, share }) => [name(supplier), percent(share), quantity(share * demand)]),
    ),
    table(
      ['Suppliers', 'Best plan', baseCost > 0 ? 'Expected extra cost' : 'Expected cost'],
      byCount.map(({ count, cost, proven, allocation: shares }) => [
        proven ? `${count}` : `${count} (not proven)`,
        shares.map(({ supplier, share }) => `${name(supplier)}: ${percent(share)}`).join(', '),
        money(cost),
      ]),
      2,
    ),
    table(
      ['Units short', 'Probability'],
      [
        ...shortfall
          .filter((each) => likeliest.has(each))
          .map((each) => [quantity(each.units), percent(each.probability)]),
        ...(rest > 0 ? [['Any other', percent(rest)]] : []),
      ],
    ),
  ];
}

function lineReport({ stages, sources }: MakeOrBuyCase, { objective, allocation, base }: LineSolution): string[] {
  const stageName = namesOf(stages);
  const rows = stages.flatMap(({ id: stage }) => {
    const own = sources.filter((source) => source.stage === stage);
    const name = namesOf(own);
    return own.flatMap(({ id }) => {
      const shares = [allocation, base.allocation].map((plan) =>
        plan.find((row) => row.stage === stage && row.source === id),
      );
      if (!shares.some(Boolean)) return [];
      return [[stageName(stage), name(id), ...shares.map((row) => (row ? percent(row.share) : '–'))]];
    });
  });
  const error = base.error === null ? '' : ` (${percent(base.error)})`;
  return [
    `The base decision ignores failures. It seems to cost ${money(base.plannedCost)}, and is expected to cost ${money(base.cost)}: ${money(Math.max(0, base.cost - objective))} more than this plan${error}.`,
    ...listing(['Stage', 'Source', 'Share', 'Base decision'], rows, 2),
  ];
}
