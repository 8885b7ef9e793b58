import fs from 'node:fs';
import { splitCase } from '@chainplan/cycle';
import { calendarOfPeriods, checkChainCase } from '@chainplan/tables';
import { asChanges, convene, Firm } from './firm.js';

export const CEMENT = checkChainCase(
  JSON.parse(fs.readFileSync(new URL('../../examples/cement.json', import.meta.url), 'utf8')),
);

/** The case with a calendar's periods in place of labels such as W1. */
export function onCalendar(chainCase, start = '2027-W01') {
  const periods = calendarOfPeriods([start]).horizon(start, chainCase.periods.length);
  const dated = (label) => periods[chainCase.periods.indexOf(label)];
  const commitments = chainCase.commitments?.map((row) => ({ ...row, first: dated(row.first), last: dated(row.last) }));
  return checkChainCase({ ...chainCase, periods, commitments });
}

/** The case's companies sign up, and each enters its own part of it and nothing else. */
export async function chainOfCase(server, chainCase, settings) {
  const { tables, markets, data } = splitCase(chainCase);
  const { name, currency = 'EUR', periods, companies } = chainCase;
  const firms = await Promise.all(companies.map(({ id, name }) => Firm.found(server, id, name)));
  const byCode = Object.fromEntries(firms.map((firm) => [firm.code, firm]));
  const periodUnit = calendarOfPeriods(periods).unit;
  await convene(firms, { name, currency, periodUnit, startPeriod: periods[0], horizon: periods.length });
  await firms[0].revise('editDefinition', { changes: asChanges({ items: tables.items, scenarios: tables.scenarios }) });
  for (const firm of firms) {
    const own = (table, party) => tables[table].filter((row) => row[party] === firm.code);
    await firm.revise('editDefinition', {
      changes: asChanges({
        lanes: own('lanes', 'seller'),
        carriage: own('carriage', 'carrier'),
        commitments: own('commitments', 'seller'),
      }),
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
