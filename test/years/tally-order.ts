import { label, NOTHING, SHORTFALL_RATE, sum } from './terms.js';

/** One order between members, by the rules of docs/execution.md and docs/settlement.md. */
export class TalliedOrder {
  /** Oldest first. A reversal is a step too, whose `reverses` is the step that it undoes. */
  steps = [];

  constructor(given) {
    Object.assign(this, given);
  }

  toString() {
    const say = ({ kind, period, quantity, reverses }, place) =>
      `\n  ${place + 1}. ${kind} ${reverses ? `of ${this.steps.indexOf(reverses) + 1}` : quantity} in ${label(period)}`;
    return `(${this.quantity} t for ${label(this.period)}, ${this.confirmed} confirmed)${this.steps.map(say).join('')}\n`;
  }

  /** With `count`, as it was after that many steps. */
  standing(kind, count = Infinity) {
    const steps = this.steps.slice(0, count);
    return steps.filter((step) => step.kind === kind && !steps.some(({ reverses }) => reverses === step));
  }

  total(kind, upTo = Infinity) {
    return sum(this.standing(kind), ({ period, quantity }) => (period <= upTo ? quantity : 0));
  }

  get agreed() {
    return this.confirmed ?? this.quantity;
  }

  get underWay() {
    return this.total('DISPATCH') - this.total('RECEIPT') - this.total('LOSS');
  }

  get toTakeBack() {
    return this.total('RETURN') - this.total('TAKE_BACK');
  }

  get toDispatch() {
    if (this.cancellation || this.standing('CLOSE_SHORT').length > 0) return 0;
    return Math.max(0, this.agreed - this.total('DISPATCH') + this.total('LOSS'));
  }

  get promised() {
    return this.standing('PROMISE').at(-1)?.period ?? this.period;
  }

  get isOpen() {
    return [this.toDispatch, Math.abs(this.underWay), this.toTakeBack].some((quantity) => quantity > NOTHING);
  }

  /** The step with which the second end agreed. It holds until both have reversed theirs. */
  get cancellation() {
    let agreement;
    this.steps.forEach((step, place) => {
      const ends = this.standing('CANCEL', place + 1).length;
      if (ends === 0) agreement = undefined;
      if (ends === 2) agreement ??= step;
    });
    return agreement;
  }

  /**
   * What became of the goods that left from one period to another. Goods queue in the order of their leaving, and
   * each receipt or loss takes the next of them.
   */
  sent(from, to, { count = Infinity, receivedBefore = Infinity } = {}) {
    const leftBy = (last) => sum(this.standing('DISPATCH', count), (step) => (step.period <= last ? step.quantity : 0));
    const [low, high] = [leftBy(from - 1), leftBy(to)];
    const ends = [...this.standing('LOSS', count), ...this.standing('RECEIPT', count)]
      .filter(({ kind, period }) => kind === 'LOSS' || period < receivedBefore)
      .sort((a, b) => a.period - b.period || this.steps.indexOf(a) - this.steps.indexOf(b));
    const taken = { LOSS: 0, RECEIPT: 0 };
    let front = 0;
    for (const { kind, quantity } of ends) {
      taken[kind] += Math.max(0, Math.min(high, front + quantity) - Math.max(low, front));
      front += quantity;
    }
    const kept = high - low - taken.LOSS;
    return { kept, lost: taken.LOSS, underWay: kept - taken.RECEIPT };
  }

  /** By all that is known now: the value that was due in a cycle, the value that was missing, and the charge. */
  owedIn({ start, last }) {
    const isWithin = ({ period }) => period >= start && period <= last;
    const duties = isWithin(this) ? [this] : this.standing('COUNTED_ON').filter(isWithin);
    // A rest that turns out to have left before the plan counted on it has not failed again.
    const count = this.steps.indexOf(duties[0]);
    const early = count < 0 ? 0 : this.sent(0, start - 1).kept - this.sent(0, start - 1, { count }).kept;
    let missing = 0;
    for (let period = start; period <= last; period++) {
      const dueNow = sum(duties, (duty) => (duty.period === period ? duty.quantity : 0));
      const dueByNow = sum(duties, (duty) => (duty.period <= period ? duty.quantity : 0));
      missing += Math.max(0, Math.min(dueNow, dueByNow - this.sent(start, period).kept - Math.max(0, early)));
    }
    const rest = this.cancellation?.period <= last ? this.cancellation.quantity : 0;
    const excused = Math.max(0, Math.min(rest, missing - this.sent(start, last).lost));
    const { price } = this.lane;
    return {
      value: sum(duties, ({ quantity }) => quantity) * price,
      missing: missing * price,
      charge: (missing - excused) * price * SHORTFALL_RATE,
    };
  }
}
