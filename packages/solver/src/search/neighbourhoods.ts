import { at, Lookup, obtain } from '@chainplan/lists';
import { objectiveAt, type Program, subProgram } from '../program.js';
import type { Dice } from './dice.js';
import type { Balance, Column, Structure } from './structure.js';

/** A programme over some of another's columns, with the rest as they are in a solution. */
export interface Part {
  program: Program;
  /** The other programme's number of each column. */
  columns: number[];
}

interface Group {
  balances: number;
  /** What its gates cost. */
  stake: number;
  /** The groups from which goods come to it, and those to which they go. */
  inputs: Set<Group>;
  outputs: Set<Group>;
}

const SHORTEST_WINDOW = 3;
/** A group without gates that has balances in less than this part of the periods is what merging has left of it. */
const REMNANT = 0.4;

/** Draws parts of a programme: some groups, often with those that they are made of, over a window of periods. */
export class Neighbourhoods {
  private readonly groups = new Lookup<number, Group>();
  private readonly drawn: Group[];
  private readonly usualStake: number;

  constructor(
    private readonly structure: Structure,
    private readonly dice: Dice,
  ) {
    const { groups } = this;
    const { balances, columns, gates, program } = structure;
    for (const { group } of balances)
      obtain(groups, group, () => ({ balances: 0, stake: 0, inputs: new Set<Group>(), outputs: new Set<Group>() }))
        .balances++;
    for (const { ends } of columns) {
      const head = ends.find(({ enters }) => enters);
      if (!head) continue;
      const to = groups.of(head.balance.group);
      for (const { balance } of ends) {
        to.inputs.add(groups.of(balance.group));
        groups.of(balance.group).outputs.add(to);
      }
    }
    for (const { column, flows } of gates) {
      const head = flows[0].column.ends.find(({ enters }) => enters);
      if (head) groups.of(head.balance.group).stake += Math.abs(at(program.objective, column));
    }
    const whole = [...groups.values()].filter((group) => !this.isRemnant(group));
    this.drawn = whole.length > 0 ? whole : [...groups.values()];
    this.usualStake = this.drawn.reduce((sum, { stake }) => sum + stake, 0) / this.drawn.length || 1;
  }

  /** A part with about this many balances. Groups whose gates cost more are in more parts. */
  draw(size: number, values: Float64Array, periods = this.drawPeriods()): Part {
    const { groups, dice } = this;
    const { horizon } = this.structure;
    const withInputs = dice.chance(2 / 3);
    const chosen = new Set<Group>();
    let perPeriod = 0;
    for (const first of dice.shuffled(this.drawn, ({ stake }) => 1 + stake / this.usualStake)) {
      if (perPeriod * Math.min(periods, horizon) >= size) break;
      const added = new Set([first]);
      for (const group of added) {
        if (!chosen.has(group) && !this.isRemnant(group)) perPeriod += group.balances / horizon;
        chosen.add(group);
        for (const input of group.inputs) if (withInputs && !this.isRemnant(input)) added.add(input);
      }
    }
    for (const side of ['outputs', 'inputs'] as const)
      for (const group of chosen) for (const other of group[side]) if (this.isRemnant(other)) chosen.add(other);
    const length = Math.min(horizon, Math.max(SHORTEST_WINDOW, Math.round(size / perPeriod)));
    // Windows may overhang the horizon, or its ends would seldom be drawn.
    const first = Math.max(0, Math.min(horizon - length, dice.between(-(length >> 1), horizon - (length >> 1))));
    return this.partAround(
      ({ group, period }) => period >= first && period < first + length && chosen.has(groups.of(group)),
      values,
    );
  }

  private drawPeriods(): number {
    const { horizon } = this.structure;
    const draw = (): number => this.dice.between(Math.min(SHORTEST_WINDOW, horizon), horizon);
    return Math.min(draw(), draw());
  }

  private isRemnant({ stake, balances }: Group): boolean {
    return stake === 0 && balances < REMNANT * this.structure.horizon;
  }

  /** Flows between these balances are free, and so is what is no flow and shares a row with them, such as a setup and its changeover. */
  private partAround(isInside: (balance: Balance) => boolean, values: Float64Array): Part {
    const { program, columns } = this.structure;
    const [isFree, isTouched] = [new Uint8Array(values.length), new Uint8Array(program.rowLower.length)];
    const free = ({ index, rows }: Column): void => {
      isFree[index] = 1;
      for (const row of rows) isTouched[row] = 1;
    };
    let others: Column[] = [];
    for (const column of columns) {
      if (column.ends.length === 0) others.push(column);
      else if (column.ends.every(({ balance }) => isInside(balance))) free(column);
    }
    // Integers are freed two steps from the flows. What merely follows from them is freed two steps further.
    for (let step = 0; step < 4; step++) {
      others.filter(({ rows }) => rows.some((row) => isTouched[row])).forEach(free);
      others = others.filter(({ index }) => !isFree[index] && (step === 0 || !program.integer[index]));
    }
    const offset = objectiveAt(
      program,
      values.map((value, column) => (isFree[column] ? 0 : value)),
    );
    const freed = flagged(isFree);
    return { program: subProgram({ ...program, offset }, freed, flagged(isTouched), values), columns: freed };
  }
}

function flagged(flags: Uint8Array): number[] {
  const indices: number[] = [];
  flags.forEach((flag, i) => flag && indices.push(i));
  return indices;
}
