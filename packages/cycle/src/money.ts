import type { Cents } from '@chainplan/planning';

/** An amount as decimal text with two places, such as "-1234.50". It is exact in JSON, in SQL and on the wire. */
export type Money = string;

export function writeMoney(cents: Cents): Money {
  const digits = (cents < 0n ? -cents : cents).toString().padStart(3, '0');
  return `${cents < 0n ? '-' : ''}${digits.slice(0, -2)}.${digits.slice(-2)}`;
}

export function readMoney(money: Money): Cents {
  return BigInt(money.replace('.', ''));
}
