import fs from 'node:fs';
import { splitCase } from '@chainplan/cycle';
import { calendarOfPeriods, checkChainCase } from '@chainplan/tables';
import { asChanges, convene, Firm } from './firm.js';

export const CEMENT = checkChainCase(
  JSON.parse(fs.readFileSync(new URL('../../examples/cement.json', import.meta.url), 'utf8')),
);

/** The case's companies sign up, and each enters its own part of it and nothing else. */
export async function chainOfCase(server, chainCase, settings) {
  const { tables, markets, data } = splitCase(chainCase);
  const { name, currency = 'EUR', periods, companies } = chainCase;
  const firms = await Promise.all(companies.map(({ id, name }) => Firm.found(server, id, name)));
  const byCode = Object.fromEntries(firms.map((firm) => [firm.code, firm]));
  const periodUnit = calendarOfPeriods(periods).unit;
  await convene(firms, { name, currency, periodUnit, startPeriod: periods[0], horizon: periods.length });
  await firms[0].revise('editDefinition', { changes: asChanges({ items: tables.items }) });
  for (const firm of firms) {
    await firm.revise('editDefinition', {
      changes: asChanges({ lanes: tables.lanes.filter(({ seller }) => seller === firm.code) }),
    });
    await firm.enter(data.get(firm.code));
  }
  for (const market of markets)
    await byCode[market.shares[0].member].revise('shareMarket', {
      input: { ...market, unmet: market.unmet.toUpperCase() },
    });
  if (settings) await firms[0].revise('changeSettings', { input: settings });
  return { firms, ...byCode };
}
