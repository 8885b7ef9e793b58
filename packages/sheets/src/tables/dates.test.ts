import { companyTables, msg } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { openFiles } from '../formats/files.js';
import { Report } from '../report.js';
import { csvs, inWords } from '../testing/files.js';
import { readDatedTables } from './dated-tables.js';
import { overlay } from './overlay.js';

const said = { label: msg('Date'), help: msg('Date') };

function read(holds, cells) {
  const fields = { id: { ...said, label: msg('Code'), type: 'id', key: true }, due: { ...said, type: 'text', holds } };
  const rows = [['id', 'due'], ...cells.map((cell, i) => [`V${i}`, cell])];
  const report = new Report();
  const sheet = { name: 'visits', file: 'visits.xlsx', rows, merges: [], dateSystem: 1900 as const };
  const { visits } = readDatedTables([sheet], { visits: { ...said, owner: 'site', fields } }, 'week', {}, report).rows;
  return { dates: visits.map(({ values }) => values.due), problems: inWords(report.problems).join() };
}

test('dates are read as people and workbooks write them', () => {
  const cells = [{ serial: 46461, date: '2027-03-15' }, 46462, '17/03/2027', '3/4/27', '5 de mayo de 2027'];
  expect(read('date', cells).dates).toEqual(['2027-03-15', '2027-03-16', '2027-03-17', '2027-04-03', '2027-05-05']);
});

test('the order of day and month is never guessed', () => {
  expect(read('date', ['03/04/2027']).problems).toContain('it may be 2027-04-03 or 2027-03-04');
});

test('a period stands only where it may', () => {
  expect(read('dateOrPeriod', ['Semana 9 2027', '2027-03-02']).dates).toEqual(['2027-W09', '2027-03-02']);
  expect(read('date', ['2027-W09']).problems).toContain('"2027-W09" is not a date');
});

async function imported(files, grain, choices) {
  const report = new Report();
  const stored = { items: [{ id: 'H' }], sites: [{ id: 'X' }, { id: 'Y' }] };
  const { rows } = readDatedTables(await openFiles(csvs(files)), companyTables, grain, choices, report, { stored });
  expect(inWords(report.problems)).toEqual([]);
  return rows;
}

test('a lead time in days stays in days, except for a program that knows nothing of them', async () => {
  const files = { transfers: 'from,to,item,Lead time (days)\nX,Y,H,5' };
  const over = async (choices) => overlay({ leadTime: 3 }, (await imported(files, 'week', choices)).transfers[0], []);
  expect(await over({})).toEqual({ from: 'X', to: 'Y', item: 'H', leadTime: 1 });
  expect(await over({ askInDoubt: true })).toEqual({ from: 'X', to: 'Y', item: 'H', leadDays: 5 });
});

test('a plan by day takes dates as columns, and calendars in Spanish', async () => {
  const files = {
    demands: 'customer,item,12/03/2027,13/03/2027\nC,H,4,6',
    Calendarios: 'Código,Lunes,Martes,Sábado\nplanta,8,8,4',
    Festivos: 'Fecha,Nombre\n22/03/2027,San José\n01/05/2027,Trabajo',
  };
  const { demands, calendars, holidays } = await imported(files, 'day', { askInDoubt: true });
  expect(overlay({}, demands[0], []).quantity).toEqual({ '2027-03-12': 4, '2027-03-13': 6 });
  expect(calendars[0].values).toEqual({ id: 'planta', monday: 8, tuesday: 8, saturday: 4 });
  expect(holidays.map(({ values }) => values.date)).toEqual(['2027-03-22', '2027-05-01']);
});
