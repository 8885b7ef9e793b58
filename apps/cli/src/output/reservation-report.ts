import type { ReservationAdvice, ReservationTerms } from '@chainplan/planning';
import type { ChainCase, Language } from '@chainplan/tables';
import { heading, money, percent, printable, quantity, table } from './format.js';

export function reservationReport(
  chainCase: ChainCase,
  { seller, buyer, first, last }: ReservationTerms,
  { reserve, worth, wanted, unreserved, levels, warnings }: ReservationAdvice,
  language: Language,
): string[] {
  const nameOf = (id: string): string => chainCase.companies.find((company) => company.id === id)?.name ?? id;
  const span = first === last ? `in ${first}` : `from ${first} to ${last}`;
  const verdict =
    reserve > 0
      ? `Reserve ${quantity(reserve)} ${span}. That is worth ${money(worth)} to the two together.`
      : `Reserve nothing ${span}: at this shortfall price, no quantity gains without one of the two losing.`;
  const without = `Without a reservation, ${nameOf(seller)} ships at most ${quantity(unreserved.quantity)}, on ${quantity(unreserved.shifts ?? 0)} extra shifts.`;
  return [
    heading(chainCase),
    printable(`${verdict} ${without}`),
    ...warnings.map((warning) => `Warning: ${warning[language]}`),
    table(
      ['Scenario', 'Probability', `${nameOf(buyer)} wants`],
      wanted.map((each) => [each.scenario ?? '', percent(each.probability), quantity(each.quantity)]),
    ),
    table(
      [
        'Reserved',
        'Taken',
        'Paid for the rest',
        'Extra shifts',
        `Worth to ${nameOf(buyer)}`,
        `Worth to ${nameOf(seller)}`,
      ],
      levels.map((level) => [
        ...[level.quantity, level.taken].map(quantity),
        money(level.shortfallPayment),
        quantity(level.shifts ?? 0),
        ...[level.toBuyer ?? 0, level.toSeller ?? 0].map(money),
      ]),
      0,
    ),
  ];
}
