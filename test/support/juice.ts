import { Firm } from './firm.js';

const ACCOUNTS = {
  maker: 'juicemaker',
  subcontractor: 'subcontractor',
  supermarket: 'supermarket',
  bottles: 'bottlesupplier',
  fruit: 'fruitsupplier',
  carrier: 'carrier',
};

/** The managers of the juice demo, signed in. They are made planners too, so that each can take all its company's steps. */
export async function juiceChain(server) {
  await server.sql(`UPDATE "Membership" SET roles = '{ADMIN,MANAGER,PLANNER}' WHERE 'MANAGER' = ANY (roles)`);
  const byRole = {};
  for (const [role, company] of Object.entries(ACCOUNTS)) {
    const firm = (byRole[role] = new Firm(server.url));
    await firm.call('signIn', { email: `manager@${company}.juice.example`, password: 'cement-demo' });
    [{ id: firm.chainId }] = await firm.list('chains', {}, 'id');
    await firm.moveToCurrentCycle();
  }
  return { ...byRole, firms: Object.values(byRole) };
}
