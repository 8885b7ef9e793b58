import type { Table } from '../definition.js';
import { msg, type Text } from '../text.js';
import { nameField, ownId } from './fields.js';

export const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'] as const;

const hours = (label: Text) =>
  ({ type: 'number', unit: 'hours', default: 0, label, help: msg('The hours of the shift on this day.') }) as const;

export const calendars = {
  label: msg('Calendars'),
  help: msg('The hours worked on each day of the week. A calendar has a row for each of its shifts.'),
  owner: 'site',
  feature: 'days',
  fields: {
    id: ownId(msg('A short code for the calendar.')),
    shift: { type: 'id', key: true, label: msg('Shift'), help: msg('Its name, if the calendar has several.') },
    monday: hours(msg('Monday')),
    tuesday: hours(msg('Tuesday')),
    wednesday: hours(msg('Wednesday')),
    thursday: hours(msg('Thursday')),
    friday: hours(msg('Friday')),
    saturday: hours(msg('Saturday')),
    sunday: hours(msg('Sunday')),
    overtime: {
      type: 'flag',
      default: false,
      label: msg('Overtime'),
      help: msg('Its hours are overtime, which a plan takes only where that pays.'),
    },
  },
} as const satisfies Table;

export const holidays = {
  label: msg('Holidays'),
  help: msg('Holidays and shutdowns, on which no shift works.'),
  owner: 'site',
  feature: 'days',
  fields: {
    date: {
      type: 'id',
      holds: 'date',
      key: true,
      required: true,
      label: msg('Date'),
      help: msg('The holiday, or the first day of a shutdown.'),
    },
    calendar: {
      type: 'id',
      key: true,
      refers: 'calendars',
      label: msg('Calendar'),
      help: msg('Leave it empty for all calendars.'),
    },
    until: { type: 'text', holds: 'date', label: msg('Until'), help: msg('The last day of a shutdown.') },
    name: { ...nameField, help: msg('What it is called.') },
    allowsOvertime: {
      type: 'flag',
      default: false,
      label: msg('Allows overtime'),
      help: msg('Overtime and extra shifts can still be planned on it.'),
    },
  },
} as const satisfies Table;
