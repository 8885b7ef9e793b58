import { asChanges, convene, Firm } from '../support/firm.js';
import { FIRST_STOCK, LANES, SHORTFALL_RATE, TOLERANCE, TOWN_DEMAND, WHEAT_PER_FLOUR } from './terms.js';

const SITES = { F: 'barn', M: 'works', S: 'store' };
const tonnes = (...ids) => ids.map((id) => ({ id, unit: 't' }));

/**
 * A farm, a mill and a shop, by code. The farm loses on wheat that it has to buy, and the shop on its cheap customers,
 * so the joint plan has a seller that is due compensation.
 */
export async function threeInARow(server, firmPeriods) {
  const names = Object.entries({ F: 'Farm', M: 'Mill', S: 'Shop' });
  const firms = await Promise.all(
    names.map(async ([code, name]) => Object.assign(await Firm.found(server, code, name), { name })),
  );
  const [farm, mill, shop] = firms;
  await convene(firms, { firmPeriods, horizon: firmPeriods + 2 });
  for (const { seller, buyer, item, price, leadTime } of Object.values(LANES)) {
    const lanes = [{ seller, from: SITES[seller], buyer, to: SITES[buyer], item, price, leadTime }];
    await mill.revise('editDefinition', { changes: asChanges({ items: tonnes(item), lanes }) });
  }
  await shop.revise('editDefinition', {
    changes: asChanges({ itemCodes: [{ member: 'S', item: 'flour', ownItem: 'F50', factor: LANES.M.factor }] }),
  });
  const deadlines = ['NEGOTIATION', 'EXECUTION', 'PERFORMANCE'].map((stage) => ({ stage, hours: 48 }));
  await farm.revise('changeSettings', {
    input: {
      countsOnRests: true,
      deliveryTolerance: TOLERANCE,
      shortfallRate: SHORTFALL_RATE,
      graceHours: 24,
      deadlines,
    },
  });

  const place = (code, holdingCost) => ({
    sites: [{ id: SITES[code] }],
    stocks: Object.entries(FIRST_STOCK[code]).map(([item, initial]) => ({
      site: SITES[code],
      item,
      initial,
      holdingCost,
    })),
  });
  await farm.enter({
    items: tonnes('wheat'),
    ...place('F', 1),
    operations: [{ site: 'barn', item: 'wheat', unitCost: 40, capacity: 7 }],
    purchases: [{ site: 'barn', item: 'wheat', unitCost: 90, capacity: 10 }],
    outbound: [{ site: 'barn', item: 'wheat', partner: 'M', partnerSite: 'works', forecast: 10 }],
  });
  await mill.enter({
    items: tonnes('wheat', 'flour'),
    ...place('M', 2),
    bom: [{ item: 'flour', component: 'wheat', quantity: WHEAT_PER_FLOUR }],
    operations: [{ site: 'works', item: 'flour', unitCost: 20, capacity: 14 }],
    outbound: [{ site: 'works', item: 'flour', partner: 'S', partnerSite: 'store', forecast: 8 }],
  });
  await shop.enter({
    items: [{ id: 'F50', name: 'Flour', unit: 'sack' }],
    ...place('S', 0.2),
    markets: [{ customer: 'town', item: 'F50', unmet: 'backorder', shortageCost: 1 }],
    demands: [
      { customer: 'town', item: 'F50', quantity: TOWN_DEMAND },
      { customer: 'farms', item: 'F50', quantity: 40 },
    ],
    outlets: [
      { site: 'store', customer: 'town', item: 'F50', price: 15 },
      { site: 'store', customer: 'farms', item: 'F50', price: 9 },
    ],
  });
  for (const firm of firms) firm.datasetId = (await firm.dataset()).id;
  return { F: farm, M: mill, S: shop };
}
