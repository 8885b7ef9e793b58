import { msg } from '@chainplan/tables';
import { expect, test } from 'vitest';
import { Report } from '../report.js';
import { inWords } from '../testing/files.js';
import { readDatedTables } from './dated-tables.js';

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
