import { CASE_KINDS, type CaseKindName, type Fields, text } from '@chainplan/tables';

const KIND = {
  type: 'choice',
  choices: Object.keys(CASE_KINDS),
  default: 'chain',
  required: true,
  label: text('Kind', 'Tipo'),
  help: text('What the case decides.', 'Lo que decide el caso.'),
} as const;

const FORMAT = {
  type: 'number',
  unit: 'ratio',
  default: 1,
  label: text('Format version', 'Versión del formato'),
  help: text('Leave it as it is.', 'Déjela como está.'),
} as const;

/** The sheet of a case's single values. */
export function caseTable(kind: CaseKindName): typeof CASE_TABLE & { fields: Fields } {
  return { ...CASE_TABLE, fields: { kind: KIND, ...CASE_KINDS[kind].header, formatVersion: FORMAT } };
}

const CASE_TABLE = {
  label: text('Case', 'Caso'),
  help: text('One row, with what holds for the whole case.', 'Una fila, con lo que vale para todo el caso.'),
  owner: 'chain',
} as const;

export const periodsTable = {
  label: text('Periods', 'Periodos'),
  help: text('The periods to plan, in order.', 'Los periodos que se planean, en orden.'),
  owner: 'chain',
  fields: {
    period: {
      type: 'id',
      key: true,
      required: true,
      label: text('Period', 'Periodo'),
      help: text('A label, such as 2027-03.', 'Una etiqueta, como 2027-03.'),
    },
  },
} as const;
