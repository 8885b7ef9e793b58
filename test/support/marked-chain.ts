import { asChanges } from './firm.js';
import { csv, Import } from './imports.js';
import { marked, VICTIM_DATA } from './marked-data.js';
import { buyTogether, runShadowYear, takeForecast } from './marked-steps.js';
import { forecastFrom, monthly } from './sales.js';

const VAN = { carrier: 'C', route: 'van', vehicleCapacity: 100 };

/** The definition and the data of a convened chain, with a marker wherever the victim can leave one by then. */
export async function markChain(server, { convener, victim, partner }) {
  await victim.revise('editDefinition', {
    changes: asChanges({
      commitments: [
        { seller: 'C', buyer: 'V', id: 'HIDDEN-IN-deal', least: 900.0082641, shortfallPrice: 0.0082641 },
        { seller: 'V', buyer: 'P', id: 'HIDDEN-OUT-deal', least: 900.0064208, shortfallPrice: 0.0064208 },
      ].map((row) => ({ ...row, first: '2027-01', last: '2027-01' })),
      items: [{ id: 'ore' }, { id: 'good' }],
      itemCodes: ['ore', 'good'].map((item) => ({ member: 'V', item, ownItem: `SECRET-${item}` })),
      lanes: [
        { seller: 'C', from: 'mine', buyer: 'V', to: 'HIDDEN-IN', item: 'ore', price: 5.0082641 },
        { seller: 'V', from: 'dock', buyer: 'P', to: 'shop', item: 'good', mode: 'HIDDEN-OUT', price: 20.0064208 },
      ],
      carriage: [
        { carrier: 'V', route: 'lorry', shipper: 'C', vehicleCapacity: 200, rate: 0.1 },
        { ...VAN, shipper: 'V', rate: 0.1082641, minimumCharge: 1.0082641 },
      ],
    }),
  });
  await partner.revise('editDefinition', { changes: asChanges({ carriage: [{ ...VAN, shipper: 'P', rate: 0.1 }] }) });
  await convener.enter({
    items: [{ id: 'ore' }],
    sites: [{ id: 'mine' }],
    operations: [{ site: 'mine', item: 'ore', unitCost: 3 }],
    outbound: [{ site: 'mine', item: 'ore', partner: 'V', partnerSite: 'HIDDEN-IN', carrier: 'V', route: 'lorry' }],
    routes: [{ id: 'van', vehicleCapacity: 100, tripCost: 1 }],
  });
  const markets = [
    ['shop', 'town', 'good', 30],
    ['shop', 'farms', 'good', 17],
    ['kiosk', 'town', 'bags', 3],
  ].map(([site, customer, item, price]) => ({ site, customer, item, price }));
  await partner.enter({
    items: [{ id: 'good' }, { id: 'bags' }],
    sites: [{ id: 'shop' }, { id: 'kiosk' }],
    purchases: [{ site: 'shop', item: 'bags', unitCost: 1 }],
    transfers: [{ from: 'shop', to: 'kiosk', item: 'bags', carrier: 'C', route: 'van' }],
    demands: markets.map(({ customer, item }) => ({ customer, item, quantity: 20 })),
    outlets: markets,
    // More than the victim can ship, so that its trace has a limit of the victim's to hide.
    customerOrders: [
      { id: 'probe', customer: 'town', item: 'good', quantity: 40, due: '2027-01-15', mayBeLate: false },
    ],
  });
  await victim.call('renameDataset', { datasetId: (await victim.enter(VICTIM_DATA)).id, name: 'SECRET plan' });
  const sold = (item) => csv('SECRET.csv', `item,period,quantity\n${item},2026-01,${marked(4)}`);
  await (await Import.ofSales(victim, sold('SECRET-good'))).apply();
  await Import.ofSales(victim, sold('SECRET-draft'));
  await (await Import.ofData(victim, csv('SECRET.csv', 'site,item,initial\nSECRET-depot,SECRET-ore,1'))).apply();
  await victim.call('editSalesEvents', {
    revision: await victim.call('salesRevision'),
    changes: { upsert: [{ kind: 'promotion', from: '2026-05', item: 'SECRET-promoted', note: 'SECRET offer' }] },
  });
  await forecastFrom(victim, monthly('SECRET-good', 'SECRET-customer', (t) => 13 + (t % 5)).slice(-11));
  await victim.step('overrideForecast', {
    overrides: [{ item: 'SECRET-good', customer: 'SECRET-customer', period: '2027-01', quantity: marked(13) }],
  });
  await takeForecast(victim);
  await buyTogether(server, victim, partner);
  await runShadowYear(victim, [convener, partner]);
  await victim.call('createApiKey', { name: 'SECRET key', roles: ['VIEWER'] });
  // Nobody approves it, so it is never called.
  await victim.call('setSignOnProvider', { issuer: 'https://id.example', clientId: 'SECRET', clientSecret: 'SECRET' });
  await victim.call('inviteColleague', { email: 'secret@example.com', roles: ['VIEWER'] });
}
