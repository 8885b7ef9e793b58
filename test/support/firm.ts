import { randomUUID } from 'node:crypto';
import { Client } from './client.js';

export const PASSWORD = 'a long password';
const SOLVE = 'id status failure reasons chainCost ownCost plan { id number }';
export const tokenOf = ({ link }) => link.split('#')[1];
export const asChanges = (tables) =>
  Object.entries(tables).map(([name, upsert]) => ({ table: name.replace(/[A-Z]/g, '_$&').toUpperCase(), upsert }));

export async function signUp(server, name = 'Planner', Kind = Client) {
  const client = new Kind(server.url);
  client.email = `${randomUUID()}@example.com`;
  await client.call('signUp', { name, email: client.email, password: PASSWORD });
  return client;
}

/** A company's founder, with the steps that it takes in one chain. */
export class Firm extends Client {
  static async found(server, code, name = code) {
    const firm = await signUp(server, `${name} founder`, Firm);
    return Object.assign(firm, { code, companyId: (await firm.call('createCompany', { name }, 'id')).id });
  }

  cycle(selection) {
    return this.call('cycle', { id: this.cycleId }, selection);
  }

  async stage() {
    return (await this.cycle('stage')).stage;
  }

  step(name, args, selection) {
    return this.call(name, { cycleId: this.cycleId, ...args }, selection);
  }

  inCycle(name, selection, args) {
    return this.list(name, { cycleId: this.cycleId, ...args }, selection);
  }

  /** A step that names the definition's present revision. */
  async revise(name, args) {
    return this.step(name, { revision: (await this.cycle('revision')).revision, ...args });
  }

  async dataset() {
    return (await this.list('datasets', { chainId: this.chainId }, 'id revision'))[0];
  }

  async enter(tables, dataset) {
    const { id, revision } = dataset ?? (await this.dataset());
    return this.call('editData', { datasetId: id, revision, changes: asChanges(tables) }, 'id revision');
  }

  /** Starts a solve, and follows it by subscription to its end. */
  async solve(name, args) {
    const { id } = await this.call(name, { cycleId: this.cycleId, ...args }, 'id');
    return this.ended(id);
  }

  async ended(id) {
    for await (const solve of this.watch('solveChanged', { id }, SOLVE))
      if (!['QUEUED', 'RUNNING'].includes(solve.status)) return solve;
  }

  async planAlone() {
    const { plan } = await this.solve('startLocalSolve', { datasetId: (await this.dataset()).id });
    await this.call('approvePlan', { planId: plan.id });
  }

  async proposalId() {
    return (await this.cycle('proposal { id }')).proposal.id;
  }

  async lines(plan, kinds) {
    const selection = `plan: ${plan} { view { lines(first: 5000, kinds: [${kinds}]) { nodes { key kind item unit customer partner quantities } } } }`;
    return (await this.cycle(selection)).plan.view.lines.nodes;
  }

  orders() {
    return this.inCycle(
      'orders',
      'id number kind status isSeller isBuyer period quantity confirmed dispatched received value line { key item unit partner }',
    );
  }

  async moveToCurrentCycle() {
    this.cycleId = (await this.call('chain', { id: this.chainId }, 'currentCycle { id }')).currentCycle.id;
  }
}

/** The first firm convenes a chain, and the others join it. */
export async function convene([convener, ...partners], input = {}) {
  const terms = { name: 'Chain', currency: 'EUR', startPeriod: '2027-01', horizon: 3, code: convener.code, ...input };
  const chain = await convener.call('createChain', { input: terms }, 'id currentCycle { id }');
  for (const firm of [convener, ...partners])
    Object.assign(firm, { chainId: chain.id, cycleId: chain.currentCycle.id });
  for (const firm of partners) {
    await firm.call('joinChain', {
      token: tokenOf(await convener.step('invitePartner', { email: firm.email, asCarrier: firm.isCarrier }, 'link')),
      code: firm.code,
    });
  }
}

const each = (step) => (firms) => Promise.all(firms.map(step));

async function handleAll(firms, name, isMine, rest) {
  for (const firm of firms) {
    const orders = (await firm.orders()).filter(
      (order) => order[isMine] && !['PRODUCTION', 'OUTSIDE_PURCHASE'].includes(order.kind) && rest(order),
    );
    await firm.step(name, { orders: orders.map(({ id }) => ({ orderId: id })) });
  }
}

/** Confirms, dispatches and receives whatever is still open. */
export async function deliverAll(firms) {
  await handleAll(firms, 'confirmOrders', 'isSeller', ({ confirmed }) => confirmed === null);
  await handleAll(
    firms,
    'dispatchOrders',
    'isSeller',
    ({ confirmed, dispatched }) => dispatched === 0 && confirmed > 0,
  );
  await handleAll(firms, 'receiveOrders', 'isBuyer', ({ dispatched, received }) => received === 0 && dispatched > 0);
}

/** What ends each stage when all goes to plan. */
export const FINISH = {
  DEFINITION: each((firm) => firm.revise('signDefinition')),
  LOCAL_PLAN: each((firm) => firm.planAlone()),
  async EXCHANGE(firms) {
    await each((firm) => firm.step('publishPlan'))(firms);
    await firms[0].solve('startJointSolve');
  },
  NEGOTIATION: each(async (firm) => firm.call('acceptProposal', { proposalId: await firm.proposalId() })),
  async EXECUTION(firms) {
    await deliverAll(firms);
    await each((firm) => firm.step('closePeriods', { restAsPlanned: true }))(firms);
  },
  PERFORMANCE: each((firm) => firm.step('signSettlement')),
};

export async function runTo(firms, wanted) {
  for (let stage = await firms[0].stage(); stage !== wanted;) {
    await FINISH[stage](firms);
    const next = await firms[0].stage();
    if (next === stage) throw new Error(`The cycle is stuck at ${stage}: ${(await firms[0].cycle('need')).need}`);
    stage = next;
  }
}
