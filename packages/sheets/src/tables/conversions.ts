import { obtain } from '@chainplan/lists';
import { decimalMarkOf, type Field, type Fields, inEachLanguage, msg, quote, type Text } from '@chainplan/tables';
import type { SheetLayout } from '../choices.js';
import type { Column } from '../layout/outline.js';
import { type Report, Unreadable } from '../report.js';
import { fold, withoutAside } from '../spelling/words.js';
import { meaningsOf } from '../vocabulary/meanings.js';
import { DAYS_IN, spanIn, unitIn, unitUnder, usualFactor } from '../vocabulary/units.js';
import type { Codes } from './codes.js';
import { countedIn } from './field-names.js';
import { hasEveryColumn } from './later-names.js';
import { type MappedTable, statedFor } from './mapped-table.js';
import { captionOf } from './matrix.js';
import { doubtAbout, remarksOn } from './measures.js';
import { scaleIn } from './read-value.js';
import type { PlanGrain } from './timeline.js';

/** What a row says of its own figures. In a bill of material, `item` is the component. */
export interface Measure {
  row: number;
  item?: string;
  /** What a recipe makes. */
  parent?: string;
  unit?: string;
  /** How many units a price or a recipe is for. */
  per?: number;
}

export type Convert = (figure: number, measure: Measure) => number;
type Conversion = NonNullable<SheetLayout['conversions']>[number];

const MOST_LISTED = 100;

/** Without the noise that multiplying and adding leave in the last digits. */
export const tidied = (figure: number): number => +figure.toPrecision(14);

function spelt(factor: number): Text {
  return inEachLanguage((language) => String(+factor.toPrecision(9)).replace('.', decimalMarkOf(language)));
}

/** Brings one sheet's figures into each item's own unit, and its lead times into periods. */
export class Conversions {
  private readonly listed = new Map<string, Conversion>();
  private readonly factors = new Map<string, number>();
  private readonly unconverted = new Set<string>();
  private readonly converts = new Map<string, Convert>();

  constructor(
    private readonly mapped: MappedTable,
    private readonly fields: Fields,
    private readonly codes: Codes,
    private readonly grain: PlanGrain | undefined,
    private readonly report: Report,
  ) {}

  get all(): Conversion[] {
    return [...this.listed.values()];
  }

  /** The columns of one series, or of one matrix, share theirs. */
  of(column: Column, name: string, field: Field): Convert {
    return obtain(this.converts, column.group, () => this.forColumn(column, name, field));
  }

  private forColumn(column: Column, name: string, field: Field): Convert {
    if (field.type !== 'number' && field.type !== 'series') return (figure) => figure;
    const { sheet, table, mapping, matrix } = this.mapped;
    const heading = matrix && name === matrix.values ? captionOf(this.mapped) : column.group;
    const factor = statedFor(mapping, column)?.factor;
    if (factor !== undefined && factor !== 1)
      this.report.note(
        { sheet, table, field: name },
        msg('Its figures were multiplied by {factor}.', { factor: spelt(factor) }),
      );
    if (field.unit === 'periods') return this.inPeriods(column, name, heading, factor);
    const isRecipe = name === 'quantity' && !!countedIn(this.fields);
    const isAmount = isRecipe || field.unit === 'quantity';
    const isPrice = field.unit === 'moneyPerUnit';
    const hasUnit = isAmount || isPrice;
    const remarks = hasUnit && !matrix && !this.mapped.isOwn ? remarksOn(this.mapped, column, isPrice) : [];
    const figures = { mapped: this.mapped, grain: this.grain, column, name, field };
    const doubt = doubtAbout(figures, heading, remarks);
    if (doubt && factor === undefined) this.ask(column, name, doubt.cause);
    // The 1/12 that "Demanda anual (kg)" asks for says nothing of its kilos.
    const saysUnit = hasUnit && (factor === undefined || !!doubt?.leavesUnit || !!scaleIn(heading));
    const [headed, remarked] = saysUnit ? [unitIn(heading), remarks.map(unitIn).find(Boolean)] : [];
    const made = saysUnit && isRecipe ? unitUnder(heading) : undefined;
    return (figure, { row, item, parent, unit, per = 1 }) => {
      const from = headed ?? unit ?? remarked;
      const batch = made && parent ? this.sizeOf(made, parent, row, column) : 1;
      const size =
        from && item && (isAmount || isPrice || 'perUnit' in field) ? this.sizeOf(from, item, row, column) : 1;
      const scale = ((factor ?? 1) * (isAmount ? size : 1 / size)) / (isRecipe || isPrice ? per * batch : 1);
      return scale === 1 ? figure : tidied(figure * scale);
    };
  }

  private ask(column: Column, field: string | undefined, cause: Text, row = this.mapped.headerRow): void {
    const { sheet, table } = this.mapped;
    this.report.problem({ sheet, row, column: column.index, table, field }, new Unreadable(cause, 'columns'));
  }

  private inPeriods(column: Column, name: string, heading: string, factor: number | undefined): Convert {
    // Goods are never planned to outlast their shelf life.
    const isLife = name === 'maxAge';
    const whole = (periods: number): number => (isLife ? Math.floor(periods + 1e-6) : Math.round(periods));
    if (factor !== undefined) return (figure) => whole(figure * factor);
    const { sheet, table, mapping } = this.mapped;
    const meanings = meaningsOf(heading);
    const span =
      spanIn(heading) ?? (meanings.includes('leadDays') || meanings.includes('shelfDays') ? 'day' : undefined);
    const { grain } = this;
    if (span && grain && span !== grain) {
      const [shown, days] = [quote(heading.trim()), DAYS_IN[grain]];
      this.report.note(
        { sheet, table, field: name },
        isLife
          ? msg('{shown} was converted to whole periods of {days} days, rounded down.', { shown, days })
          : msg('{shown} was converted to whole periods of {days} days, to the nearest.', { shown, days }),
      );
      return (figure) => whole((figure * DAYS_IN[span]) / DAYS_IN[grain]);
    }
    const ownNames = [name, ...Object.values<string>(this.fields[name]?.label ?? {})].map(fold);
    // An ERP's "Lead time" of a supplier, or its "Shelf life", counts days.
    const isErps =
      !!this.fields[name]?.feature &&
      !this.mapped.isOwn &&
      heading !== name &&
      !hasEveryColumn(this.fields, [...this.mapped.fields.values()]);
    const isInPeriods = (span && span === grain) || (!isErps && ownNames.includes(fold(withoutAside(heading))));
    if (!isInPeriods && !statedFor(mapping, column))
      this.ask(
        column,
        name,
        msg(
          '{shown} may count days or periods. Put "(days)" in its heading, or give the column a factor: 1 for periods.',
          { shown: quote(heading.trim()) },
        ),
      );
    return (figure) => figure;
  }

  /** How many of the item's own units one `unit` is. */
  private sizeOf(unit: string, item: string, row: number, column: Column): number {
    return obtain(this.factors, `${unit}\n${item}`, () => {
      const own = this.codes.unitOf(item);
      const stated = this.mapped.mapping?.units?.filter((each) => usualFactor(each.unit, unit) === 1) ?? [];
      const given = stated.findLast((each) => each.item === item) ?? stated.findLast((each) => each.item === undefined);
      const into = own ?? (given ? '' : this.codes.firstUnitOf(item, unit));
      const usual = into ? usualFactor(unit, into) : undefined;
      if (usual === 1) return 1;
      const factor = given?.factor ?? usual;
      if (factor === undefined && this.mapped.isOwn) return this.takeAsOwn(unit, item, into);
      this.list({ unit, into, item: given || !usual ? item : undefined, factor }, row, column);
      return factor ?? 1;
    });
  }

  /** "Bags" beside an item in sacks may well be another word for them. */
  private takeAsOwn(unit: string, item: string, into: string): number {
    if (this.unconverted.size < this.unconverted.add(unit).size)
      this.report.note(
        { sheet: this.mapped.sheet },
        msg('Figures in {unit} were not converted, though {item} is counted in {into}.', {
          unit: quote(unit),
          item: quote(item),
          into: quote(into),
        }),
      );
    return 1;
  }

  private list(conversion: Conversion, row: number, column: Column): void {
    const { unit, into, item, factor } = conversion;
    const key = [unit, into, item].join('\n');
    const isFull = this.all.filter((each) => !each.factor === !factor).length >= MOST_LISTED;
    if (this.listed.has(key) || isFull) return;
    this.listed.set(key, conversion);
    if (factor === undefined)
      return this.ask(
        column,
        undefined,
        msg('This is in {unit}, and {item} is counted in {into}. Say how many of those one is.', {
          unit: quote(unit),
          item: quote(item),
          into: quote(into),
        }),
        row,
      );
    const rate = inEachLanguage((language) =>
      ['1', unit, '=', spelt(factor)[language], into, item && `(${item})`].filter(Boolean).join(' '),
    );
    this.report.note(
      { sheet: this.mapped.sheet },
      msg("Converted to the item's unit: {rate}. Money per unit is converted the other way.", {
        rate,
      }),
    );
  }
}

/** Applies a column's factor, and leaves a row's unit to a caller that knows the items of all the sheets. */
export class FactorsOnly extends Conversions {
  override of(column: Column, name: string, field: Field): Convert {
    const convert = super.of(column, name, field);
    return (figure, { row }) => convert(figure, { row });
  }
}
