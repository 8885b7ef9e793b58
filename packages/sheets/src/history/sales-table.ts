import { type Table, text } from '@chainplan/tables';

export interface Sale {
  item: string;
  customer?: string;
  /** As 2027-03, 2027-W09, 2027-03-15, 2027-Q1 or 2027. Outside the app, also a number that counts periods. */
  period: string;
  /** Negative for returns. */
  quantity: number;
}

export const salesTable = {
  label: text('Sales history', 'Historial de ventas'),
  help: text(
    'What you sold, by item and period. Forecasts are made from it.',
    'Lo que vendió, por artículo y periodo. Con él se hacen los pronósticos.',
  ),
  owner: 'market',
  fields: {
    item: {
      type: 'id',
      key: true,
      required: true,
      label: text('Item', 'Artículo'),
      help: text('What was sold, by your code.', 'Lo que se vendió, con su código.'),
    },
    customer: {
      type: 'id',
      key: true,
      label: text('Customer', 'Cliente'),
      help: text('Who bought it, or where.', 'Quién lo compró, o dónde.'),
    },
    period: {
      type: 'id',
      key: true,
      required: true,
      label: text('Period', 'Periodo'),
      help: text(
        'A month, week or day, as 2027-03, 2027-W09 or 2027-03-15.',
        'Un mes, una semana o un día, como 2027-03, 2027-W09 o 2027-03-15.',
      ),
    },
    quantity: {
      type: 'number',
      unit: 'quantity',
      required: true,
      label: text('Quantity', 'Cantidad'),
      help: text('Negative for returns.', 'Negativa para las devoluciones.'),
    },
  },
} as const satisfies Table;
