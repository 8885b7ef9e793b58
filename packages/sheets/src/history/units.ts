import { obtain } from '@chainplan/lists';
import { msg, quote } from '@chainplan/tables';
import type { Mapping } from '../choices.js';
import { type Place, type Report, Unreadable } from '../report.js';
import { fold } from '../spelling/words.js';

/** Each line names one unit. */
const SAME_UNITS = [
  'unit units each ea pc pcs pce piece pieces nos st un u ud uds und unid unidad unidades pza pieza piezas',
  'kg kgs kilo kilos kilogram kilograms kilogramo kilogramos',
  'm mt mts meter meters metre metres metro metros',
  'l lt lts ltr liter liters litre litres litro litros',
  't to ton tonne tonnes tonelada toneladas',
  'box boxes bx caja cajas cj',
];
const FIRST_NAMES = new Map(SAME_UNITS.flatMap((line) => line.split(' ').map((name) => [name, line] as const)));
const MOST_ITEMS_ASKED = 20;
const MOST_LISTED = 200;

function unitKey(unit: string): string {
  return FIRST_NAMES.get(fold(unit)) ?? fold(unit).replace(/(?<=...)s$/, '');
}

interface Use {
  unit: string;
  factor?: number;
  place: Place;
}

/** Converts the units that a person has given a factor, and asks where an item is still counted in several. */
export class SalesUnits {
  private readonly byItem = new Map<string, Map<string, Use>>();
  private readonly keys = new Map<string, string>();

  /** A factor for this item comes before one for all. */
  factorOf(item: string, unit: string, given: NonNullable<Mapping['units']>, place: Place): number {
    const key = obtain(this.keys, unit, () => unitKey(unit));
    const uses = obtain(this.byItem, item, () => new Map<string, Use>());
    const use = obtain(uses, `${key}\0${place.sheet.name}`, () => {
      const fitting = given.filter((each) => unitKey(each.unit) === key);
      const answer = fitting.findLast((each) => each.item === item) ?? fitting.findLast((each) => !each.item);
      return { unit, factor: answer?.factor, place };
    });
    return use.factor ?? 1;
  }

  /** What a person is shown, and may answer: the units that have a factor, and all those of an item that is in doubt. */
  conversionsIn(sheets: readonly string[]): { unit: string; into: string; item: string; factor?: number }[] {
    const doubted = new Set(this.mixed().map(({ item }) => item));
    return [...this.byItem]
      .sort(([a], [b]) => Number(doubted.has(b)) - Number(doubted.has(a)))
      .flatMap(([item, uses]) => {
        const here = [...uses.values()].filter(({ place }) => sheets.includes(place.sheet.name));
        const once = new Map(here.map((use) => [unitKey(use.unit), use]));
        return [...once.values()].flatMap(({ unit, factor }) =>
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
        const other = first && open.find(({ unit }) => unitKey(unit) !== unitKey(first.unit));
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
