import { expect } from 'vitest';
import { expectNear } from './check-goods.js';
import { sum } from './terms.js';

const PAYMENT = '{ payerName payeeName amount isOutgoing }';
const SETTLEMENT = `number stage settlement { compensation net disputed lines { id kind label amount }
  payments ${PAYMENT} heldPayments ${PAYMENT} disputes { id label amount status settledIn isOutgoing } }`;
/** Each line is rounded to a cent. */
const CENT = 0.0101;

const cents = (amount) => Math.round(Number(amount) * 100);
const received = (list) => sum(list, ({ amount, isOutgoing }) => cents(amount) * (isOutgoing ? -1 : 1));
const paymentsOf = ({ payments, heldPayments }) => [...payments, ...heldPayments];

/** A member's settlements, oldest first. */
export async function settlementsOf(firm) {
  const cycles = await firm.list('cycles', { chainId: firm.chainId }, SETTLEMENT);
  return cycles.flatMap(({ settlement, ...cycle }) => (settlement ? { ...cycle, ...settlement } : [])).reverse();
}

/** The number of the cycle that a line or a dispute is about. */
const cycleOf = ({ label }, number) => Number(/^Correction to cycle (\d+)/.exec(label)?.[1] ?? number);

/** Those of all settlements' lines or disputes that are about a cycle, and whose label ends so. */
const about = (settlements, list, cycle, ending) =>
  settlements.flatMap((each) =>
    each[list].filter(
      (line) =>
        cycleOf(line, each.number) === cycle.number &&
        line.label.endsWith(ending) &&
        !line.label.startsWith('No longer'),
    ),
  );

/** Every settlement adds up, and none that is closed has changed. Returns them by member. */
export async function checkSettlements({ firms, signed }) {
  const all = {};
  for (const [code, firm] of Object.entries(firms)) all[code] = await settlementsOf(firm);
  for (const [place, { number, stage }] of all.F.entries()) {
    const members = Object.values(all).map((own) => own[place]);
    const lines = members.flatMap((each) => each.lines);
    for (const { label } of lines)
      expect(
        sum(lines, (line) => (line.label === label ? cents(line.amount) : 0)),
        label,
      ).toBe(0);
    expect(received(members.flatMap(paymentsOf))).toBe(0);
    expect(members.flatMap(paymentsOf).filter(({ isOutgoing }) => isOutgoing).length).toBeLessThan(members.length);

    for (const [code, own] of Object.entries(all)) {
      const { net, disputed, disputes, lines } = own[place];
      const what = `${code}'s settlement ${number}`;
      expect(
        sum(lines, ({ amount }) => cents(amount)),
        what,
      ).toBe(cents(net));
      expect(received(disputes.filter(({ settledIn }) => settledIn !== number)), what).toBe(cents(disputed));
      expect(received(paymentsOf(own[place])), what).toBe(cents(net) - cents(disputed));
      const released = own
        .slice(0, place)
        .flatMap((each) => each.disputes.filter(({ settledIn }) => settledIn === number));
      expect(
        sum(lines, ({ kind, amount }) => (kind === 'RELEASED' ? cents(amount) : 0)),
        what,
      ).toBe(received(released));
      if (stage !== 'CLOSED') continue;
      const fixed = {
        net,
        disputed,
        lines,
        payments: paymentsOf(own[place])
          .map((each) => JSON.stringify(each))
          .sort(),
      };
      expect(fixed, what).toEqual((signed[what] ??= fixed));
    }
  }
  return all;
}

/** Just as results come out, every cycle's lines and their corrections add up to what the tally says is owed. */
export async function checkWhatIsOwed(run) {
  const [{ tally }, all] = [run, await checkSettlements(run)];
  const expectLines = (code, cycle, ending, tallied, notes = '') => {
    const lines = about(all[code], 'lines', cycle, ending);
    expectNear(
      sum(lines, ({ amount }) => amount),
      tallied,
      `${code} in cycle ${cycle.number}, "${ending}" ${notes}`,
      CENT * (2 + lines.length),
    );
  };
  for (const [place, cycle] of tally.cycles.entries()) {
    for (const order of tally.orders.filter(({ period }) => period <= cycle.last)) {
      const [{ seller, buyer }, ending] = [order.lane, `order ${order.number}`];
      // What was waived was never paid, so no correction pays it back.
      const waived =
        received(about(all[buyer], 'disputes', cycle, ending).filter(({ status }) => status === 'WAIVED')) / 100;
      const charge = Math.max(order.owedIn(cycle).charge, waived);
      expectLines(seller, cycle, ending, -charge, `${order}`);
      expectLines(buyer, cycle, ending, charge);
    }
    const compensation = Object.fromEntries(
      Object.entries(all).map(([code, own]) => [code, Number(own[place].compensation)]),
    );
    for (const [code, amount] of Object.entries(tally.withheld(cycle, compensation))) {
      expectLines(code, cycle, 'a member that fell short', amount);
      const changes = sum(all[code][place].lines, (line) => (line.kind === 'CHANGE' ? line.amount : 0));
      expectNear(
        changes,
        sum(cycle.changes, (amounts) => amounts[code] ?? 0),
        `${code}'s changes in cycle ${cycle.number}`,
      );
    }
  }
}
