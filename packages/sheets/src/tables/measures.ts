import { type Field, msg, quote, type Text } from '@chainplan/tables';
import { cellAt, filled, textOf } from '../cells.js';
import type { Column } from '../layout/outline.js';
import { spellNumber } from '../spelling/numbers.js';
import { plain } from '../spelling/words.js';
import {
  isOtherMoney,
  isPerLoad,
  isPerMany,
  namesMinutes,
  namesMoney,
  namesOtherSpan,
  spanIn,
  unitIn,
} from '../vocabulary/units.js';
import { PERIOD, YEAR } from './field-names.js';
import { columnOf, type MappedTable } from './mapped-table.js';
import type { PlanGrain } from './timeline.js';

/** A column of figures, and the field that it fills. */
interface Figures {
  mapped: MappedTable;
  grain: PlanGrain | undefined;
  column: Column;
  name: string;
  field: Extract<Field, { type: 'number' | 'series' }>;
}

/** Why a column needs a factor. With `leavesUnit`, that factor does not bring it into the item's unit. */
interface Doubt {
  cause: Text;
  leavesUnit?: boolean;
}

const SCALE = /\b(thousands|millions|millones|miles de \w+|en miles)\b|\(miles\)/;
/** The words of a title that may say how goods are counted, over what time, and what money is for. */
const OF_GOODS = /(?<=\(|\b(en|in) )[a-z\d]+/g;
const OF_TIME = /\b(ann?ual|yearly|diari[oa]|daily|semanal|weekly|mensual|monthly|trimestral|quarterly)\b/g;
const OF_MONEY = /(\/|\b(por|per) )\s*(\d+ ?)?[a-z][a-z\d]*/g;

/** What a row of units under the header, the titles and the sheet's name say of a column's figures. */
export function remarksOn({ sheet, titles, body, fields }: MappedTable, { index }: Column, isMoney: boolean): string[] {
  const wordsUnder = (column: number): string => textOf(cellAt(sheet, body[0] ?? -1, column));
  const isUnitRow = [...fields.keys()].every((column) => !spellNumber(wordsUnder(column.index)));
  const lines = [sheet.name, ...titles.flatMap((row) => filled(sheet.rows[row]).map(textOf))].map(plain);
  const inLines = (pattern: RegExp): string[] => lines.flatMap((line) => line.match(pattern) ?? []);
  return [
    ...(isUnitRow ? [wordsUnder(index)] : []),
    ...lines.flatMap((line) => SCALE.exec(line)?.[0] ?? []),
    ...(isMoney ? inLines(OF_MONEY) : [...inLines(OF_GOODS).filter(unitIn), ...inLines(OF_TIME)]),
  ];
}

/** How many working days a month has, or how much a lorry takes, is for a person to say. */
export function doubtAbout(figures: Figures, heading: string, remarks: readonly string[]): Doubt | undefined {
  const { field, name } = figures;
  const isSeries = field.type === 'series';
  const isRate = isSeries && (['quantity', 'time'].includes(field.unit) || name === 'holdingCost');
  // A title's "weekly" is about demand, and not about the stock beside it, nor about a column with a time of its own.
  const isTitledRate = isSeries && !!field.flow && !spanIn(heading);
  const scale = remarks.find((words) => SCALE.test(plain(words)));
  return [
    aboutTime(figures, heading.trim(), isRate),
    aboutUnit(figures, heading.trim()),
    ...remarks.flatMap((words) => [aboutTime(figures, words, isTitledRate), aboutUnit(figures, words)]),
    scale === undefined
      ? undefined
      : {
          cause: msg('The sheet says {shown}. Give the column a factor, such as 1000, or 1 if it is in full.', {
            shown: quote(scale),
          }),
          leavesUnit: true,
        },
  ].find(Boolean);
}

function aboutTime({ mapped, grain, column, field }: Figures, words: string, isRate: boolean): Doubt | undefined {
  if (!isRate || !grain || column.period !== undefined || columnOf(mapped, PERIOD)) return undefined;
  const span = spanIn(words);
  // A resource's capacity is in hours, and a site's is not for one.
  const isOther = span === 'hour' ? field.unit !== 'time' : span && span !== grain;
  const isOfYear = field.type === 'series' && field.flow && !span && columnOf(mapped, YEAR);
  const isUnlikely = isOfYear || namesOtherSpan(words) || (field.unit === 'quantity' && isPerLoad(words));
  if (!isOther && (mapped.isOwn || !isUnlikely)) return undefined;
  const cause = msg('{shown} is not for one period of the plan. Give the column a factor that makes it so.', {
    shown: quote(words),
  });
  return { cause, leavesUnit: true };
}

function aboutUnit({ mapped: { isOwn, matrix }, name, field: { unit } }: Figures, words: string): Doubt | undefined {
  const shown = quote(words);
  const isPrice = unit === 'moneyPerUnit';
  const isForMore = ((isPrice || unit === 'ratio') && isPerMany(words)) || (isPrice && !matrix && isOtherMoney(words));
  if ((isPrice && isPerLoad(words)) || (isForMore && !isOwn))
    return {
      cause: msg('{shown} is not for one unit of the item. Give the column a factor that makes it so.', { shown }),
    };
  if (isOwn) return undefined;
  if (unit === 'time' && namesMinutes(words))
    return {
      cause: msg(
        '{shown} is not in hours. Give the column a factor: 1/60 for minutes, or 1 if all your times are so.',
        { shown },
      ),
    };
  if (unit === 'quantity' && (namesMoney(words) || (name === 'initial' && spanIn(words) === 'day')))
    return {
      cause: msg("{shown} is not in the item's units. Give the column a factor, or choose another column.", { shown }),
    };
  return undefined;
}
