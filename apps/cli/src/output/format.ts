import { at } from '@chainplan/lists';
import type { Progress } from '@chainplan/solver';
import { type ChainCase, type Language, msg } from '@chainplan/tables';
import Table from 'cli-table3';

const MONEY = new Intl.NumberFormat('en', {
  minimumFractionDigits: 2,
  maximumFractionDigits: 2,
  signDisplay: 'negative',
});
const QUANTITY = new Intl.NumberFormat('en', { maximumFractionDigits: 2 });
const SMALL = new Intl.NumberFormat('en', { maximumSignificantDigits: 2 });

export function money(amount: number): string {
  return MONEY.format(amount);
}

export function quantity(amount: number): string {
  return (amount < 1 ? SMALL : QUANTITY).format(amount);
}

export function percent(fraction: number): string {
  return `${quantity(fraction * 100)}%`;
}

/** Users' text must not move the cursor or recolour the terminal. */
export function printable(words: string): string {
  return words.replace(/\p{Cc}/gu, ' ');
}

export function heading(chainCase: ChainCase, language: Language = 'en'): string {
  const { name = msg('Chain')[language], currency, scenarios } = chainCase;
  const notes = [
    currency && msg('money in {currency}', { currency })[language],
    scenarios.length > 1 && msg('expected over {count} scenarios', { count: scenarios.length })[language],
  ].filter(Boolean);
  return printable(notes.length > 0 ? `${name} (${notes.join(', ')})` : name);
}

export function describeSearch({ objective, gap }: Progress): string {
  return objective === null ? '' : `: best so far ${money(objective)}${gap === null ? '' : `, gap ${percent(gap)}`}`;
}

const NO_LINES = Object.fromEntries(
  'top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid'
    .split(' ')
    .map((part) => [part, '']),
);

/** The first `textColumns` columns are aligned left, and the numbers after them right. */
export function table(head: string[], rows: string[][], textColumns = 1): string {
  const laidOut = new Table({
    chars: { ...NO_LINES, middle: '  ' },
    style: { 'padding-left': 0, 'padding-right': 0, border: [] },
    colAligns: head.map((_, column) => (column < textColumns ? 'left' : 'right')),
  });
  for (const row of [head, ...rows]) laidOut.push(row.map(printable));
  const lines = laidOut.toString().split('\n');
  const rule = '─'.repeat(at(lines, 0).length);
  return lines
    .toSpliced(1, 0, rule)
    .map((line) => line.trimEnd())
    .join('\n');
}
