import { plain } from './words.js';

/**
 * Codes of UN/ECE Recommendations 20 and 21, with other codes and the English and Spanish words for the same.
 * "Ton" and "gallon" are missing because each has several sizes.
 */
const SPELLINGS = {
  TNE: 't tonne tonnes tonelada toneladas',
  KGM: 'kg kilo kilos kilogram kilograms kilogramo kilogramos',
  GRM: 'g gram grams gramo gramos',
  LBR: 'lb lbs pound pounds',
  LTR: 'l litre litres liter liters litro litros',
  HLT: 'hl',
  MTR: 'm metre metres meter meters metro metros',
  MTK: 'm2 m²',
  MTQ: 'm3 m³',
  HUR: 'h hour hours hora horas',
  KWH: 'kwh',
  C62: 'ea h87 pce each unit units piece pieces pc pcs u ud uds unidad unidades pieza piezas',
  XSA: 'sa sack sacks saco sacos',
  XBG: 'bg bag bags bolsa bolsas',
  XBX: 'bx box boxes caja cajas',
  XCS: 'cs case cases',
  XBO: 'bo bottle bottles botella botellas',
  XPX: 'px pallet pallets palé palés',
};
const CODES = new Map(
  Object.entries(SPELLINGS).flatMap(([code, words]) =>
    [code.toLowerCase(), ...words.split(' ')].map((word) => [word, code]),
  ),
);

/** A unit without a known code stands for itself. */
export function unitCodeOf(unit: string): string {
  return CODES.get(plain(unit).toLowerCase()) ?? plain(unit);
}

export function sameUnit(one: string, other: string): boolean {
  return unitCodeOf(one).toLowerCase() === unitCodeOf(other).toLowerCase();
}
