import { CASE_KINDS, type CaseKindName, type Fields, msg } from '@chainplan/tables';

const KIND = {
  type: 'choice',
  choices: Object.keys(CASE_KINDS),
  default: 'chain',
  required: true,
  label: msg('Kind'),
  help: msg('What the case decides.'),
} as const;

const FORMAT = {
  type: 'number',
  unit: 'ratio',
  default: 1,
  label: msg('Format version'),
  help: msg('Leave it as it is.'),
} as const;

/** The sheet of a case's single values. */
export function caseTable(kind: CaseKindName): typeof CASE_TABLE & { fields: Fields } {
  return { ...CASE_TABLE, fields: { kind: KIND, ...CASE_KINDS[kind].header, formatVersion: FORMAT } };
}

const CASE_TABLE = {
  label: msg('Case'),
  help: msg('One row, with what holds for the whole case.'),
  owner: 'chain',
} as const;

export const periodsTable = {
  label: msg('Periods'),
  help: msg('The periods to plan, in order.'),
  owner: 'chain',
  fields: {
    period: {
      type: 'id',
      key: true,
      required: true,
      label: msg('Period'),
      help: msg('A label, such as 2027-03.'),
    },
  },
} as const;
