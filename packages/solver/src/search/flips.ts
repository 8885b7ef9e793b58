import { at } from '@chainplan/lists';
import type { Highs } from 'highs';
import { fixIntegers, type Program } from '../program.js';
import type { Dice } from './dice.js';
import { Relaxation } from './relaxation.js';
import type { SearchState } from './search-state.js';
import { type Balance, type Gate, Structure } from './structure.js';

/** A gate, with those that are worth moving together with it. */
interface Switch {
  column: number;
  flows: Gate['flows'];
  head: Balance;
  isOn: boolean;
  /** Those that fill the stocks from which it takes, and those that take from the stock which it fills. */
  feeders: Switch[];
  users: Switch[];
  /** Of the same goods in the periods around it, and of other goods in its own. */
  beside: Switch[];
  rivals: Switch[];
}

const NEAR_PERIODS = 2;
/** Moves that are tried for each gate. */
const TRIES = 0.5;
const IDLE = 1e-7;

/**
 * A local search: it opens, shuts or moves one gate together with those that feed it, and plans the flows again. A move
 * takes a few pivots, so it tries hundreds in the time in which branching would only start.
 */
export function flipGates(highs: Highs, program: Program, progress: SearchState, dice: Dice): void {
  const { values } = progress;
  if (!values) return;
  const switches = switchesOf(new Structure(program), values);
  Relaxation.during(highs, fixIntegers(program, values), progress, (relaxation) => {
    if (!relaxation.solve()) return;
    const moves = new Moves(relaxation, dice);
    for (let tries = TRIES * switches.length; tries > 0 && !progress.isOver; tries--) {
      moves.around(dice.pick(switches));
      let isSolved = relaxation.solve();
      if (isSolved && moves.shutIdle(switches, progress.objective)) isSolved = relaxation.solve();
      if (isSolved && relaxation.objective > progress.objective && progress.offer(relaxation.values)) moves.keep();
      else moves.undo();
    }
  });
}

class Moves {
  private turned: Switch[] = [];

  constructor(
    private readonly relaxation: Relaxation,
    private readonly dice: Dice,
  ) {}

  around(drawn: Switch): void {
    const { dice } = this;
    // A gate that feeds others is of little use without one of them.
    const first = drawn.users.length > 0 && dice.chance(0.8) ? dice.pick(drawn.users) : drawn;
    const others = first.isOn || dice.chance(0.5) ? first.beside : first.rivals;
    const opposed = others.filter(({ isOn }) => isOn !== first.isOn);
    const second = opposed.length > 0 && dice.chance(0.55) ? [dice.pick(opposed)] : [];
    for (const [each, wasOn] of [first, ...second].map((one) => [one, one.isOn] as const))
      if (wasOn) this.shut(each);
      else this.open(each);
  }

  /** Only if that might take the objective above `toBeat`. */
  shutIdle(switches: readonly Switch[], toBeat: number): boolean {
    const { values, reducedCosts, objective, program } = this.relaxation;
    const idle = switches.filter(
      ({ isOn, flows }) => isOn && flows.every(({ column }) => at(values, column.index) < IDLE),
    );
    const saving = idle.reduce(
      (sum, { column }) => sum - Math.min(at(reducedCosts, column), at(program.objective, column)),
      0,
    );
    if (saving <= 0 || objective + saving <= toBeat) return false;
    for (const each of idle) this.turn(each);
    return true;
  }

  keep(): void {
    this.turned = [];
  }

  undo(): void {
    for (const each of this.turned.splice(0)) this.turn(each);
    this.keep();
  }

  private open(gate: Switch): void {
    if (gate.isOn) return;
    this.turn(gate);
    for (const feeder of gate.feeders) this.open(feeder);
  }

  private shut(gate: Switch): void {
    if (!gate.isOn) return;
    this.turn(gate);
    for (const feeder of gate.feeders)
      if (!feeder.users.some(({ isOn }) => isOn) && this.dice.chance(0.9)) this.shut(feeder);
  }

  private turn(gate: Switch): void {
    gate.isOn = !gate.isOn;
    this.relaxation.fix(gate.column, +gate.isOn);
    this.turned.push(gate);
  }
}

function switchesOf({ gates }: Structure, values: Float64Array): Switch[] {
  const byColumn = new Map<number, Switch>();
  for (const { column, flows } of gates) {
    const head = flows[0].column.ends.find(({ enters }) => enters)?.balance ?? flows[0].column.ends[0]?.balance;
    const known = byColumn.get(column);
    if (known) known.flows = [...known.flows, ...flows];
    else if (head)
      byColumn.set(column, {
        column,
        flows,
        head,
        isOn: at(values, column) > 0.5,
        feeders: [],
        users: [],
        beside: [],
        rivals: [],
      });
  }
  const switches = [...byColumn.values()];
  for (const gate of switches) {
    const sources = new Set(gate.flows[0].column.ends.flatMap(({ balance, enters }) => (enters ? [] : balance)));
    for (const other of switches.filter((each) => each !== gate)) {
      const apart = Math.abs(other.head.period - gate.head.period);
      if (sources.has(other.head)) {
        gate.feeders.push(other);
        other.users.push(gate);
      } else if (other.head.group === gate.head.group) {
        if (apart <= NEAR_PERIODS) gate.beside.push(other);
      } else if (apart === 0) gate.rivals.push(other);
    }
  }
  return switches;
}
