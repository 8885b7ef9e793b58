import { chainHeader } from '../chain/chain-case.js';
import { fraction, nameField, ownId } from '../chain/fields.js';
import type { Fields, Row, Table, Tables } from '../definition.js';
import { pick } from '../member/pick.js';
import { msg } from '../text.js';

type HeaderRow<Header extends Fields> = Row<Omit<Table, 'fields'> & { fields: Header }>;

/** A checked case, as it was written: absent fields stay absent. */
export type CaseOf<Kind, Layout extends { header: Fields; tables: Tables }> = { kind: Kind } & HeaderRow<
  Layout['header']
> & { -readonly [Name in keyof Layout['tables']]: Row<Layout['tables'][Name]>[] };

export const about = pick(chainHeader, 'name', 'source', 'currency');

export const supplierIdentity = {
  id: ownId(msg('A short code for the supplier.')),
  name: nameField,
} as const;

export const demand = { type: 'number', unit: 'quantity', required: true, label: msg('Demand') } as const;

export const lossCost = {
  type: 'number',
  unit: 'moneyPerUnit',
  required: true,
  label: msg('Loss cost'),
} as const;

export const step = {
  type: 'number',
  unit: 'fraction',
  label: msg('Step'),
  help: msg('Shares are multiples of this.'),
} as const;

export const whole = {
  since: 2,
  type: 'flag',
  default: false,
  label: msg('Whole units'),
  help: msg('Each share is a whole number of units.'),
} as const;

export const failure = {
  failureProbability: {
    ...fraction,
    label: msg('Failure probability'),
    help: msg('The chance that it delivers nothing, whatever the others do.'),
  },
  flexibility: {
    type: 'number',
    unit: 'ratio',
    default: 0,
    label: msg('Flexibility'),
    help: msg('What it can add when others fail: 0.25 is 25% more than its allocation.'),
  },
} as const;
