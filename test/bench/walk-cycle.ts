import { splitCase } from '@chainplan/cycle';
import { checkChainCase } from '@chainplan/tables';
import { asChanges, convene, Firm } from '../support/firm.js';

const TO_RECORD = 'standingView { lines(first: 5000, kinds: [PRODUCTION, SALE]) { nodes { key kind quantities } } }';

/** Takes a case by weeks through a whole cycle. `measure(name, step)` runs each step, for all the members in turn. */
export async function walkCycle(server, chainCase, measure) {
  const { name, periods, companies } = chainCase;
  const { tables, data } = splitCase(checkChainCase(chainCase));
  const firms = await Promise.all(companies.map(({ id }) => Firm.found(server, id)));
  await convene(firms, { name, periodUnit: 'WEEK', startPeriod: periods[0], horizon: periods.length });
  const each = (name, step) =>
    measure(name, async () => {
      for (const firm of firms) await step(firm);
    });
  await planApart(firms, tables, data, each);
  await negotiate(firms, periods, each, measure);
  await execute(firms, periods, each, measure);
  await each('Signing the settlement, and rolling on', (firm) => firm.step('signSettlement'));
  for (const firm of firms) await firm.moveToCurrentCycle();
  for (const firm of firms) await firm.revise('signDefinition');
  await each('Planning alone in the next cycle', (firm) => firm.planAlone());
}

async function solved(firm, name, args) {
  const solve = await firm.ended((await firm.call(name, { cycleId: firm.cycleId, ...args }, 'id')).id);
  if (solve.status !== 'DONE') throw new Error(`${name}: ${solve.failure}`);
  return solve;
}

async function planApart(firms, { items, lanes }, data, each) {
  await each('Saving the definition', (firm) =>
    firm.revise('editDefinition', {
      changes: asChanges({ items, lanes: lanes.filter(({ seller }) => seller === firm.code) }),
    }),
  );
  await each('Saving data', (firm) => firm.enter(data.get(firm.code)));
  await each('Editing one row', (firm) => firm.enter({ stocks: data.get(firm.code).stocks.slice(0, 1) }));
  await each('Checking data', async (firm) =>
    firm.call('dataReview', { datasetId: (await firm.dataset()).id }, 'warnings { message } doubts { kind }'),
  );
  await each('Exporting data', async (firm) =>
    firm.call('exportData', { datasetId: (await firm.dataset()).id, format: 'XLSX' }, 'base64'),
  );
  await each('Signing the definition', async (firm) => {
    await firm.step('definitionReview', {}, 'gaps warnings');
    await firm.revise('signDefinition');
  });
  await each('Planning alone', (firm) => firm.planAlone());
  await each('Publishing', (firm) => firm.step('publishPlan'));
}

async function negotiate(firms, periods, each, measure) {
  const buyer = firms.at(-1);
  await measure('The joint solve', () => solved(buyer, 'startJointSolve'));
  const { key, quantities } = (await buyer.lines('proposal', 'INBOUND')).find((line) => line.quantities[1] > 0);
  const bounds = [{ lineKey: key, period: periods[1], most: quantities[1] / 2 }];
  await measure('A counter', async () =>
    solved(buyer, 'counterProposal', { proposalId: await buyer.proposalId(), bounds }),
  );
  await each('Accepting, and issuing orders', async (firm) =>
    firm.call('acceptProposal', { proposalId: await firm.proposalId() }),
  );
}

async function execute(firms, [period], each, measure) {
  const [buyer, orders, recorded] = [firms.at(-1), new Map(), new Map()];
  for (const firm of firms) {
    const between = (await firm.orders()).filter(({ line }) => line.partner);
    orders.set(firm, between);
  }
  const handle = (name, end) => (firm) =>
    firm.step(name, { orders: orders.get(firm).flatMap((order) => (order[end] ? { orderId: order.id } : [])) });

  await each('Confirming orders', handle('confirmOrders', 'isSeller'));
  const [{ line, quantity }] = orders.get(buyer);
  const wish = { kind: 'LESS', lineKeys: [line.key], period, quantity: quantity / 2 };
  await measure('Pricing a change', () => solved(buyer, 'priceChange', { wish }));
  const [change] = await buyer.inCycle('changes', 'id');
  await measure('Agreeing on a change', async () => {
    for (const firm of firms.toReversed())
      if ((await firm.inCycle('changes', 'mustAccept')).some(({ mustAccept }) => mustAccept))
        await firm.call('acceptChange', { changeId: change.id });
  });
  for (const firm of firms) recorded.set(firm, (await firm.cycle(TO_RECORD)).standingView.lines.nodes);
  await each('Dispatching', handle('dispatchOrders', 'isSeller'));
  await each('Receiving', handle('receiveOrders', 'isBuyer'));
  await each('Writing documents', async (firm) => {
    await firm.step('orderDocuments', {}, 'base64');
    await firm.step('forecastDocuments', {}, 'base64');
  });
  await each('Recording actuals', (firm) =>
    firm.step('recordActuals', {
      actuals: recorded.get(firm).map(({ key, kind, quantities: [planned] }) => ({
        ...{ lineKey: key, period },
        quantity: kind === 'SALE' ? planned / 2 : planned,
      })),
    }),
  );
  await measure('Planning the rest again', () => solved(buyer, 'planRestAgain'));
  await each('Warning before closing', (firm) => firm.step('closingWarnings'));
  await each('Closing, and reporting results', (firm) => firm.step('closePeriods', { restAsPlanned: true }));
}
