import { companyTables } from '@chainplan/tables';

// The convener sells ore to the victim, which makes goods for a partner and for customers of its own.
// The convener also carries those goods, on one truck with a load of the partner's. The victim carries the ore.
// Every private word of the victim has SECRET in it, and every private figure ends in the digits 73519.
export const MARKER = /SECRET|\.\d*73519|9073519/;
/**
 * Each lane is a secret from the company at the other end of the chain. As a carrier, the convener knows the sites of
 * the one to the partner, but not its mode, item or price. The victim's load and rate with it are hidden from the partner.
 */
export const LANE_MARKERS = { convener: /HIDDEN-OUT|\*\/good|\.\d*64208/, partner: /HIDDEN-IN|\.\d*82641/ };
export const marked = (figure) => figure + 0.0073519;

/** Every cost and limit that a row leaves out gets a marked value that changes little, so a new field is tested too. */
function withAllMarked(tables) {
  const markedFor = ({ unit, isCount, default: absent }, isNeeded) =>
    unit?.startsWith('money')
      ? marked(0)
      : unit && isNeeded
        ? marked(0)
        : absent === Infinity
          ? isCount
            ? 9073519
            : marked(9000)
          : undefined;
  return Object.fromEntries(
    Object.entries(tables).map(([name, rows]) => {
      const fields = Object.entries(companyTables[name].fields);
      const isNeeded = (field) => fields.some(([, { needs }]) => needs === field);
      const values = fields.map(([field, declared]) => [field, markedFor(declared, isNeeded(field))]);
      const added = Object.fromEntries(values.filter(([, value]) => value !== undefined));
      return [name, rows.map((row) => ({ ...added, ...row }))];
    }),
  );
}

const OPERATION = { site: 'HIDDEN-IN', item: 'SECRET-good', resource: 'SECRET-line', recipe: 'SECRET-recipe' };
const SUPPLY = { site: 'HIDDEN-IN', item: 'SECRET-dye', supplier: 'SECRET-dyer' };

export const VICTIM_DATA = withAllMarked({
  items: [
    { id: 'SECRET-ore', name: 'SECRET ore', unit: 'SECRET-t', size: marked(1) },
    { id: 'SECRET-good' },
    { id: 'SECRET-dye' },
    { id: 'SECRET-slag' },
  ],
  sites: ['HIDDEN-IN', 'dock', 'SECRET-depot'].map((id) => ({ id, storageCapacity: marked(900) })),
  // With equal quantities, using up the dye would order exactly its marked stock of ore, which the seller has to see.
  bom: [
    { item: 'SECRET-good', recipe: 'SECRET-recipe', component: 'SECRET-ore', quantity: marked(1) },
    { item: 'SECRET-good', recipe: 'SECRET-recipe', component: 'SECRET-dye', quantity: marked(0.9) },
  ],
  byProducts: [{ item: 'SECRET-good', recipe: 'SECRET-recipe', product: 'SECRET-slag', quantity: marked(0) }],
  stocks: [
    { site: 'SECRET-depot', item: 'SECRET-good', initial: marked(3), holdingCost: marked(1) },
    { site: 'HIDDEN-IN', item: 'SECRET-dye', initial: marked(60), expiring: { '2027-01': marked(59) }, maxAge: 2 },
  ],
  resources: [
    { site: 'HIDDEN-IN', id: 'SECRET-line', capacity: marked(90) },
    { site: 'HIDDEN-IN', id: 'SECRET-crew', capacity: marked(1), shifts: 1, shiftSize: marked(90) },
  ],
  operations: [{ ...OPERATION, unitCost: marked(2), minimum: marked(1) }],
  loads: [{ ...OPERATION, uses: 'SECRET-crew', capacityUse: marked(1) }],
  purchases: [
    { site: 'HIDDEN-IN', item: 'SECRET-ore', unitCost: marked(50) },
    { ...SUPPLY, unitCost: marked(1), leadTime: 1, lotSize: marked(1), minimum: marked(2) },
  ],
  purchaseTiers: [{ ...SUPPLY, from: marked(5), unitCost: marked(0) }],
  transfers: [
    ['dock', 'SECRET-train'],
    ['SECRET-depot', 'lorry'],
  ].map(([to, route]) => ({
    from: 'HIDDEN-IN',
    to,
    item: 'SECRET-good',
    transportCost: marked(1),
    // It leaves the partner short, so that its explanations have a limit of the victim's to hide.
    capacity: 35,
    leadDays: marked(0),
    route,
  })),
  fleets: [{ id: 'SECRET-fleet' }],
  routes: [
    {
      id: 'lorry',
      vehicleCapacity: 200,
      fleet: 'SECRET-fleet',
      tripTime: marked(1),
      rate: undefined,
      minimumCharge: undefined,
    },
    { id: 'SECRET-train', haulier: 'SECRET rails', trips: undefined, tripCost: undefined },
  ],
  tariffs: [{ route: 'SECRET-train', from: marked(5) }],
  calendars: [{ id: 'SECRET-calendar', shift: 'SECRET-shift', monday: marked(8) }],
  holidays: [{ date: '2027-01-06', name: 'SECRET holiday' }],
  // What a seller plans to ship on a lane is published to its buyer, so the forecast carries no marker.
  outbound: [
    {
      site: 'dock',
      item: 'SECRET-good',
      partner: 'P',
      partnerSite: 'shop',
      mode: 'HIDDEN-OUT',
      carrier: 'C',
      route: 'van',
      // The 35 that it can ship are a load of 35.0082641.
      size: 1 + 0.0082641 / 35,
      forecast: 70,
      transportCost: marked(1),
    },
  ],
  inbound: [{ site: 'HIDDEN-IN', item: 'SECRET-ore', partner: 'C', partnerSite: 'mine', reworkCost: marked(1) }],
  markets: [{ customer: 'SECRET-customer', item: 'SECRET-good', shortageCost: marked(1) }],
  demands: [{ customer: 'SECRET-customer', item: 'SECRET-good', quantity: 13 }],
  customerOrders: [
    { id: 'SECRET-order', customer: 'SECRET-customer', item: 'SECRET-good', quantity: marked(5), due: '2027-01-15' },
  ],
  outlets: [{ site: 'SECRET-depot', customer: 'SECRET-customer', item: 'SECRET-good', price: marked(40) }],
});
