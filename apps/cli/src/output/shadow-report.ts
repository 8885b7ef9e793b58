import type { Service, ShadowCompany, ShadowYear, Ways } from '@chainplan/cycle';
import { groupBy } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import { type ChainCase, figureIn, inEachLanguage, type Language, msg, type Text } from '@chainplan/tables';
import { printable, table } from './format.js';

/** How the shadow year was asked for. */
interface Asked {
  actuals?: string;
  reforecast?: boolean;
  error?: number;
  changes?: number;
  language: Language;
}

type Cell = string | Text;
/** A paragraph, or a table. */
type Block = { lines: Cell[] } | { head: Cell[]; rows: Cell[][] };

const MOST_ITEMS = 15;
const MOST_BREACHES = 5;
const WAYS = ['alone', 'together'] as const;
const UNKNOWN = '–';
const [ALONE, TOGETHER] = [msg('Alone'), msg('Together')];
const [COMPANY, CHAIN] = [msg('Company'), msg('Chain')];

const WHY_BELOW = msg(
  'A company bears its own forecast errors. Goods that cross into a cycle can also shift its baseline by more than the last window valued, which a longer window lessens.',
);

function figures(options: Intl.NumberFormatOptions): (value: number | null) => Cell {
  return (value) =>
    value === null
      ? UNKNOWN
      : inEachLanguage((language) => figureIn(language, value, { signDisplay: 'negative', ...options }));
}

const twoDecimals = figures({ minimumFractionDigits: 2, maximumFractionDigits: 2 });
const percent = figures({ style: 'percent', minimumFractionDigits: 2, maximumFractionDigits: 2 });
const roundPercent = figures({ style: 'percent', maximumFractionDigits: 1 });

export function shadowReport(chainCase: ChainCase, year: ShadowYear, asked: Asked): string[] {
  const say = (cell: Cell): string => printable(typeof cell === 'string' ? cell : cell[asked.language]);
  const blocks = [
    opening(chainCase, year, asked),
    ...gains(year),
    ...outcomes(year),
    ...service(year),
    closingStocks(year),
    ...bullwhip(year),
    ...WAYS.map((way) => brokenRules(year, way)),
    { lines: year.warnings.map((cause) => msg('Warning: {cause}', { cause })) },
  ];
  return blocks.flatMap((block) => {
    if ('lines' in block) return block.lines.map(say).join('\n') || [];
    const rows = block.rows.map((row) => row.map(say));
    return rows.length > 0 ? table(block.head.map(say), rows) : [];
  });
}

function opening({ name, currency }: ChainCase, { periods, window, runs }: ShadowYear, asked: Asked): Block {
  const { actuals: file, error, reforecast, changes } = asked;
  const title = name ?? CHAIN;
  return {
    lines: [
      currency ? msg('{title} (money in {currency})', { title, currency }) : title,
      msg('Rolled from {first} to {last}, with a window of {window}.', {
        first: periods[0],
        last: periods.at(-1),
        window,
      }),
      ...(changes === undefined
        ? []
        : [msg('Lanes between members that each plan may change: {changes}.', { changes })]),
      error
        ? msg('Demand is drawn around the forecast, with an error of {error}. Runs: {runs}.', {
            error: roundPercent(error),
            runs: runs.length,
          })
        : file === undefined
          ? msg('Demand turns out exactly as forecast. Add --error or --actuals to see what wrong forecasts cost.')
          : reforecast
            ? msg('Demand is that of {file}. Each plan forecasts from the sales before it.', { file })
            : msg("Demand is that of {file}. The plans use the case's forecast.", { file }),
    ],
  };
}

function gains(year: ShadowYear): Block[] {
  const {
    promised,
    promisedBaseline,
    firstCycle,
    gain,
    alone,
    chanceOfLoss,
    runs: { length: runs },
  } = year;
  const row = (label: Text, amount: number, base: number): Cell[] => [
    label,
    twoDecimals(amount),
    percent(base > 0 ? amount / base : null),
  ];
  const rolled =
    runs > 1
      ? [
          row(msg('Rolled, mean of the runs'), gain.mean, alone),
          row(msg('Rolled, worst run'), gain.low, alone),
          row(msg('Rolled, best run'), gain.high, alone),
        ]
      : [row(msg('Rolled'), gain.mean, alone)];
  const verdict =
    runs > 1
      ? msg('The chain ends below going alone in {count} of {runs} runs. The figures below are means.', {
          count: Math.round(chanceOfLoss * runs),
          runs,
        })
      : msg('This is one run, so it says nothing of chances.');
  return [
    {
      head: [msg('Gain'), msg('Money'), msg('Of the profit alone')],
      rows: [
        ...(year.window < year.periods.length
          ? [row(msg('Planned, in the first window'), firstCycle.gain, firstCycle.baseline)]
          : []),
        row(msg('Planned, in one plan'), promised, promisedBaseline),
        ...rolled,
      ],
    },
    { lines: [verdict] },
  ];
}

function outcomes({ companies, gain, runs: { length: runs } }: ShadowYear): Block[] {
  const total = (field: 'alone' | 'together' | 'final'): number => sumOf(companies, (company) => company[field]);
  const chain = {
    name: CHAIN,
    alone: total('alone'),
    together: total('together'),
    compensation: 0,
    final: total('final'),
  };
  const risk = ({ gain, chanceBelowAlone: chance }: ShadowCompany): Cell[] => {
    if (runs === 1) return [chance > 0 ? msg('Yes') : msg('No')];
    const often = msg('{count} of {runs} runs ({chance})', {
      count: Math.round(chance * runs),
      runs,
      chance: roundPercent(chance),
    });
    return [twoDecimals(gain.low), twoDecimals(gain.high), often];
  };
  return [
    {
      head: [COMPANY, ALONE, TOGETHER, msg('Compensation'), msg('Final'), msg('Better off by')],
      rows: [...companies, { ...chain, gain }].map((each) => [
        each.name,
        ...[each.alone, each.together, each.compensation, each.final, each.gain.mean].map(twoDecimals),
      ]),
    },
    { lines: [msg('A positive compensation is received, and a negative one paid.')] },
    {
      head: [
        COMPANY,
        msg('Planned gain'),
        msg('Rolled gain'),
        ...(runs > 1 ? [msg('Worst run'), msg('Best run')] : []),
        msg('Below going alone'),
      ],
      rows: companies.map((each) => [
        each.name,
        twoDecimals(each.promised),
        twoDecimals(each.gain.mean),
        ...risk(each),
      ]),
    },
    { lines: companies.some((each) => each.gain.mean < 0) ? [WHY_BELOW] : [] },
  ];
}

function service(year: ShadowYear): Block[] {
  const owners = [...year.companies, { name: CHAIN, service: year.service }];
  const both = (ways: Ways<Service>, field: keyof Service, format = twoDecimals): Cell[] =>
    WAYS.map((way) => format(ways[way][field]));
  return [
    {
      head: [msg('Fill rate'), ALONE, TOGETHER],
      rows: owners
        .filter(({ service }) => WAYS.some((way) => service[way].fillRate !== null))
        .map(({ name, service }) => [name, ...both(service, 'fillRate', percent)]),
    },
    {
      head: [
        msg('Stock, in money'),
        msg('Mean, alone'),
        msg('Mean, together'),
        msg('Closing, alone'),
        msg('Closing, together'),
      ],
      rows: owners.map(({ name, service }) => [name, ...both(service, 'stock'), ...both(service, 'closingStock')]),
    },
  ];
}

function closingStocks({ runs }: ShadowYear): Block {
  const stocks = runs.flatMap((run) =>
    WAYS.flatMap((way) => run[way].closingStock.map((stock) => ({ ...stock, way }))),
  );
  const items = [...groupBy(stocks, ({ item }) => item)]
    .map(([item, own]) => ({
      item,
      means: WAYS.map((way) => sumOf(own, (each) => (each.way === way ? each.quantity : 0)) / runs.length),
    }))
    .sort((a, b) => Math.max(...b.means) - Math.max(...a.means));
  const rest = items.length - MOST_ITEMS;
  return {
    head: [msg('Closing stock, in units'), ALONE, TOGETHER],
    rows: [
      ...items.slice(0, MOST_ITEMS).map(({ item, means }) => [item, ...means.map(twoDecimals)]),
      ...(rest > 0 ? [[msg('and {rest} more; --json has them all.', { rest }), '', '']] : []),
    ],
  };
}

function bullwhip(year: ShadowYear): Block[] {
  const tiers = year.bullwhip.filter((ratios) => WAYS.some((way) => ratios[way] !== null));
  if (tiers.length === 0)
    return [{ lines: [msg('There is no bullwhip figure, since demand is steady or nothing is ordered.')] }];
  return [
    {
      head: [msg('Bullwhip'), ALONE, TOGETHER],
      rows: tiers.map(({ tier, ...ratios }) => [
        msg('Tier {tier}', { tier }),
        ...WAYS.map((way) => twoDecimals(ratios[way])),
      ]),
    },
    { lines: [msg("Tier 1 is nearest the customers. Above 1, a tier's orders vary more than the customers' demand.")] },
  ];
}

function brokenRules({ runs }: ShadowYear, way: keyof Ways<unknown>): Block {
  const broken = runs.flatMap((run, place) => (run[way].breaches.length > 0 ? { run: place + 1, ...run[way] } : []));
  const [first] = broken;
  if (!first) return { lines: [] };
  const [label, rest] = [way === 'alone' ? ALONE : TOGETHER, first.breaches.length - MOST_BREACHES];
  const messages = [
    ...first.breaches.slice(0, MOST_BREACHES).map(({ message }) => message),
    ...(rest > 0 ? [msg('and {rest} more; --json has them all.', { rest })] : []),
  ];
  return {
    lines: [
      runs.length > 1
        ? msg('{label}: hard rules were broken in {count} of {runs} runs. In run {run}:', {
            label,
            count: broken.length,
            runs: runs.length,
            run: first.run,
          })
        : msg('{label}: these hard rules were broken:', { label }),
      ...messages.map((message) => inEachLanguage((language) => `  ${message[language]}`)),
    ],
  };
}
