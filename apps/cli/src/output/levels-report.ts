import { at, Lookup } from '@chainplan/lists';
import { sumOf, type Trade, type TwoLevels } from '@chainplan/planning';
import type { ChainCase, Language } from '@chainplan/tables';
import { heading, money, percent, printable, quantity, table } from './format.js';
import { moreRows, MOST_ROWS, planTables, profitTable, statusLine } from './plan-report.js';

type Round = TwoLevels['rounds'][number];

export function levelsReport(chainCase: ChainCase, result: TwoLevels, language: Language): string[] {
  const { rounds, objective, companies } = result;
  const [{ monthly, weekly, reached }, { periods }] = [at(rounds, 0), result.chainCase];
  const closingValue = sumOf(companies, ({ statement }) => sumOf(statement.closingValue ?? [], (amount) => amount));
  const span = printable(`${periods.at(0)} to ${periods.at(-1)}`);
  const outcome =
    rounds.length > 1
      ? `${span} by item, as carried out in ${rounds.length} rounds. Profit ${money(objective)}; one solve of the whole case may earn more.`
      : `${span} by item. ${statusLine(weekly)}`;
  return [
    [
      heading(chainCase),
      `${monthly.chainCase.periods.length} months by family, with allowances for setups and lots. ${statusLine(monthly)}`,
      outcome + (closingValue > 0 ? ` That includes ${money(closingValue)} as the value of closing stock.` : ''),
      ...result.warnings.map((warning) => `Warning: ${warning[language]}`),
    ].join('\n'),
    profitTable(result),
    ...parts(monthly),
    ...weeksAgainstMonths(chainCase, rounds),
    ...lostToSetups(reached),
    ...(rounds.length > 1 ? ['--json has the plan, and each round.'] : planTables(result.chainCase, result)),
  ];
}

function lostToSetups(reached: Round['reached']): string[] {
  const rows = reached.flatMap(({ site, resource, share }) =>
    share < 1 ? [[`${site}, ${resource}`, percent(share)]] : [],
  );
  return rows.length > 0 ? [table(['Full resource', 'Regular time left by setups'], rows)] : [];
}

/** The families that the months could not plan as one item. */
function parts({ families }: Round['monthly']): string[] {
  const rows = families.flatMap(({ id, family = id, items }) => (family === id ? [] : [[id, items.join(', ')]]));
  return rows.length > 0 ? [table(['Part of a family', 'Items'], rows, 2)] : [];
}

/** A table for each month, from the last round that planned it. */
function weeksAgainstMonths({ companies }: ChainCase, rounds: readonly Round[]): string[] {
  const names = new Lookup(companies.map(({ id, name = id }) => [id, name]));
  const nameOf = ({ seller, buyer, family, item }: Trade): string =>
    `${names.of(seller)} → ${names.of(buyer)}, ${family ?? item}`;
  const range = ({ least, most }: { least: number; most: number }): string => `${quantity(least)} to ${quantity(most)}`;
  const latest = new Map(rounds.flatMap((round) => round.shipped.map(({ month }) => [month, round] as const)));
  const tables = [...latest].map(([month, { shipped, bands, widenings }]) => {
    const own = shipped.filter((row) => row.month === month);
    const isWidened = widenings.some((widening) => widening.month === month);
    const rows = own.slice(0, MOST_ROWS).map((row) => {
      const isOfRow = (band: Trade & { month: string }): boolean =>
        (['seller', 'buyer', 'family', 'item', 'month'] as const).every((field) => band[field] === row[field]);
      const [band, widening] = [bands.find(isOfRow), widenings.find(isOfRow)];
      return [
        nameOf(row),
        quantity(row.volume),
        band ? range(widening?.agreed ?? band) : '–',
        ...row.periods.map((each) => (each.quantity > 0 ? quantity(each.quantity) : '–')),
        quantity(row.quantity),
        ...(isWidened ? [widening ? range(widening) : ''] : []),
      ];
    });
    const weeks = at(own, 0).periods.map(({ period }) => period);
    const head = [month, 'Volume', 'Band', ...weeks, 'Shipped', ...(isWidened ? ['Widened to'] : [])];
    return { month, text: table(head, rows) + moreRows(own.length) };
  });
  const order = at(rounds, 0).monthly.chainCase.periods;
  return [
    ...tables.sort((a, b) => order.indexOf(a.month) - order.indexOf(b.month)).map(({ text }) => text),
    ...(rounds.every(({ isLeast }) => isLeast) ? [] : ['The search ended early, so less widening may do.']),
  ];
}
