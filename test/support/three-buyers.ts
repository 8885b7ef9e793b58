import { checkChainCase } from '@chainplan/tables';

const BUYERS = { Shop: { pays: 10, asks: 9 }, Kiosk: { pays: 10, asks: 5 }, Stall: { pays: 3, asks: 5 } };
const each = (row) => Object.entries(BUYERS).map(([id, prices]) => row(id, id.toLowerCase(), prices));

/**
 * A maker makes widgets at 2, for three buyers that could each sell 10 a month. The shop and the kiosk pay more than
 * they sell for, so alone they order nothing. Over two months, the chain would earn 140 and 60 there.
 */
export const THREE_BUYERS = checkChainCase({
  kind: 'chain',
  name: 'Widgets',
  periods: ['2027-01', '2027-02'],
  companies: [{ id: 'Maker' }, ...each((id) => ({ id }))],
  items: [{ id: 'widget' }],
  sites: [{ id: 'works', company: 'Maker' }, ...each((company, id) => ({ id, company }))],
  stocks: ['works', ...each((_, site) => site)].map((site) => ({ site, item: 'widget', holdingCost: 1 })),
  operations: [{ site: 'works', item: 'widget', unitCost: 2 }],
  lanes: each((_, to, { pays }) => ({ from: 'works', to, item: 'widget', price: pays })),
  markets: each((customer) => ({ customer, item: 'widget' })),
  demands: each((customer) => ({ customer, item: 'widget', quantity: 10 })),
  outlets: each((customer, site, { asks }) => ({ site, customer, item: 'widget', price: asks })),
});
