import { chainHeader } from '../chain/chain-case.js';
import { fraction, nameField, ownId } from '../chain/fields.js';
import type { Fields, Row, Table, Tables } from '../definition.js';
import { pick } from '../member/pick.js';
import { text } from '../text.js';

type HeaderRow<Header extends Fields> = Row<Omit<Table, 'fields'> & { fields: Header }>;

/** A checked case, as it was written: absent fields stay absent. */
export type CaseOf<Kind, Layout extends { header: Fields; tables: Tables }> = { kind: Kind } & HeaderRow<
  Layout['header']
> & { -readonly [Name in keyof Layout['tables']]: Row<Layout['tables'][Name]>[] };

export const about = pick(chainHeader, 'name', 'source', 'currency');

export const supplierIdentity = {
  id: ownId(text('A short code for the supplier.', 'Un código corto para el proveedor.')),
  name: nameField,
} as const;

export const demand = { type: 'number', unit: 'quantity', required: true, label: text('Demand', 'Demanda') } as const;

export const lossCost = {
  type: 'number',
  unit: 'moneyPerUnit',
  required: true,
  label: text('Loss cost', 'Costo de pérdida'),
} as const;

export const step = {
  type: 'number',
  unit: 'fraction',
  label: text('Step', 'Paso'),
  help: text('Shares are multiples of this.', 'Las participaciones son múltiplos de este valor.'),
} as const;

export const failure = {
  failureProbability: {
    ...fraction,
    label: text('Failure probability', 'Probabilidad de falla'),
    help: text(
      'The chance that it delivers nothing, whatever the others do.',
      'La probabilidad de que no entregue nada, hagan lo que hagan los demás.',
    ),
  },
  flexibility: {
    type: 'number',
    unit: 'ratio',
    default: 0,
    label: text('Flexibility', 'Flexibilidad'),
    help: text(
      'What it can add when others fail: 0.25 is 25% more than its allocation.',
      'Lo que puede añadir cuando otros fallan: 0.25 es un 25 % más que su asignación.',
    ),
  },
} as const;
