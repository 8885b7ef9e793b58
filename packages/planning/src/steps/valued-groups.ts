import type { Group } from '../sharing/game.js';
import type { Valuation } from '../sharing/group-worth.js';
import type { Fault } from './faults.js';
import type { Journal } from './steps.js';

/** The groups that have been valued against one baseline, in this run or an earlier one. */
export class ValuedGroups {
  private readonly all: Map<string, Valuation>;
  /** Those that this run has asked for. */
  private readonly asked = new Set<string>();

  constructor(private readonly journal?: Journal) {
    this.all = new Map(Object.entries(journal?.steps.groups ?? {}));
  }

  /** Which of these are worth a solve: first those without a value, then those whose solve did not end. */
  openAmong(groups: readonly Group[]): Group[] {
    const fresh = groups.filter((group) => !this.asked.has(group.join()));
    for (const group of fresh) this.asked.add(group.join());
    const valuation = (group: Group): Valuation | undefined => this.all.get(group.join());
    return [
      ...groups.filter((group) => !valuation(group)),
      ...fresh.filter((group) => valuation(group)?.proven === false),
    ];
  }

  /** A worth is that of a plan that was found, so the greater one stands. */
  async note(group: Group, valuation: Valuation): Promise<void> {
    const worth = Math.max(valuation.worth, this.all.get(group.join())?.worth ?? 0);
    this.all.set(group.join(), { ...valuation, worth });
    if (this.journal?.isRead) await this.journal.note({ groups: Object.fromEntries(this.all) });
  }

  /** Nothing for a group without a value, and for all if solves have failed and none has found any worth. */
  worthsOf(groups: readonly Group[]): (number | undefined)[] {
    const isKnown = this.used.every(({ fault }) => !fault) || this.used.some(({ worth }) => worth > 0);
    return groups.map((group) => (isKnown ? this.all.get(group.join())?.worth : undefined));
  }

  /** Groups whose solve did not end. Each counts for what was found, which may be too little. */
  get unproven(): number {
    return this.used.filter(({ proven }) => !proven).length;
  }

  /** Why some groups are unproven or have no value. */
  get causes(): Set<Fault | 'time'> {
    const valuations = [...this.asked].map((key) => this.all.get(key));
    return new Set(valuations.flatMap((each) => (each?.proven ? [] : (each?.fault ?? 'time'))));
  }

  private get used(): Valuation[] {
    return [...this.asked].flatMap((key) => this.all.get(key) ?? []);
  }
}
