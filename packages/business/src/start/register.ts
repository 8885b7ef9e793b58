import { type InSheet, matchNames, msg, nameKey, quote, type Text } from '@chainplan/tables';

export interface Entry extends InSheet {
  id: string;
  name?: string;
}

/** The items, sites or customers that the files name, each once, however it is spelt. */
export class Register {
  private readonly entries = new Map<string, Entry>();
  private readonly unlisted = new Map<string, Entry>();
  private readonly listed: (name: string) => Entry | undefined;
  /** Every spelling that was taken for another. */
  readonly matches = new Map<string, Text>();

  /** The codes of a list of its own all stand, however alike they are. */
  constructor(listed: readonly Entry[] = []) {
    for (const entry of listed) if (!this.entries.has(entry.id)) this.entries.set(entry.id, entry);
    this.listed = matchNames(this.all, ({ id, name }) => [id, name]);
  }

  get all(): Entry[] {
    return [...this.entries.values()];
  }

  /** Odoo writes "[FL-1] Flour" for a code and its name. */
  find(spelt: string): Entry | undefined {
    const code = /^\[(.+?)\] /.exec(spelt)?.[1];
    return (
      this.entries.get(spelt) ??
      this.listed(spelt) ??
      this.unlisted.get(nameKey(spelt)) ??
      (code === undefined ? undefined : this.find(code))
    );
  }

  /** For a person, to whom a code alone may say little. */
  nameOf(id: string): string {
    const { name = id } = this.entries.get(id) ?? {};
    return nameKey(name) === nameKey(id) ? id : `${name} (${id})`;
  }

  /** The code of what this names. What is not known yet is entered. */
  enter(spelt: string, { sheet, row }: InSheet, name?: string): string {
    const known = this.find(spelt);
    if (!known) {
      const entry = { id: spelt, name, sheet, row };
      this.entries.set(spelt, entry);
      for (const each of [spelt, name ?? spelt])
        if (!this.unlisted.has(nameKey(each))) this.unlisted.set(nameKey(each), entry);
      return spelt;
    }
    known.name ??= name;
    if (known.id !== spelt && !this.matches.has(spelt))
      this.matches.set(
        spelt,
        msg('{spelt} in {sheet} is taken for {code}.', { spelt: quote(spelt), sheet, code: quote(known.id) }),
      );
    return known.id;
  }
}
