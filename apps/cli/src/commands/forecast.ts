import { type Forecast, forecastSales, strayEvents } from '@chainplan/forecasting';
import { zip } from '@chainplan/lists';
import { readEvents, readPath, readSales } from '@chainplan/sheets';
import { CaseError, msg } from '@chainplan/tables';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { printable, table } from '../output/format.js';
import {
  choicesOf,
  inEnglish,
  printJson,
  type ReadingOptions,
  reportBadInput,
  warn,
  withReadingOptions,
  withSalesOptions,
} from './reading.js';

interface ForecastOptions extends ReadingOptions {
  horizon: number;
  season?: number;
  byCustomer?: true;
  period?: 'day' | 'week' | 'month';
  events?: string;
  json?: true;
}

const MOST_PERIODS = 1000;
const NO_SALES = msg('It holds no sales.');

export function addForecast(program: Command): void {
  const command = program
    .command('forecast')
    .summary('forecast demand from sales history, with an 80% band')
    .argument('<file>', 'sales by item and period, in a CSV file or a workbook, such as examples/sales.csv')
    .requiredOption('--horizon <periods>', 'how far ahead', asPeriods)
    .option('--season <periods>', 'the length of the season, or 1 for none (default: from the dates)', asPeriods)
    .addOption(new Option('--period <unit>', 'add dates up to these periods').choices(['day', 'week', 'month']))
    .option('--events <file>', 'promotions, holidays and stock-outs, such as examples/events.csv')
    .option('--by-customer', "forecast an item's customers apart, instead of their total")
    .option('--json', 'print one JSON document instead of tables');
  withSalesOptions(withReadingOptions(command)).action(async (path: string, options: ForecastOptions) => {
    let reading = path;
    try {
      const { sales, notes } = await readSales(await readPath(path), choicesOf(options));
      warn(notes);
      if (sales.length === 0) throw new CaseError([{ cause: NO_SALES }]);
      reading = options.events ?? path;
      const { events = [], notes: remarks = [] } = options.events
        ? await readEvents(await readPath(options.events), choicesOf(options))
        : {};
      reading = path;
      const aboutEvents = [...remarks, ...strayEvents(sales, events).map((cause) => ({ cause }))];
      warn(aboutEvents);
      const forecasts = forecastSales(sales, { ...options, events });
      if (options.json)
        printJson({ series: forecasts.map(asJson), warnings: [...notes, ...aboutEvents].map(inEnglish) });
      else console.log('%s', forecasts.map(report).join('\n\n'));
    } catch (error) {
      reportBadInput(reading, error, options.json);
    }
  });
}

function asPeriods(given: string): number {
  if (/^\d+$/.test(given) && Number(given) >= 1 && Number(given) <= MOST_PERIODS) return Number(given);
  throw new InvalidArgumentError(`It must be a whole number from 1 to ${MOST_PERIODS}.`);
}

function asJson({ item, customer, method, periods, forecast, low, high, outliers, notes }: Forecast): object {
  return {
    item,
    customer,
    method: method.en,
    periods,
    forecast,
    low,
    high,
    outliers,
    notes: notes.map(({ en }) => en),
  };
}

function report({ item, customer, method, periods, forecast, low, high, outliers, notes }: Forecast): string {
  const format = formatFor(Math.max(...high));
  const rows = zip(periods, forecast, low, high).map(([period, ...figures]) => [
    period,
    ...figures.map((figure) => format(figure)),
  ]);
  return [
    printable(`${customer ? `${item}, ${customer}` : item} (${method.en})`),
    table(['Period', 'Forecast', 'Low (10%)', 'High (90%)'], rows),
    ...(outliers.length > 0 ? [`Left out as outliers: ${outliers.join(', ')}.`] : []),
    ...notes.map(({ en }) => en),
  ].join('\n');
}

/** Three digits of the largest figure, and as many decimals for all, so that a column lines up. */
function formatFor(largest: number): (quantity: number) => string {
  const decimals = largest > 0 ? Math.min(12, Math.max(0, 2 - Math.floor(Math.log10(largest)))) : 0;
  return new Intl.NumberFormat('en', { minimumFractionDigits: decimals, maximumFractionDigits: decimals }).format;
}
