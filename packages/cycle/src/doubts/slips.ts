import { at, groupBy } from '@chainplan/lists';
import { total } from '@chainplan/planning';
import { type Field, inEachLanguage, keyFields, keyOf, msg, quote, type Table, type Text } from '@chainplan/tables';
import { figure, priceIn, type Sighting } from './doubt.js';
import type { Network } from './network.js';
import type { Numbers, Subject } from './subject.js';

type Row = Subject['sheets'][number]['rows'][number];

/** A slipped figure is at least this far from the nearest sound one, and `FROM_USUAL` from their median. */
const FROM_NEAREST = 50;
const FROM_USUAL = 250;
/** Further off than this, a figure may have another reason than a slip of 1,000. */
const UP_TO = 4000;
/** Rows are alike if the largest is at most this many times the least. */
const ALIKE = 10;

interface Slip {
  row: Row;
  /** Absent where the whole row is out of line with other rows. */
  period?: number;
  value: number;
  usual: number;
}

/** Figures about a thousand times, or a thousandth of, the others of their series or of rows like theirs. */
export function slips(network: Network): Sighting[] {
  const { sheets, items, periods } = network.subject;
  const units = new Map<unknown, string | undefined>(items.map(({ id, unit }) => [id, unit?.trim().toLowerCase()]));
  const weigh = weigher(network);
  return sheets.flatMap(({ table, rows }) =>
    Object.entries(table.fields).flatMap(([name, field]) => {
      if (!('unit' in field) || ['fraction', 'ratio', 'periods'].includes(field.unit)) return [];
      // What is left of an old lot may be any small figure.
      if (name === 'expiring') return [];
      // A tariff's bands run from parcels to truckloads.
      if (name === 'from' && table.owner === 'route') return [];
      const standIn = 'sameAs' in field ? field.sameAs : undefined;
      const own = rows.filter((row) => !standIn || String(row[name]) !== String(row[standIn]));
      const found = [...own.flatMap((row) => inSeries(row, name)), ...inColumn(own, name, field, units)];
      return found.flatMap((slip): Sighting | [] => {
        const { row, period, value, usual } = slip;
        const factor = 1000 ** Math.round(Math.log(value / usual) / Math.log(1000));
        if (isNoLimit(field, value, usual)) return [];
        const amount = total(
          numbersOf(row, name).map((each, t) =>
            (period ?? t) === t && each < Infinity ? Math.abs(each - each / factor) * weigh(row, name, t) : 0,
          ),
        );
        const says = (): Text =>
          msg('{cell} is {value}, where its neighbours are about {usual}. Was {meant} meant?', {
            cell: nameOfCell(table, row, field, period === undefined ? undefined : periods[period]),
            value: figure(value),
            usual: figure(usual),
            meant: figure(value / factor),
          });
        return { kind: 'slip', place: { ...row.place, field: name }, amount, says };
      });
    }),
  );
}

function numbersOf(row: Row, name: string): Numbers {
  const value = row[name] as Numbers | number | undefined;
  return typeof value === 'object' ? value : [value ?? 0];
}

function sortedFigures(values: Numbers): number[] {
  return values.filter((value) => value > 0 && value < Infinity).sort((a, b) => a - b);
}

function middleOf(sorted: Numbers): number {
  return sorted[Math.floor(sorted.length / 2)] ?? 0;
}

/** People write 999,999 and the like for a capacity that they do not mean to bind. */
function isNoLimit(field: Field, value: number, usual: number): boolean {
  return 'default' in field && field.default === Infinity && (value > usual * UP_TO || /^9{4,}$/.test(String(value)));
}

/** The figures around the median, up to a wide gap on either side, if they are more than half of all. */
function soundAmong(values: Numbers): { least: number; most: number; usual: number; count: number } | undefined {
  const largest = values.reduce((most, value) => (value < Infinity ? Math.max(most, value) : most), 0);
  if (!values.some((value) => value > 0 && value * FROM_NEAREST <= largest)) return undefined;
  const sorted = sortedFigures(values);
  let low = Math.floor(sorted.length / 2);
  let high = low;
  while (low > 0 && at(sorted, low) < at(sorted, low - 1) * FROM_NEAREST) low--;
  while (high < sorted.length - 1 && at(sorted, high + 1) < at(sorted, high) * FROM_NEAREST) high++;
  const sound = sorted.slice(low, high + 1);
  if (sound.length === sorted.length || sound.length * 2 <= sorted.length) return undefined;
  return { least: at(sorted, low), most: at(sorted, high), usual: middleOf(sound), count: sound.length };
}

function inSeries(row: Row, name: string): Slip[] {
  const values = numbersOf(row, name);
  const sound = soundAmong(values);
  if (!sound) return [];
  const { least, most, usual } = sound;
  // Erratic demand comes near 0 by chance, so there a low figure has to be close to a thousandth of the usual one.
  const isErratic = most > least * ALIKE || values.includes(0);
  return values.flatMap((value, period) => {
    const isHigh = value > most && value < Infinity && value >= usual * FROM_USUAL;
    const isLow =
      value < least &&
      value > 0 &&
      value <= (isErratic ? least : usual) / FROM_USUAL &&
      (!isErratic || value >= usual / UP_TO);
    return isHigh || isLow ? { row, period, value, usual } : [];
  });
}

/**
 * Rows of one item, or of items with one unit, may differ widely for good reasons. So the others have to be alike,
 * and the mended figure has to fit among them. Two others will do only for what a unit of one item costs or earns.
 */
function inColumn(rows: Row[], name: string, field: Field, units: Map<unknown, string | undefined>): Slip[] {
  const levels = rows
    .map((row) => ({ row, value: middleOf(sortedFigures(numbersOf(row, name))) }))
    .filter(({ value }) => value > 0);
  const among = (groupOf: (row: Row) => unknown, fewest: number): Slip[] =>
    [...groupBy(levels, ({ row }) => groupOf(row)).values()].flatMap((group) => {
      const sound = group.length > fewest && soundAmong(group.map(({ value }) => value));
      if (!sound || sound.count < fewest || sound.most > sound.least * ALIKE) return [];
      const { least, most, usual } = sound;
      const fits = (value: number): boolean => value >= least / 2 && value <= most * 2;
      return group.flatMap(({ row, value }) => (fits(value * 1000) || fits(value / 1000) ? { row, value, usual } : []));
    });
  const ofItem = among((row) => row.item, 'unit' in field && field.unit === 'moneyPerUnit' ? 2 : 4);
  const ofUnit = among((row) => units.get(row.item ?? row.id), 4);
  // Where several rows of an item agree, it is the item that differs.
  const byItem = groupBy(levels, ({ row }) => row.item ?? row);
  const alone = ofUnit.filter(({ row }) => byItem.get(row.item ?? row)?.length === 1);
  return [...new Map([...alone, ...ofItem].map((slip) => [slip.row, slip])).values()];
}

/** The money that one unit more in a cell stands for, or 0 where that cannot be said. */
function weigher(network: Network): (row: Row, name: string, period: number) => number {
  const { sales, periods } = network.subject;
  const ofMarket = new Map(sales.map((sale) => [keyOf(sale.customer, sale.item), sale]));
  const ofPlace = new Map(sales.map((sale) => [keyOf(sale.place.table, sale.place.row), sale]));
  return (row, name, period) => {
    const sale = ofMarket.get(keyOf(row.customer, row.item)) ?? ofPlace.get(keyOf(row.place.table, row.place.row));
    if (sale && ['quantity', 'forecast', 'backlog'].includes(name)) return priceIn(sale, period);
    if (sale && ['price', 'deliveryCost', 'transportCost'].includes(name)) return at(sale.wanted, period);
    if (['setupCost', 'changeoverCost', 'fixedCost', 'orderCost', 'shiftCost'].includes(name)) return 1;
    const site = row.site ?? row.to;
    if (typeof site !== 'string' || typeof row.item !== 'string') return 0;
    const { cost, need } = network.point(site, row.item);
    if (['unitCost', 'transportCost', 'holdingCost', 'price'].includes(name)) return need / periods.length;
    return ['initial', 'receipts', 'inTransit'].includes(name) && cost < Infinity ? cost : 0;
  };
}

function nameOfCell(table: Table, row: Row, { label }: Field, period?: string): Text {
  const key = keyFields(table).flatMap((name) => (row[name] === undefined ? [] : quote(row[name])));
  return inEachLanguage((language) => `${label[language]} (${[...key, ...(period ? [period] : [])].join(', ')})`);
}
