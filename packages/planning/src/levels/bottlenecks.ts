import { obtain, zip } from '@chainplan/lists';
import { keyOf } from '@chainplan/tables';
import type { Stock } from '../chain/chain.js';
import { total } from '../numbers.js';
import { added } from './blend.js';
import type { ByMonth } from './months.js';
import { inputsOf, type Usage, yieldOf } from './usage.js';

/** Figures count as alike within classes, each of which begins at this many times the one before. */
const ALIKE = 1.1;

function classOf(figure: number): number {
  return Math.round(Math.log(figure) / Math.log(ALIKE));
}

/**
 * A capacity that is one item's alone cannot be lent to the rest of its family. This numbers the stocks that such a
 * capacity holds back in some month, there or further upstream. Those that are held back alike get the same number.
 */
export function bottlenecksOf(usage: Usage, by: ByMonth): Map<Stock, number> {
  const [numbers, kinds] = [new Map<Stock, number>(), new Map<string, number>()];
  for (const stock of usage.upstreamFirst) {
    const sources = usage.sourcesOf(stock);
    if (sources.length === 0) continue;
    const capacity = by.sum(added(sources.map((source) => source.capacity.map((most) => most * yieldOf(source)))));
    const need = by.sum(usage.needOf(stock));
    const isShort = zip(capacity, need).some(([most, needed]) => most > 0 && most < needed);
    const upstream = sources
      .flatMap(inputsOf)
      .filter((input) => numbers.has(input.stock))
      .map(({ stock: from, quantity }) =>
        keyOf(numbers.get(from), from.item !== stock.item && from.item.id, classOf(quantity)),
      );
    if (!isShort && upstream.length === 0) continue;
    const kind = keyOf(isShort && classOf(total(capacity) / total(need)), ...upstream.sort());
    numbers.set(
      stock,
      obtain(kinds, kind, () => kinds.size),
    );
  }
  return numbers;
}
