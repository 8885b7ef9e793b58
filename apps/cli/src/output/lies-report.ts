import { type Lies, type SharingRule, sumOf } from '@chainplan/planning';
import { type ChainCase, figureIn, type Language, listOf, msg, type Text } from '@chainplan/tables';
import { heading, printable, table } from './format.js';

type Liar = Lies['companies'][number];
type Lie = Liar['lies'][number];

const RULES: Record<SharingRule, Text> = {
  equal: msg('Equal##rule'),
  proportional: msg('Proportional##rule'),
  weights: msg('Weights##rule'),
  shapley: msg('Shapley##rule'),
  nucleolus: msg('Nucleolus##rule'),
};

const LOWER_BOUNDS = msg(
  'One member lies at a time, about all its costs or all its capacities alike. A finer lie may pay more, so each win is a lower bound.',
);

export function liesReport(chainCase: ChainCase, result: Lies, language: Language): string[] {
  const lines = (texts: Text[]): string => texts.map((each) => printable(each[language])).join('\n');
  const gain = msg('With everyone honest, the gain is {gain}.', { gain: money(result.gain, language) });
  return [
    `${heading(chainCase, language)}\n${lines([gain, ...verdict(result, language), ...result.warnings])}`,
    winsTable(result, language),
    ...bestLiesTable(result, language),
    lines(result.companies.flatMap((liar) => notesOn(liar, language))),
    lines([LOWER_BOUNDS, ...noteOnDoubt(result, language)]),
  ].filter((part) => part !== '');
}

function verdict({ companies, rules, status, ...result }: Lies, language: Language): Text[] {
  const size = percent(result.size, language);
  const count = companies.filter(({ wins }) => wins.length > 0).length;
  if (count === 0) return [msg('No lie of up to {size} that was tried pays.', { size })];
  const pays = msg('A lie of up to {size} pays for {count, plural, one {# member} other {# members}}.', {
    size,
    count,
  });
  // Totals that differ by less than their doubt do not tell rules apart.
  const doubt = sumOf(companies, ({ wins }) => Math.max(0, ...wins.map((win) => win.doubt)));
  const totals = rules.map(({ wins }) => wins);
  const [highest, lowest] = [Math.max(...totals), Math.min(...totals)];
  if (status !== 'optimal' || highest - lowest <= 2 * doubt) return [pays];
  const near = (total: number): Text =>
    listOf(
      rules.filter(({ wins }) => Math.abs(wins - total) <= doubt).map(({ rule }) => RULES[rule]),
      'and',
    );
  return [pays, msg('Most open to it: {most}. Least open: {least}.', { most: near(highest), least: near(lowest) })];
}

function winsTable({ companies, rules }: Lies, language: Language): string {
  const rows = companies.map(({ name, wins, lies }) => {
    const none = lies.some(({ outcome }) => outcome === 'untried') ? '?' : '–';
    const amounts = rules.map(({ rule }) => wins.find((win) => win.rule === rule)?.change);
    return [name, ...amounts.map((amount) => (amount === undefined ? none : money(amount, language)))];
  });
  const isAnyWin = companies.some(({ wins }) => wins.length > 0);
  const sum = [msg('Sum')[language], ...rules.map(({ wins }) => money(wins, language))];
  const head = [msg('Best win'), ...rules.map(({ rule }) => RULES[rule])].map((each) => each[language]);
  return table(head, isAnyWin && rows.length > 1 ? [...rows, sum] : rows);
}

function bestLiesTable({ companies }: Lies, language: Language): string[] {
  const rows = companies.flatMap(({ name, wins }) =>
    wins.map((win, i) => [
      i === 0 ? name : '',
      RULES[win.rule][language],
      describe(win, language)[language],
      ...[win.change, win.fromBaseline, win.toOthers, win.toChain].map((amount) => money(amount, language)),
    ]),
  );
  const head = [
    msg('Member'),
    msg('Rule'),
    msg('Best lie'),
    msg('Win'),
    msg('From the baseline'),
    msg('To the others'),
    msg('To the chain'),
  ].map((each) => each[language]);
  return rows.length > 0 ? [table(head, rows, 3)] : [];
}

/** The lies that lead to no deal. */
function notesOn({ name, lies: all }: Liar, language: Language): Text[] {
  if (all.length === 0) return [msg('{name} has no costs or capacities of its own to misstate.', { name })];
  const note = (outcome: Lie['outcome'], write: (lies: Text) => Text): Text[] => {
    const those = all.filter((lie) => lie.outcome === outcome).map((lie) => describe(lie, language));
    return those.length > 0 ? [write(listOf(those, 'and'))] : [];
  };
  return [
    ...note('impossible', (lies) =>
      msg('{name}, {lies}: it could not carry out the plan, and wins nothing.', { name, lies }),
    ),
    ...note('noPlan', (lies) => msg('{name}, {lies}: no plan exists, so it wins nothing.', { name, lies })),
    ...note('noDeal', (lies) => msg('{name}, {lies}: there is no deal, and each plans alone.', { name, lies })),
    ...note('untried', (lies) => msg('{name}, {lies}: untried.', { name, lies })),
  ];
}

function noteOnDoubt({ companies }: Lies, language: Language): Text[] {
  const payoffs = companies.flatMap(({ lies }) => lies.flatMap((lie) => ('payoffs' in lie ? lie.payoffs : [])));
  if (payoffs.length === 0) return [];
  const doubt = money(Math.max(...payoffs.map((payoff) => payoff.doubt)), language);
  return [msg('A difference within the gaps of the solves, here up to {doubt}, counts as no win.', { doubt })];
}

function describe({ about, by }: Pick<Lie, 'about' | 'by'>, language: Language): Text {
  const change = `${by > 0 ? '+' : ''}${percent(by, language)}`;
  return about === 'costs' ? msg('costs {change}', { change }) : msg('capacity {change}', { change });
}

function money(amount: number, language: Language): string {
  return figureIn(language, amount, { minimumFractionDigits: 2, maximumFractionDigits: 2 });
}

function percent(fraction: number, language: Language): string {
  return figureIn(language, fraction, { style: 'percent', maximumFractionDigits: 2 });
}
