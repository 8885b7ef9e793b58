import type { Terms } from '@chainplan/cycle';
import { LARGEST_NUMBER, msg, quote } from '@chainplan/tables';
import { type DocumentLine, Exact, type Item, plain, type Quantity, sameUnit, unitCodeOf } from '@chainplan/ubl';
import type { Receiving } from './receiving.js';

export type Side = 'seller' | 'buyer';

/** Enough that a quantity comes back within the tolerance of orders. */
const QUANTITY_PLACES = 6;

/** A company's items in documents: by its own code on its own side, and by the chain's as the standard one. */
export class ItemNames {
  private readonly chainCodes = new Map<string, string>();
  private readonly ownCodes = new Map<string, string>();

  constructor(
    { tables }: Terms,
    member: string,
    private readonly side: Side,
  ) {
    for (const { item, ownItem } of tables.itemCodes.filter((row) => row.member === member)) {
      this.chainCodes.set(ownItem, item);
      this.ownCodes.set(plain(item), plain(ownItem));
    }
  }

  write({ item, itemName }: { item: string; itemName: string }): Item {
    return { name: itemName, [`${this.side}sCode`]: item, standardCode: this.chainCodes.get(item) ?? item };
  }

  /** The own codes that a line may mean, the likeliest first. A code on the company's own side settles it. */
  read(item: Item): string[] {
    const own = item[`${this.side}sCode`];
    if (own) return [own, this.ownCodes.get(own) ?? own];
    return [item.standardCode, item.sellersCode, item.buyersCode].flatMap((code) =>
      code ? (this.ownCodes.get(code) ?? code) : [],
    );
  }
}

/** Then a number without a unit could be in the company's or in the chain's. */
function hasTwoUnits({ terms }: Receiving, item: string): boolean {
  return terms.tables.itemCodes.some(({ ownItem, factor = 1 }) => ownItem === item && factor !== 1);
}

export function writeQuantity(quantity: number, unit: string | null): Quantity {
  return {
    value: new Exact(quantity).toDecimalPlaces(QUANTITY_PLACES).toFixed(),
    unit: unit ? unitCodeOf(unit) : undefined,
  };
}

/** A line's quantity, which must be in the unit of the company's own item. Units are never converted. */
export function readQuantity(
  receiving: Receiving,
  line: DocumentLine,
  { item, unit }: { item: string; unit?: string | null },
): number | undefined {
  if (!line.quantity) return receiving.fault(line, msg('It has no quantity.'));
  const [quantity, given] = [Number(line.quantity.value), line.quantity.unit];
  if (quantity < 0 || quantity > LARGEST_NUMBER)
    return receiving.fault(
      line,
      quantity < 0 ? msg('The quantity must be 0 or more.') : msg('The quantity is too large.'),
    );
  if (!unit) {
    if (given && !sameUnit(given, 'unit'))
      receiving.warn(
        line,
        msg('{item} has no unit in your data, so {given} is taken to be yours.', {
          item: quote(item),
          given: quote(given),
        }),
      );
    return quantity;
  }
  if (given ? sameUnit(given, unit) : !hasTwoUnits(receiving, item)) return quantity;
  const ours = `${quote(unit)} (unitCode ${quote(unitCodeOf(unit))})`;
  const theirs = given ? msg('is in {given}', { given: quote(given) }) : msg('has no unit');
  return receiving.fault(
    line,
    msg('The quantity {theirs}, and you count {item} in {ours}.', { theirs, item: quote(item), ours }),
  );
}
