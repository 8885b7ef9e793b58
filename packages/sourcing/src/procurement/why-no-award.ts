import { TimeBudget } from '@chainplan/planning';
import { findConflicts } from '@chainplan/solver';
import { inEachLanguage, msg, type ProcurementCase, type Text } from '@chainplan/tables';
import { type StudyOptions, withShareOf } from './award.js';
import { type Breach, breachAt, type Rule } from './breach.js';
import { Formulation } from './formulate.js';
import { atListPrices } from './list-prices.js';
import { buildTender, type Tender } from './tender.js';
import { inWholeUnits } from './whole-units.js';

export interface NoAward {
  /** `infeasible`: no orders keep every limit. `unknown`: none were found. */
  status: 'infeasible' | 'unknown';
  message: Text;
  /** What would have to give. */
  breaches: Breach[];
}

/** The limits that may be in the way, the most telling first. */
const SUSPECTS: Rule[][] = [
  ['maxDefectRate', 'minOnTimeRate'],
  ['offerCapacity', 'supplierCapacity'],
  ['maxStock'],
  ['maxDefectRate', 'minOnTimeRate', 'offerCapacity', 'supplierCapacity', 'maxStock'],
];
/** Seconds for the whole explanation. */
const [LEAST_TIME, MOST_TIME] = [5, 30];

/** Says which item first falls short and when, and which limits would have to give for it not to. */
export async function whyNoAward(tenderCase: ProcurementCase, options: StudyOptions): Promise<NoAward> {
  const tender = buildTender(atListPrices(tenderCase));
  const model = inWholeUnits(new Formulation(tender, { mayBreak: true }));
  const budget = new TimeBudget(Math.min(MOST_TIME, Math.max(LEAST_TIME, options.timeLimit ?? Infinity)));
  const missing = async (rules: Rule[]): Promise<Breach[]> => {
    const rough = withShareOf(budget, 3, { solver: options.solver, signal: options.signal, gap: 0.01 });
    const conflicts = await findConflicts(model, (tag) => !!tag && rules.includes(tag.rule), rough);
    const turn = ({ period }: Breach): number => tender.periods.indexOf(period);
    return conflicts.flatMap(({ tag, amount }) => (tag ? breachAt(tag, amount) : [])).sort((a, b) => turn(a) - turn(b));
  };

  let stocks = await missing(['demand', 'safetyStock']);
  if (stocks.length === 0) stocks = await missing(['demand', 'safetyStock', 'maxStock']);
  let limits: Breach[] = [];
  for (const rules of SUSPECTS) if (limits.length === 0) limits = await missing(rules);
  const sentences = [
    msg('No orders keep every limit.'),
    ...stocks.slice(0, 1).flatMap((first) => [first.message, ...outOfReach(tender, first)]),
  ];
  const message = inEachLanguage((language) => sentences.map((sentence) => sentence[language]).join(' '));
  return { status: 'infeasible', message, breaches: limits.length > 0 ? limits : stocks };
}

function outOfReach({ needs, periods }: Tender, { rule, item, period }: Breach): Text[] {
  const offers = needs.flatMap((need) => (need.id === item ? need.offers : []));
  if (rule === 'maxStock' || offers.some(({ leadTime }) => leadTime <= periods.indexOf(period))) return [];
  return offers.length === 0
    ? [msg('Nobody offers this item.')]
    : [msg('Every offer has too long a lead time to arrive by then.')];
}
