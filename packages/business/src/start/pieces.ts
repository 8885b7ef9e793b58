import type { Facts, UsualFactor } from './facts.js';

const PACKAGES =
  /^(box(es)?|cajas?|cases?|cartons?|cart[oó]n(es)?|sacks?|sacos?|bags?|bolsas?|bultos?|packs?|paquetes?|bottles?|botellas?|cans?|latas?|jars?|frascos?|rolls?|rollos?|pairs?|par(es)?|sets?|juegos?|kits?|drums?|tambor(es)?|canecas?|loaf|loaves)$/i;

/** The items whose unit is a piece or a package, and of which no file has a part of one. */
export function countedItems(facts: Facts, usualFactor: UsualFactor): Set<string> {
  const isPiece = (unit: string): boolean => usualFactor(unit, 'piece') === 1 || PACKAGES.test(unit.trim());
  const counted = new Set([...facts.units].flatMap(([item, unit]) => (isPiece(unit) ? item : [])));
  const quantities = [
    ...facts.sales.map(({ item, quantity }) => ({ item, quantity })),
    ...[...facts.items, ...facts.stock].map(({ item, stock }) => ({ item, quantity: stock })),
    ...[...facts.supplierPrices, ...facts.production].map(({ item, lotSize }) => ({ item, quantity: lotSize })),
  ];
  for (const { item, quantity = 0 } of quantities) if (!Number.isInteger(quantity)) counted.delete(item);
  return counted;
}
