import { type SharingRule, toCents } from '@chainplan/planning';
import type { Text } from '@chainplan/tables';
import { type Money, writeMoney } from '../money.js';
import type { ShadowYear } from '../shadow/shadow-year.js';

export interface MoneySpread {
  mean: Money;
  low: Money;
  high: Money;
}

interface BothWays<Figure> {
  alone: Figure;
  together: Figure;
}

/** What working together has added to planning alone, for the chain or for one member. */
interface ShadowGain {
  promised: Money;
  gain: MoneySpread;
  /** Cumulative. */
  gainByPeriod: MoneySpread[];
  /** Null after one run, which is no probability. */
  chanceBelowAlone: number | null;
  fillRate: BothWays<number | null>;
}

/** All that one member may know of a shadow year. */
export interface ShadowView {
  periods: string[];
  window: number;
  rule: SharingRule;
  runs: number;
  isCutShort: boolean;
  warnings: Text[];
  chain: {
    gains: ShadowGain;
    /** Together against alone: -0.1 is a tenth less. Null where no stock is held alone. */
    stockChange: number | null;
    closingStockChange: number | null;
    bullwhip: ({ tier: number } & BothWays<number | null>)[];
  };
  own: {
    gains: ShadowGain;
    /** Before payments. */
    profit: BothWays<Money>;
    compensation: Money;
    final: Money;
    stock: BothWays<Money>;
    closingStock: BothWays<Money>;
  };
}

type Company = ShadowYear['companies'][number];
type Service = Company['service']['alone'];

const money = (amount: number): Money => writeMoney(toCents(amount));

function inMoney({ mean, low, high }: ShadowYear['gain']): MoneySpread {
  return { mean: money(mean), low: money(low), high: money(high) };
}

/**
 * By member. The chain's stock is given only as a change, to the whole per cent: its value less a member's own would be
 * its partners'. For the same reason there is no profit of the chain, and no gain as a part of it.
 */
export function shadowViewsOf(year: ShadowYear): Map<string, ShadowView> {
  const { periods, window, rule, warnings, service } = year;
  const runs = year.runs.length;
  const gainOf = (of: ShadowYear | Company, chance: number): ShadowGain => ({
    promised: money(of.promised),
    gain: inMoney(of.gain),
    gainByPeriod: of.gainByPeriod.map(inMoney),
    chanceBelowAlone: runs > 1 ? chance : null,
    fillRate: { alone: of.service.alone.fillRate, together: of.service.together.fillRate },
  });
  const changeIn = (figure: Exclude<keyof Service, 'fillRate'>): number | null =>
    toCents(service.alone[figure]) > 0n
      ? Math.round(100 * (service.together[figure] / service.alone[figure] - 1)) / 100
      : null;
  const chain = {
    gains: gainOf(year, year.chanceOfLoss),
    stockChange: changeIn('stock'),
    closingStockChange: changeIn('closingStock'),
    bullwhip: year.bullwhip.map(({ tier, alone, together }) => ({ tier, alone, together })),
  };
  const shared = { periods, window, rule, runs, isCutShort: !!year.isCutShort, warnings, chain };
  return new Map(
    year.companies.map((company) => {
      const { alone, together } = company.service;
      const own = {
        gains: gainOf(company, company.chanceBelowAlone),
        profit: { alone: money(company.alone), together: money(company.together) },
        compensation: money(company.compensation),
        final: money(company.final),
        stock: { alone: money(alone.stock), together: money(together.stock) },
        closingStock: { alone: money(alone.closingStock), together: money(together.closingStock) },
      };
      return [company.id, { ...shared, own }];
    }),
  );
}
