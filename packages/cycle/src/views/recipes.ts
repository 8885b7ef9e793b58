import { type Lookup, lookupBy } from '@chainplan/lists';
import { type ChainCase, type ChainRow, ofRecipe, rowsIn } from '@chainplan/tables';
import { lineKey } from './line.js';

/** How much of an item one started unit takes from its site's stock, or brings to it. */
export interface Portion {
  site: string;
  item: string;
  perUnit: number;
}

/** What the operations of a snapshot take and give. Each is named by anything that holds its key. */
export class Recipes {
  private readonly operations: Lookup<string, ChainRow<'operations'>>;
  private readonly billOf: (operation: ChainRow<'operations'>) => ChainRow<'bom'>[];
  private readonly yieldsOf: (operation: ChainRow<'operations'>) => ChainRow<'byProducts'>[];

  constructor(chainCase: ChainCase) {
    this.operations = lookupBy(chainCase.operations, (row) => lineKey('PRODUCTION', row));
    this.billOf = ofRecipe(chainCase.bom);
    this.yieldsOf = ofRecipe(rowsIn(chainCase, 'byProducts'));
  }

  operation(named: object): ChainRow<'operations'> {
    return this.operations.of(lineKey('PRODUCTION', named));
  }

  components(named: object): Portion[] {
    const row = this.operation(named);
    return this.billOf(row).map(({ component, quantity }) => ({ site: row.site, item: component, perUnit: quantity }));
  }

  /** The item itself, without what is defective. */
  product(named: object): Portion {
    const { site, item, defectRate = 0 } = this.operation(named);
    return { site, item, perUnit: 1 - defectRate };
  }

  byProducts(named: object): Portion[] {
    const row = this.operation(named);
    return this.yieldsOf(row).map(({ product, quantity }) => ({ site: row.site, item: product, perUnit: quantity }));
  }

  /** All that reaches stock after the operation's lead time. */
  outputs(named: object): Portion[] {
    return [this.product(named), ...this.byProducts(named)];
  }
}
