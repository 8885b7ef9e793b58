import { expect } from 'vitest';
import { FINISH } from '../support/firm.js';
import { threeInARow } from './chain.js';
import { adoptOrders, checkGoods, checkLedgerOnlyGrows, checkOrdersFollowPlan } from './check-goods.js';
import { checkSettlements, checkWhatIsOwed } from './check-money.js';
import { endAllOrders, ORDER_STEPS, shipAsUsual } from './order-steps.js';
import {
  askForChange,
  close,
  closeEarly,
  correctActual,
  dispute,
  giveWay,
  readPlans,
  reopen,
  tallySilence,
  typeActual,
} from './own-steps.js';
import { Random } from './random.js';
import { Tally } from './tally.js';

const CODES = ['F', 'M', 'S'];
const AT_ANY_STAGE = [...ORDER_STEPS, [3, correctActual], [2, giveWay]];
const IN_EXECUTION = [...AT_ANY_STAGE, [6, typeActual], [3, closeEarly], [2, reopen]];
const IN_PERFORMANCE = [...AT_ANY_STAGE, [25, dispute], [5, giveWay]];
const REFUSALS = ['BAD_INPUT', 'NOT_NOW', 'STALE'];

const TABLES = [
  'Order',
  'OrderStep',
  'Movement',
  'Actual',
  'ActualCorrection',
  'Dispute',
  'Payment',
  'Participant',
  'Dataset',
];
const FINGERPRINT = `SELECT ${TABLES.map((name) => `(SELECT sum(hashtext(t::text)) FROM "${name}" t) AS "${name}"`).join(', ')}`;

/** One chain's life under random steps, with the tally beside it. */
export class Run {
  /** What was asked and how it went, to read when a check fails. */
  trail = [];
  /** The members whose goods may have moved since they were last checked. */
  concerned = new Set();
  ledgers = {};
  signed = {};
  /** Settlements that were closed without a member's signature. */
  unsigned = [];

  static async start(server, { seed, firmPeriods }) {
    const firms = await threeInARow(server, firmPeriods);
    return Object.assign(new Run(), { server, firms, random: new Random(seed), tally: new Tally(firmPeriods) });
  }

  /** Returns the reply, or nothing if the request is refused. Neither a refusal nor a repeat may change anything. */
  async attempt(code, name, args, selection = 'id', { as = name, about = '', ends = [], twice = false } = {}) {
    const shown = JSON.stringify(args, (key, value) => (/Id$|^line|^reason$/.test(key) ? undefined : value));
    this.trail.push(`${code} ${as} ${about} ${shown}`);
    let before = await this.server.sql(FINGERPRINT);
    let reply;
    try {
      reply = await this.firms[code].call(name, args, selection);
    } catch (error) {
      if (!REFUSALS.includes(error.code)) throw error;
      this.trail.push(`  refused: ${error.message}`);
      expect(await this.server.sql(FINGERPRINT), 'After a refusal').toEqual(before);
      return undefined;
    }
    for (const each of [code, ...ends]) this.concerned.add(each);
    if (twice) {
      before = await this.server.sql(FINGERPRINT);
      expect(await this.firms[code].call(name, args, selection)).toEqual(reply);
      expect(await this.server.sql(FINGERPRINT), 'After a repeat').toEqual(before);
    }
    return reply;
  }

  async checkGoods(codes = CODES) {
    this.concerned.clear();
    await Promise.all(codes.map((code) => checkGoods(this, code)));
  }

  async draw(steps, least, most) {
    for (let count = this.random.between(least, most); count > 0; count--) {
      await this.random.weighted(steps)(this);
      await this.checkGoods([...this.concerned]);
    }
  }

  async reach(stage) {
    const { stage: reached, need } = await this.firms.F.cycle('stage need');
    expect(reached, need).toBe(stage);
    this.stage = stage;
    this.trail.push(`Cycle ${this.tally.cycle.number}, ${stage}`);
  }

  /** Lets the deadline and the grace period pass, and waits for the job that goes on without the silent. */
  async passDeadline() {
    const { id } = this.tally.cycle;
    await this.server.sql(`UPDATE "Cycle" SET deadline = now() - interval '3 days' WHERE id = $1`, id);
    await this.server.sql(
      `SELECT graphile_worker.add_job('checkDeadline', json_build_object('cycleId', $1::text))`,
      id,
    );
    await expect.poll(() => this.firms.F.stage(), { timeout: 30_000 }).not.toBe(this.stage);
  }

  /** Some members, of which at least one answers. */
  someSilent(among, chance) {
    return this.random.chance(chance)
      ? this.random.shuffled(among).slice(0, Math.min(among.length, this.random.pick([1, 1, 2])))
      : [];
  }

  async openCycle() {
    for (const firm of Object.values(this.firms)) await firm.moveToCurrentCycle();
    this.tally.startCycle(this.firms.F.cycleId);
    await this.reach('DEFINITION');
    await this.checkGoods();
  }

  async plan() {
    const [{ tally }, firms] = [this, Object.values(this.firms)];
    let openings;
    for (const [stage, next] of [
      ['DEFINITION', 'LOCAL_PLAN'],
      ['LOCAL_PLAN', 'EXCHANGE'],
      ['EXCHANGE', 'NEGOTIATION'],
      ['NEGOTIATION', 'EXECUTION'],
    ]) {
      await this.draw(AT_ANY_STAGE, 0, 2);
      if (stage === 'LOCAL_PLAN') openings = CODES.flatMap((code) => tally.beyondBooks(code));
      await FINISH[stage](firms);
      await this.reach(next);
    }
    tally.openings.push(...openings);
    await adoptOrders(this);
    await readPlans(this);
    checkOrdersFollowPlan(this);
    await this.checkGoods();
  }

  /** Returns the members that stayed silent. */
  async execute() {
    const { tally, random } = this;
    await this.draw(IN_EXECUTION, 0, 2);
    if (random.chance(0.3)) await askForChange(this);
    await shipAsUsual(this);
    await this.draw(IN_EXECUTION, 5, 12);
    if (random.chance(0.15)) await askForChange(this);
    const silent = this.someSilent(
      CODES.filter((code) => !tally.closed.has(code)),
      0.25,
    );
    for (const code of random.shuffled(CODES)) if (!silent.includes(code)) await close(this, code);
    if (silent.length > 0) {
      this.trail.push(`Silent: ${silent}`);
      await this.passDeadline();
      await tallySilence(this, silent);
    }
    await this.reach('PERFORMANCE');
    tally.isReported = true;
    await this.checkGoods();
    await checkWhatIsOwed(this);
    return silent;
  }

  async settle(held) {
    const cycleId = this.tally.cycle.id;
    await this.draw(IN_PERFORMANCE, 1, 4);
    const silent = held.length > 0 ? held : this.someSilent(CODES, 0.2);
    for (const code of CODES)
      if (!silent.includes(code)) expect(await this.attempt(code, 'signSettlement', { cycleId })).toBeTruthy();
    if (silent !== held && silent.length > 0) await this.passDeadline();
    await this.reach('CLOSED');
    for (const code of silent)
      expect((await this.firms[code].cycle('settlement { payments { amount } }')).settlement.payments).toEqual([]);
    this.unsigned.push(...silent.map((code) => ({ code, cycleId })));
    for (const code of CODES) await checkLedgerOnlyGrows(this, code);
  }

  async signLate(chance) {
    for (const late of this.unsigned.filter(() => this.random.chance(chance))) {
      expect(await this.attempt(late.code, 'signSettlement', { cycleId: late.cycleId })).toBeTruthy();
      this.unsigned.splice(this.unsigned.indexOf(late), 1);
    }
  }

  async cycle() {
    await this.openCycle();
    await this.plan();
    await this.signLate(0.5);
    await this.settle(await this.execute());
  }

  /** No order and no payment is left that cannot be brought to its end. */
  async windUp() {
    await this.openCycle();
    await endAllOrders(this);
    await this.checkGoods();
    expect(this.tally.orders.filter((order) => order.isOpen).map(({ number }) => number)).toEqual([]);
    await this.signLate(1);
    const settlements = Object.values(await checkSettlements(this)).flat();
    expect(settlements.flatMap(({ heldPayments }) => heldPayments)).toEqual([]);
  }
}
