import type { Fields, Row, Tables } from '../definition.js';
import { text } from '../text.js';
import { demands, markets, outlets, scenarios } from './demand-tables.js';
import { companies, items, lanes, sites } from './network-tables.js';
import { bom, operations, purchases, resources, stocks } from './supply-tables.js';

export const chainTables = {
  scenarios,
  companies,
  items,
  bom,
  sites,
  stocks,
  resources,
  operations,
  purchases,
  lanes,
  markets,
  demands,
  outlets,
} as const satisfies Tables;

/** The single values at the top of a case, beside `kind` and `periods`. */
export const chainHeader = {
  name: {
    type: 'text',
    label: text('Name', 'Nombre'),
    help: text('What the case is called.', 'Cómo se llama el caso.'),
  },
  source: {
    type: 'text',
    label: text('Source', 'Fuente'),
    help: text('Where its figures come from.', 'De dónde vienen sus cifras.'),
  },
  currency: {
    type: 'text',
    label: text('Currency', 'Moneda'),
    help: text('The currency of all its money.', 'La moneda de todos sus importes.'),
  },
  firmPeriods: {
    type: 'number',
    unit: 'periods',
    default: 1,
    label: text('Firm periods', 'Periodos en firme'),
    help: text(
      'The first periods, which are ordered before demand is known.',
      'Los primeros periodos, que se piden antes de conocer la demanda.',
    ),
  },
  riskWeight: {
    type: 'number',
    unit: 'fraction',
    default: 0,
    label: text('Weight on the worst outcomes', 'Peso de los peores resultados'),
    help: text(
      'How much the worst tenth of the scenarios counts against expected profit.',
      'Cuánto cuenta la peor décima parte de los escenarios frente a la utilidad esperada.',
    ),
  },
  minimumGain: {
    type: 'number',
    unit: 'money',
    default: 0,
    label: text('Minimum gain', 'Ganancia mínima'),
    help: text(
      'Money moves only when the gain that is certain is above this.',
      'Solo se mueve dinero cuando la ganancia segura supera este importe.',
    ),
  },
} as const satisfies Fields;

export type ChainTables = typeof chainTables;
export type ChainTableName = keyof ChainTables;
export type ChainRow<Name extends ChainTableName> = Row<ChainTables[Name]>;

/** A checked case, as it was written: absent fields stay absent. */
export type ChainCase = {
  kind: 'chain';
  name?: string;
  source?: string;
  currency?: string;
  periods: string[];
  firmPeriods?: number;
  riskWeight?: number;
  minimumGain?: number;
} & { [Name in ChainTableName]: ChainRow<Name>[] };
