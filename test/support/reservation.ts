import { asChanges, runTo } from './firm.js';
import { flourChain } from './flour.js';

export const commit = (firm, row) =>
  firm.revise('editDefinition', {
    changes: asChanges({ commitments: [{ seller: 'M', buyer: 'S', id: 'Q1', item: 'flour', ...row }] }),
  });

/** The mill and the shop of `flourChain`, with one commitment. */
export async function committedChain(server, row, stage, changes) {
  const chain = await flourChain(server, 'DEFINITION', changes);
  await commit(chain.mill, row);
  await runTo(chain.firms, stage);
  return chain;
}

/** examples/reservation.json in the app, where the shop counts in sacks. */
export async function reservationChain(server, stage) {
  const sacks = { low: 80, usual: 160, high: 240 };
  const inFebruary = (figure) => ({ '2027-01': 0, '2027-02': figure });
  const chain = await flourChain(server, 'DEFINITION', {
    input: { horizon: 2 },
    lane: { capacity: inFebruary(20) },
    millData: {
      resources: [
        { site: 'works', id: 'line', capacity: inFebruary(4), shifts: inFebruary(2), shiftSize: 4, shiftCost: 320 },
      ],
      operations: [{ site: 'works', item: 'flour', resource: 'line', unitCost: 100 }],
    },
    shopData: {
      demands: Object.entries(sacks).map(([scenario, quantity]) => ({
        ...{ customer: 'town', item: 'F50', scenario, quantity: inFebruary(quantity) },
      })),
      outlets: [{ site: 'store', customer: 'town', item: 'F50', price: 15 }],
    },
  });
  const scenarios = Object.keys(sacks).map((id) => ({ id, probability: id === 'usual' ? 0.5 : 0.25 }));
  await chain.mill.revise('editDefinition', { changes: asChanges({ scenarios }) });
  await runTo(chain.firms, stage);
  return chain;
}
