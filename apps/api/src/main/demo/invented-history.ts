import { partOf, splitCase } from '@chainplan/cycle';
import { at, Lookup, lookupBy } from '@chainplan/lists';
import { CALENDARS, type ChainCase, type CompanyData, keyOf } from '@chainplan/tables';
import { startForecast } from '../../tools/forecasts/runs.js';
import { allowShadowYears } from '../../tools/shadow/steps.js';
import type { DemoChain } from './demo-chain.js';

const MONTHS = CALENDARS.MONTH.horizon('2023-01', 48);
const MONTHLY_GROWTH = 0.003;
/** A month is up to this share above or below its pattern. */
const NOISE = 0.15;
const RUSH_ORDER = { period: '2025-10', factor: 3 };

interface Pattern {
  item: string;
  customer: string;
  /** By month of the half year. */
  quantities: number[];
}

/** Four invented years for every company, in which each half year is like the case's, with one rush order. */
export async function inventHistory(chain: DemoChain, chainCase: ChainCase): Promise<void> {
  // Park and Miller's generator, so that the demo is the same on every machine.
  let seed = 2027;
  const random = (): number => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
  for (const [code, { planner }] of chain.staff) {
    const patterns = patternsOf(await chain.dataOf(planner), chainCase, code);
    const data = patterns.flatMap(({ quantities, ...series }, index) =>
      MONTHS.map((period, t) => {
        const rush = index === 0 && period === RUSH_ORDER.period ? RUSH_ORDER.factor : 1;
        const level = (1 + MONTHLY_GROWTH) ** (t - MONTHS.length) * (1 + NOISE * (2 * random() - 1));
        const quantity = Number((at(quantities, t % quantities.length) * level * rush).toPrecision(3));
        return { ...series, companyId: planner.company.id, period, quantity };
      }),
    );
    await chain.app.db.sale.createMany({ data, skipDuplicates: true });
  }
}

function patternsOf({ demands, outbound }: CompanyData, chainCase: ChainCase, code: string): Pattern[] {
  const markets = lookupBy(splitCase(chainCase).markets, ({ item, customer }) => keyOf(item, customer));
  return [
    ...demands.map(({ item, customer, quantity }) => {
      const market = markets.of(keyOf(item, customer));
      const byMonth = new Lookup(Object.entries(quantity as Record<string, number>));
      const part = partOf({ ...market, id: '', backlog: 0 }, code);
      return {
        item,
        customer,
        quantities: chainCase.periods.map((period) => part * byMonth.of(period)),
      };
    }),
    ...outbound.flatMap(({ item, partner, forecast }) =>
      forecast ? { item, customer: partner, quantities: [forecast as number] } : [],
    ),
  ];
}

/** The retailers' forecasts are ready to look at. The other companies make their own. */
export async function forecastRetailers(chain: DemoChain): Promise<void> {
  const { id } = await chain.cycle();
  for (const code of ['R1', 'R2']) await startForecast(chain.staff.of(code).planner, id);
}

/** So that a shadow year on the invented sales takes one press. */
export async function lendRetailersHistory(chain: DemoChain): Promise<void> {
  const { id } = await chain.cycle();
  for (const code of ['R1', 'R2']) await allowShadowYears(chain.staff.of(code).planner, id);
}
