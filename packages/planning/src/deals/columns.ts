import { at } from '@chainplan/lists';
import type { Expression } from '@chainplan/solver';
import { type Company, type Item, joinsCompanies, type Lane } from '../chain/chain.js';
import type { Replay } from '../evaluator/replay.js';
import type { Formulation } from '../model/formulation.js';
import { openIn } from '../orders/open.js';
import { worthIn } from '../steady/distance.js';
import { partiesTo } from './touched.js';

/** A variable of the model that a plan states. */
export interface Column {
  index: number;
  /** It cannot change without them. */
  parties: readonly Company[];
  valueIn: (plan: Replay) => number;
  /** Of a shipment between members. */
  lane?: Lane;
  /** Of a quantity that is decided: about what one unit is worth. */
  worth?: number;
}

export function columnsOf(formulation: Formulation): Column[] {
  const { chain, regular, overtime, setUp, carried, shifts, bought, shipped, trips } = formulation;
  const { delivered, open, closing, scrapped } = formulation;
  const worthOf = worthIn(chain);
  const columns: Column[] = [];
  const note = (variable: Expression, of: Omit<Column, 'index' | 'valueIn'>, valueIn: Column['valueIn']): void => {
    if (variable.isConstant) return;
    const [index, factor] = [at(variable.columns, 0), at(variable.coefficients, 0)];
    columns.push({ ...of, index, valueIn: (plan) => valueIn(plan) / factor });
  };
  const own = ({ site, item }: { site: { company: Company }; item?: Item }): Pick<Column, 'parties' | 'worth'> => ({
    parties: [site.company],
    worth: item && worthOf(item),
  });

  for (const when of chain.decisionPoints) {
    const { index } = when.moments[0];
    for (const each of chain.operations) {
      note(regular(each, when), own(each), ({ decisions }) => decisions.regular.get(each, index));
      note(overtime(each, when), own(each), ({ decisions }) => decisions.overtime.get(each, index));
    }
    for (const each of chain.purchases)
      note(bought(each, when), own(each), ({ decisions }) => decisions.bought(each, when));
    for (const lane of chain.lanes) {
      const of = {
        parties: partiesTo(chain, lane),
        worth: worthOf(lane.item),
        ...(joinsCompanies(lane) && { lane }),
      };
      note(shipped(lane, when), of, ({ decisions }) => decisions.shipped(lane, when));
    }
    for (const each of chain.routes)
      note(trips(each, when), own({ site: each }), ({ decisions }) => decisions.tripsAt(each, when));
  }
  for (const when of chain.moments) {
    for (const each of chain.outlets)
      note(delivered(each, when), own(each), ({ decisions }) => decisions.deliveries.get(each, when.index));
    for (const each of chain.stocks) {
      note(scrapped(each, when), own(each), ({ decisions }) => decisions.scrap.get(each, when.index));
      note(closing(each, when), own({ site: each.site }), (plan) => plan.closing.get(each, when.index));
    }
  }
  for (const period of chain.periods.keys()) {
    for (const each of chain.operations) {
      const of = own({ site: each.site });
      note(setUp(each, period), of, ({ decisions }) => decisions.setups.get(each, period));
      note(carried(each, period), of, ({ decisions }) => decisions.carryOvers.get(each, period));
    }
    for (const each of chain.resources)
      note(shifts(each, period), own(each), ({ decisions }) => decisions.shifts.get(each, period));
    for (const each of chain.orders)
      note(open(each, period), own({ site: each }), ({ decisions }) => openIn(decisions, each, period));
  }
  return columns;
}
