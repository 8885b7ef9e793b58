import { hasSome, last, zip } from '@chainplan/lists';
import { type Analysis, MOVE_KINDS, type Stress, sumOf } from '@chainplan/planning';
import { type ChainCase, type Language, msg, type Values } from '@chainplan/tables';
import { printable, table } from './format.js';

const MOST_SHORTAGES = 10;
const MOST_CAUSES = 6;
const MOST_MOVES_OF_A_KIND = 4;
const MOST_CUTS = 20;

/** What `analyse` prints for a person: a section for each question. */
export function analysisReport(chainCase: ChainCase, analysis: Analysis, language: Language): string[] {
  const report = new Report(chainCase, analysis, language);
  return [
    report.summary(),
    report.shortages(),
    report.expansions(),
    report.gain(),
    report.uncertainty(),
    analysis.stress ? report.stress(analysis.stress) : [],
    analysis.notes.map((note) => printable(note[language])),
  ].flatMap((lines) => (lines.length > 0 ? lines.join('\n') : []));
}

class Report {
  constructor(
    private readonly chainCase: ChainCase,
    private readonly analysis: Analysis,
    private readonly language: Language,
  ) {}

  summary(): string[] {
    const { name = this.t('Chain'), currency, scenarios } = this.chainCase;
    const { status, objective, gap } = this.analysis;
    const title = scenarios.length > 1 ? this.t('Expected profit') : this.t('Profit');
    const distance = gap === null ? '' : ` (${this.t('gap')} ${this.percent(gap)})`;
    const proof = status === 'optimal' ? this.t('optimal') : this.t('not proven optimal') + distance;
    return [printable(currency ? `${name} (${currency})` : name), `${title} ${this.money(objective)}: ${proof}.`];
  }

  shortages(): string[] {
    const { shortages } = this.analysis;
    const title = this.t('Why is demand short?');
    if (shortages.length === 0) return [title, this.t('All demand is met.')];
    const lines = shortages.slice(0, MOST_SHORTAGES).flatMap(({ customer, item, period, quantity, value, causes }) => {
      const [short, worth] = [this.quantity(quantity), this.money(value)];
      const size = this.t('{short} short, worth {worth}', { short, worth });
      return [
        `${customer}, ${this.itemName(item)}, ${period}: ${size}`,
        ...causes.slice(0, MOST_CAUSES).map(({ message, periods, path }) => {
          const trail = path.length > 2 ? `; ${path.join(' ← ')}` : '';
          return `  ${message[this.language]} (${this.periods(periods)}${trail})`;
        }),
        ...this.more(causes.length - MOST_CAUSES).map((line) => `  ${line}`),
      ];
    });
    return [title, ...lines.map(printable), ...this.more(shortages.length - MOST_SHORTAGES)];
  }

  expansions(): string[] {
    const { ranked, unchecked, held } = this.analysis.expansions;
    if (unchecked === null) return [];
    const head = [this.t('10% more of'), this.t('Used in'), this.t('Gains')];
    const rows = ranked.map(({ message, periods, gain, error }) => [
      message[this.language],
      this.periods(periods),
      this.estimate(gain, error),
    ]);
    return [
      this.t('What should we expand?'),
      rows.length > 0 ? table(head, rows, 2) : this.t('No capacity that was tried gains anything by itself.'),
      unchecked > 0 && this.t('Less promising, and not tried: {unchecked}.', { unchecked }),
      held && this.t('The plan is not proven, so its setups and lots were held as they are.'),
    ].filter((line) => line !== false);
  }

  gain(): string[] {
    const { gain } = this.analysis;
    if (!gain) return [];
    const title = this.t('Where does the gain come from?');
    if (gain.moves.length === 0) return [title, this.t('Planning together gains nothing.')];
    const sum = (moves: typeof gain.moves): string => this.money(sumOf(moves, ({ amount }) => amount));
    const rows = Object.entries(MOVE_KINDS).flatMap(([kind, name]) => {
      const moves = gain.moves.filter((move) => move.kind === kind);
      const rest = moves.slice(MOST_MOVES_OF_A_KIND);
      const others = this.t('other moves: {count}', { count: rest.length });
      return [
        ...(moves.length > 0 ? [[name[this.language], '', sum(moves)]] : []),
        ...moves.slice(0, MOST_MOVES_OF_A_KIND).map((move) => [`  ${move.message[this.language]}`, sum([move]), '']),
        ...(rest.length > 0 ? [[`  ${others}`, sum(rest), '']] : []),
      ];
    });
    const head = [this.t('From the baseline to the joint plan'), '', 'Total'];
    return [title, table(head, [...rows, [this.t('Gain'), '', this.money(gain.amount)]])];
  }

  uncertainty(): string[] {
    if (this.chainCase.scenarios.length < 2) return [];
    const { analysis } = this;
    const foresight = this.estimate(analysis.perfectInformation, analysis.perfectInformationError);
    const hedging = this.estimate(analysis.stochasticSolution, analysis.stochasticSolutionError);
    const head = [this.t('Weight on the worst case'), this.t('Expected profit'), this.t('Worst case')];
    const rows = analysis.riskTradeOff.map(({ weight, expected, worstCase, proven }) => [
      this.percent(weight) + (proven ? '' : this.t(' (not proven)')),
      this.money(expected),
      this.money(worstCase),
    ]);
    return [
      this.t('What does uncertainty cost?'),
      this.t('Knowing the scenario beforehand would add {foresight}.', { foresight }),
      this.t('Planning over the scenarios adds {hedging} to planning for their mean.', { hedging }),
      ...(rows.length > 0 ? ['', table(head, rows)] : []),
    ];
  }

  stress({ before, after, cuts, proven }: Stress): string[] {
    const rate = (fillRate: number | null): string => (fillRate === null ? '–' : this.percent(fillRate));
    const names = [...this.chainCase.companies.map(({ id, name = id }) => name), this.t('Chain')];
    const rows = zip(names, [...before.companies, before], [...after.companies, after]).map(([name, calm, hit]) => [
      name,
      this.money(calm.profit),
      this.money(hit.profit),
      rate(calm.fillRate),
      rate(hit.fillRate),
    ]);
    const stressed = this.t('under stress');
    const head = [this.t('Company'), this.t('Profit'), stressed, this.t('Fill rate'), stressed];
    const cutRows = cuts
      .slice(0, MOST_CUTS)
      .map(({ message, period, quantity }) => [message[this.language], period, this.quantity(quantity)]);
    const cutHead = [this.t('Firm, but cannot be carried out'), this.t('Period'), this.t('Quantity')];
    return [
      this.t('What does the stress do?'),
      table(head, rows),
      ...(proven ? [] : [this.t('A plan is not proven optimal, so the change may be off.')]),
      ...(cuts.length > 0 ? ['', table(cutHead, cutRows, 2), ...this.more(cuts.length - MOST_CUTS)] : []),
    ];
  }

  private t(message: string, values?: Values): string {
    return msg(message, values)[this.language];
  }

  private more(count: number): string[] {
    return count > 0 ? [this.t('and {count} more; --json has them all.', { count })] : [];
  }

  private itemName(id: string): string {
    return this.chainCase.items.find((item) => item.id === id)?.name ?? id;
  }

  /** Three or more in a row are written as a span. */
  private periods(labels: string[]): string {
    if (!hasSome(labels)) return '';
    const [start, end] = [labels[0], last(labels)];
    const span = this.chainCase.periods.indexOf(end) - this.chainCase.periods.indexOf(start) + 1;
    return labels.length > 2 && span === labels.length ? `${start} – ${end}` : labels.join(', ');
  }

  private estimate(amount: number, error: number | null): string {
    if (error === null) return `${this.money(amount)} ${this.t('(error not known)')}`;
    return this.money(amount) + (error > 0 ? ` ± ${this.money(error)}` : '');
  }

  private money(amount: number): string {
    return this.number(amount, { minimumFractionDigits: 2, maximumFractionDigits: 2, signDisplay: 'negative' });
  }

  private quantity(amount: number): string {
    return this.number(amount, { maximumFractionDigits: 2 });
  }

  private percent(fraction: number): string {
    return this.number(fraction, { style: 'percent', maximumFractionDigits: 2 });
  }

  private number(amount: number, options: Intl.NumberFormatOptions): string {
    return amount.toLocaleString(this.language, { ...options, useGrouping: true });
  }
}
