import { zip } from '@chainplan/lists';
import { type Collaboration, fromCents, type SeparateDeal, sumCents, toCents } from '@chainplan/planning';
import type { Language, Text } from '@chainplan/tables';
import { money, percent, printable, table } from './format.js';

export interface WithDeals extends Collaboration {
  deals: (SeparateDeal & { sentence: Text })[];
  /** For each company: the gain of the deals that do not need it. */
  leftWithout: { id: string; gain: number }[];
}

export function gainOf(deals: readonly SeparateDeal[]): number {
  return fromCents(sumCents(deals.map(({ gain }) => toCents(gain))));
}

/** Nothing for a result in which no deals were looked for. */
export function dealsReport(result: Collaboration | WithDeals, language: Language): string[] {
  if (!('deals' in result)) return [];
  const { deals, leftWithout, companies, gain: whole } = result;
  if (deals.length === 0) return ['There is no separate deal with a gain that is certain.'];
  const ofWhole = (gain: number): string => percent(gain / whole);
  const earned = `${money(gainOf(deals))}, or ${ofWhole(gainOf(deals))} of the gain`;
  const each = deals.map(({ sentence, gain, members, companies }, i) => {
    const rows = companies
      .filter(({ id }) => members.includes(id))
      .map(({ name, share, compensation }) => [name, ...[share - compensation, compensation, share].map(money)]);
    return [
      `Deal ${i + 1} gains ${money(gain)}. ${printable(sentence[language])}`,
      table(['Signed by', 'Change in profit', 'Compensation', 'Better off by'], rows),
    ].join('\n');
  });
  if (deals.length === 1) return [`No way was found to divide this deal further. It earns ${earned}.`, ...each];
  return [
    `Any set of these ${deals.length} separate deals can be signed. Together they earn ${earned}.`,
    ...each,
    table(
      ['If it refuses', 'Gain that is left', 'Of the whole'],
      zip(companies, leftWithout).map(([{ name }, { gain }]) => [name, money(gain), ofWhole(gain)]),
    ),
  ];
}
