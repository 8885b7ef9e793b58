import { obtain } from '@chainplan/lists';
import { fold, plain, withoutAside } from '../spelling/words.js';
import { HEADINGS } from './headings.js';
import { withoutMeasure } from './units.js';

export type Meaning = keyof typeof HEADINGS;

/** Of two columns with one meaning, the one with the lower rank is the likelier. */
export interface Sense {
  meaning: Meaning;
  rank: number;
}

const LONGEST_HEADING = 300;
/** SAP's table before a field, as in "VBAP-MATNR", and Odoo's path to a line, as in "Order Lines/Product". */
const PATH = /^([A-Z]{4}[-~.](?=[A-Z]{5,6}$)|[^/]*([lL]ines?|[lL][ií]neas|_ids|[cC]omponente?s)\b[^/]*\/)/;

/** "Código del cliente" and "codigo_cliente" are one name. */
function nameIn(heading: string): string {
  // Odoo's price_unit is a price, and SAP's "Price Unit" is how many it is for.
  const words = plain(heading).replace('price_unit', 'unit price');
  return fold(words.replace(/(?<=[\s_])(de|del|of|la)(?=[\s_])/g, ''));
}

const SENSES = new Map<string, Sense[]>();
for (const [meaning, tiers] of Object.entries(HEADINGS) as [Meaning, string][])
  for (const [rank, tier] of tiers.split(';').entries())
    for (const name of tier.split(',')) obtain(SENSES, nameIn(name.trim()), () => []).push({ meaning, rank });

/** What a column with this heading may hold, whatever its case, accents, spacing or unit. Empty for an unknown one. */
export function sensesOf(heading: string): readonly Sense[] {
  if (heading.length > LONGEST_HEADING) return [];
  const forms = [heading, heading.replace(PATH, '')].flatMap((form) => [
    form,
    withoutAside(form),
    withoutMeasure(withoutAside(form)),
  ]);
  return forms.map((form) => SENSES.get(nameIn(form))).find(Boolean) ?? [];
}

export function meaningsOf(heading: string): Meaning[] {
  return sensesOf(heading).map(({ meaning }) => meaning);
}
