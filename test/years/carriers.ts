import { expect } from 'vitest';
import { FINISH, runTo } from '../support/firm.js';
import { freightChain } from '../support/freight.js';
import { close } from '../support/steps.js';
import { Random } from './random.js';
import { label, sum } from './terms.js';

const priced = (tonnes) => (tonnes > 0 ? Math.max(20 * tonnes, 50) : 0);
const ORDER = 'id period confirmed toDispatch line { partner } history { id kind period quantity isReversed }';

/** Two shippers and their carrier under random steps, also on earlier months. The tally shares no code with the product. */
export class CarrierRun {
  /** By month: its trips, and each shipper's load. */
  months = [];
  /** What the results and settlements have had for each member so far. */
  seen = { M: { freight: 0, charges: 0 }, D: { freight: 0, charges: 0 }, W: { profit: 0 } };

  corrections = 0;

  static async start(server, seed) {
    const chain = await freightChain(server, 'DEFINITION', {});
    return Object.assign(new CarrierRun(), chain, { shippers: [chain.mill, chain.dairy], random: new Random(seed) });
  }

  async cycle() {
    const { firms, wheels, random } = this;
    await runTo(firms, 'EXECUTION');
    const [{ line, loads }] = await wheels.inCycle('trips', 'line { key } loads { planned line { key partner } }');
    const loadOf = (code) => {
      const { planned = 0, line } = loads.find((load) => load.line.partner === code) ?? {};
      return { lineKey: line?.key, planned, sent: 0, uncollected: 0 };
    };
    const key = { lineKey: line.key, period: label(this.months.length) };
    this.months.push({ key, cycleId: wheels.cycleId, runs: [], M: loadOf('M'), D: loadOf('D') });
    if (random.chance(0.8)) await this.confirm();
    const steps = [
      [6, this.dispatch],
      [1, this.undoDispatch],
      [2, this.run],
      [1, this.undoRun],
      [1, this.report],
    ];
    for (let count = random.between(4, 10); count > 0; count--) await random.weighted(steps).call(this);
    await this.closeAll();
    await this.check();
    await FINISH.PERFORMANCE(firms);
    for (const firm of firms) await firm.moveToCurrentCycle();
  }

  /** Before anything is dispatched, so each shipper asks for what is planned. */
  async confirm() {
    const month = this.months.at(-1);
    const loads = [month.M, month.D].filter(({ planned }) => planned > 0);
    for (const load of loads) load.room = Math.max(0, load.planned - this.random.pick([0, 0, 1, 3]));
    const sizes = loads.map(({ lineKey, room: size }) => ({ lineKey, size }));
    await this.wheels.step('confirmTrips', { trips: [{ ...month.key, loads: sizes }] });
  }

  async ordersOf(shipper) {
    return (await shipper.inCycle('orders', ORDER)).filter(({ line }) => line.partner);
  }

  async dispatch() {
    const { random, months } = this;
    const shipper = random.pick(this.shippers);
    const order = random.pick((await this.ordersOf(shipper)).filter(({ toDispatch }) => toDispatch >= 0.5));
    if (!order) return;
    const month = random.pick(months.filter(({ key }) => key.period >= order.period));
    const quantity = random.between(1, Math.floor(2 * order.toDispatch)) / 2;
    if (order.confirmed === null) await shipper.step('confirmOrders', { orders: [{ orderId: order.id }] });
    await shipper.step('dispatchOrders', { orders: [{ orderId: order.id, quantity, period: month.key.period }] });
    month[shipper.code].sent += quantity;
  }

  async undoDispatch() {
    const shipper = this.random.pick(this.shippers);
    const steps = (await this.ordersOf(shipper)).flatMap(({ history }) => history);
    const step = this.random.pick(steps.filter(({ kind, isReversed }) => kind === 'DISPATCH' && !isReversed));
    if (!step) return;
    await shipper.call('reverseOrderStep', { stepId: step.id, reason: 'Mistyped.' });
    this.months.find(({ key }) => key.period === step.period)[shipper.code].sent -= step.quantity;
  }

  async run() {
    const [{ key, cycleId, runs }, trips] = [this.random.pick(this.months), this.random.between(1, 2)];
    await this.wheels.step('recordTrips', { cycleId, trips: [{ ...key, trips }] });
    const [{ history }] = await this.wheels.inCycle('trips', 'history { id }', { cycleId });
    runs.push({ tripStepId: history.at(-1).id, trips });
  }

  async undoRun() {
    const { tripStepId } = this.random.pick(this.months).runs.pop() ?? {};
    if (tripStepId) await this.wheels.call('reverseTripStep', { tripStepId, reason: 'Mistyped.' });
  }

  async report() {
    const [month, shipper] = [this.random.pick(this.months), this.random.pick(this.shippers)];
    const load = month[shipper.code];
    if (load.planned - load.sent < 1) return;
    const report = { lineKey: load.lineKey, period: month.key.period, size: 1, reason: 'No truck.' };
    await shipper.step('reportUncollected', { cycleId: month.cycleId, load: report });
    load.uncollected = 1;
  }

  /** All count an empty store. The shop receives nothing, so any dispatch can be reversed, and demand outgrows what is in transit. */
  async closeAll() {
    const { period } = this.months.at(-1).key;
    for (const firm of [...this.shippers, this.shop]) {
      const lines = await firm.lines('agreedPlan', 'STOCK');
      await firm.step('recordActuals', { actuals: lines.map(({ key }) => ({ lineKey: key, period, quantity: 0 })) });
    }
    const demands = ['flour', 'cheese'].map((item) => ({
      ...{ customer: 'town', item },
      quantity: 4 * this.months.length + this.random.between(0, 3),
    }));
    await this.shop.enter({ demands });
    for (const firm of this.random.shuffled(this.firms)) await close(firm);
  }

  async check() {
    const { months, seen } = this;
    for (const shipper of this.shippers) {
      const { ownResults, settlement } = await shipper.cycle(
        'ownResults { view { statement { line total } } } settlement { lines { label amount } }',
      );
      const own = seen[shipper.code];
      own.freight -= sum(ownResults.view.statement, ({ line, total }) => (line === 'FREIGHT_PAID' ? total : 0));
      own.charges += sum(settlement.lines, ({ label, amount }) => (label.includes('Wheels') ? amount : 0));
      const loads = months.map((month) => month[shipper.code]);
      expect(own.freight).toBeCloseTo(sum(loads, ({ sent }) => priced(sent)));
      expect(own.charges).toBeCloseTo(sum(loads, chargesOf));
    }
    const { ownResults } = await this.wheels.cycle('ownResults { actualProfit correctedProfit }');
    seen.W.profit += Number(ownResults.actualProfit) + Number(ownResults.correctedProfit);
    const trips = sum(months, ({ runs, M, D }) =>
      runs.length > 0 ? sum(runs, (run) => run.trips) : Math.ceil((M.sent + D.sent) / 10),
    );
    expect(seen.W.profit).toBeCloseTo(seen.M.freight + seen.D.freight - 100 * trips);
    for (const { cycleId, key, M, D } of months) {
      const lines = await this.wheels.inCycle('freight', 'period amount isCorrection', { cycleId });
      this.corrections += sum(lines, ({ isCorrection }) => isCorrection);
      const billed = sum(lines, ({ period, amount }) => (period === key.period ? amount : 0));
      expect(billed).toBeCloseTo(priced(M.sent) + priced(D.sent));
    }
  }
}

/** What a shipper gets for a load that was failed, less what it pays for room that it left empty. */
function chargesOf({ planned, room, sent, uncollected }) {
  const failed = Math.max(0, planned - Math.max(room ?? planned, sent), Math.min(uncollected, planned - sent));
  const empty = Math.max(0, priced(Math.min(room ?? 0, planned - failed)) - priced(sent));
  const cents = (amount) => Number(amount.toFixed(2));
  return (failed && cents((priced(planned) * failed) / planned)) - cents(0.2 * empty);
}
