import { obtain } from '@chainplan/lists';
import { msg, quote } from '@chainplan/tables';
import type { Mapping, SheetLayout } from '../choices.js';
import { type Place, type Report, Unreadable } from '../report.js';
import { usualFactor } from '../vocabulary/units.js';

const MOST_ITEMS_ASKED = 20;
const MOST_LISTED = 200;

const areSame = (one: string, other: string): boolean => usualFactor(one, other) === 1;

interface Use {
  unit: string;
  factor?: number;
  place: Place;
}

/** Converts the units that a person has given a factor, and asks where an item is still counted in several. */
export class SalesUnits {
  private readonly byItem = new Map<string, Map<string, Use>>();

  /** A factor for this item comes before one for all. */
  factorOf(item: string, unit: string, given: NonNullable<Mapping['units']>, place: Place): number {
    const uses = obtain(this.byItem, item, () => new Map<string, Use>());
    const use = obtain(uses, `${unit}\0${place.sheet.name}`, () => {
      const fitting = given.filter((each) => areSame(each.unit, unit));
      const answer = fitting.findLast((each) => each.item === item) ?? fitting.findLast((each) => !each.item);
      return { unit, factor: answer?.factor, place };
    });
    return use.factor ?? 1;
  }

  /** What a person is shown, and may answer: the units that have a factor, and all those of an item that is in doubt. */
  conversionsIn(sheets: readonly string[]): SheetLayout['conversions'] {
    const doubted = new Set(this.mixed().map(({ item }) => item));
    return [...this.byItem]
      .filter(([item, uses]) => doubted.has(item) || [...uses.values()].some(({ factor }) => factor))
      .sort(([a], [b]) => Number(doubted.has(b)) - Number(doubted.has(a)))
      .flatMap(([item, uses]) => {
        const here = [...uses.values()].filter(({ place }) => sheets.includes(place.sheet.name)).slice(0, MOST_LISTED);
        const once = here.filter((use) => here.find(({ unit }) => areSame(unit, use.unit)) === use);
        return once.flatMap(({ unit, factor }) =>
          factor || doubted.has(item) ? { unit, into: '', item, factor } : [],
        );
      })
      .slice(0, MOST_LISTED);
  }

  /** One unit may go without a factor, as the item's own, unless another has the factor 1. */
  private mixed(): { item: string; first: Use; other: Use }[] {
    return [...this.byItem]
      .flatMap(([item, uses]) => {
        const all = [...uses.values()];
        const open = all.filter(({ factor }) => factor === undefined);
        const first = all.find(({ factor }) => factor === 1) ?? open[0];
        const other = first && open.find(({ unit }) => !areSame(unit, first.unit));
        return other ? { item, first, other } : [];
      })
      .slice(0, MOST_ITEMS_ASKED);
  }

  askAboutMixed(report: Report): void {
    for (const { item, first, other } of this.mixed()) {
      const cause = msg(
        '{item} is counted in {one} and in {other}, which do not add up. Say how many of its own units each is.',
        { item: quote(item), one: quote(first.unit), other: quote(other.unit) },
      );
      report.problem(other.place, new Unreadable(cause, 'units'));
    }
  }
}
