import { CALENDARS } from '@chainplan/tables';
import { asChanges, runTo } from './firm.js';
import { flourChain } from './flour.js';

/** Sacks by week, from tonnes a week in January, February, March and so on, four weeks each. */
export function sacksBy(...tonnes) {
  const weeks = CALENDARS.WEEK.horizon('2027-W01', 4 * tonnes.length);
  return Object.fromEntries(weeks.map((week, i) => [week, 20 * tonnes[Math.floor(i / 4)]]));
}

export const SEASON = [5, 10, 15, 10, 10, 10, 10, 10];
export const demandOf = (quantity) => ({ demands: [{ customer: 'town', item: 'F50', quantity }] });

/**
 * The mill makes at most 10 t a week at 100, and stores a tonne for 1 a week. It sells at 200 to the shop, which sells
 * at 300 and stores for 2. The town wants 5 t a week in January, 10 in February and 15 in March. A cycle looks eight
 * weeks ahead, and four are firm, so only the monthly plan sees March from January.
 */
export async function seasonalChain(server, stage, { settings, millData, shopData } = {}) {
  const chain = await flourChain(server, 'DEFINITION', {
    input: { periodUnit: 'WEEK', startPeriod: '2027-W01', horizon: 8, firmPeriods: 4 },
    settings: { months: 5, renewalMonths: 3, ...settings },
    millData: { operations: [{ site: 'works', item: 'flour', unitCost: 100, capacity: 10 }], ...millData },
    shopData: {
      ...demandOf(sacksBy(...SEASON)),
      outlets: [{ site: 'store', customer: 'town', item: 'F50', price: 15 }],
      ...shopData,
    },
  });
  const items = [{ id: 'flour', unit: 't', family: 'Flours' }];
  await chain.mill.revise('editDefinition', { changes: asChanges({ items }) });
  await runTo(chain.firms, stage);
  return chain;
}

export async function nextCycle(firms, stage) {
  await runTo(firms, 'CLOSED');
  for (const firm of firms) await firm.moveToCurrentCycle();
  await runTo(firms, stage);
}
