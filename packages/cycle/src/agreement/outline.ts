import { type CompanyData, noCompanyData } from '@chainplan/tables';
import { ItemCodes } from './item-codes.js';
import { agreedItems, lanesOf, marketsOf, type Terms } from './terms.js';

/** Stands for whichever of a member's sites serve its shared markets. */
const ANY_SITE = '–';

/** Tables that hold only what the definition says of a member. They take the place of data that stays with its agent. */
export function outlineOf(terms: Terms, code: string): CompanyData {
  const codes = new ItemCodes(terms, code);
  const outlets = marketsOf(terms, code).map(({ customer, item }) => ({
    site: ANY_SITE,
    customer,
    item: codes.ownItemOf(item),
  }));
  const agreed = agreedItems(terms);
  const ends = lanesOf(terms, code).map(({ seller, from, to }) => (seller === code ? from : to));
  return {
    ...noCompanyData(),
    items: codes.traded.map(({ item, ownItem, mapped }) => {
      const { name, unit } = agreed.of(item);
      return { id: ownItem, name, unit: mapped ? undefined : unit };
    }),
    sites: [...new Set([...ends, ...outlets.map(({ site }) => site)])].map((id) => ({ id })),
    outlets,
  };
}
