import { lookupBy } from '@chainplan/lists';
import {
  type AnyRow,
  DEFINITION_PARTIES,
  type DefinitionTableName,
  definitionTables,
  type Field,
  figureIn,
  inEachLanguage,
  msg,
  type Text,
} from '@chainplan/tables';
import type { Value, ValueChange } from '../../core/audit/audit.js';
import { participantOf, type WholeCycle } from '../../core/cycles/change.js';
import { periodsOf } from '../../core/cycles/horizon.js';
import { STAGE_NAMES } from '../../core/cycles/stage-names.js';
import { SETTINGS, settingsOf } from '../../core/cycles/terms.js';
import type { Thresholds } from '../../core/cycles/types.js';
import { changedValues } from '../../core/tables/changed-values.js';
import type { Write } from '../../core/tables/edit.js';
import type { Participant, SharedMarket } from '../../generated/client.js';

/** What a step changed of the terms that one company sees. */
export type ChangesFor = (companyId: string) => ValueChange[];

interface Term {
  path: string[];
  subject: Text;
  value: Value;
  words?: (value: Value) => Text;
}

const THRESHOLD_NAMES: Record<keyof Thresholds, Text> = {
  forecast: msg('Forecast'),
  version: msg('Version'),
  confirmation: msg('Confirmation'),
  deviation: msg('Deviation'),
};

const named = (label: Text, part: Text | string): Text => msg('{label}: {part}', { label, part });
const inPerCent = (value: Value): Text =>
  inEachLanguage((language) => figureIn(language, Number(value), { style: 'percent', maximumSignificantDigits: 12 }));
const oneOf =
  (names: Record<string, Text>) =>
  (value: Value): Text =>
    names[String(value)] ?? inEachLanguage(() => String(value));

const WORDS: Partial<Record<string, Term['words']>> = {
  shortfallRate: inPerCent,
  riskWeight: inPerCent,
  deliveryTolerance: inPerCent,
  band: inPerCent,
  monthlyBand: inPerCent,
  sharingRule: oneOf({
    shapley: msg('By contribution (Shapley)'),
    nucleolus: msg('Most stable (nucleolus)'),
    equal: msg('Equal parts'),
    proportional: msg('By operating costs'),
    weights: msg('By agreed weights'),
  }),
  unmet: oneOf({ lost: msg('Lost'), backorder: msg('Backorder'), forbidden: msg('Forbidden') }),
};

/** The members who see a row, or may change it. A table without parties is every member's. */
export function parties(table: DefinitionTableName, row: AnyRow, who: 'see' | 'edit'): unknown[] | undefined {
  return DEFINITION_PARTIES[table]?.[who].map((field) => row[field]);
}

export function isParty(
  { code, isCarrier }: Pick<Participant, 'code' | 'isCarrier'>,
  who: 'see' | 'edit',
  table: DefinitionTableName,
  row: AnyRow,
): boolean {
  if (table === 'items') return !isCarrier;
  return parties(table, row, who)?.includes(code) ?? true;
}

export function rowChanges(
  cycle: WholeCycle,
  present: Record<DefinitionTableName, AnyRow[]>,
  writes: readonly Write<DefinitionTableName>[],
): ChangesFor {
  const titleOf = (table: DefinitionTableName, row: AnyRow): string | undefined => {
    const { item, mode, seller, from, buyer, to } = row;
    if (table !== 'lanes')
      return table === 'carriage' || table === 'commitments' ? keyInWords(cycle, table, row) : undefined;
    const what = [item, mode].filter(Boolean).join(', ');
    return `${what}, ${nameIn(cycle, seller)} (${from}) → ${nameIn(cycle, buyer)} (${to})`;
  };
  return (companyId) => {
    const member = participantOf(cycle, companyId);
    return changedValues(
      present,
      writes,
      definitionTables,
      (table, row) => isParty(member, 'see', table, row),
      titleOf,
      periodsOf(cycle),
    );
  };
}

/** A row's key, with the members by their names. */
export function keyInWords(cycle: WholeCycle, table: DefinitionTableName, row: AnyRow): string {
  return Object.entries<Field>(definitionTables[table].fields)
    .filter(([name, { key }]) => key && row[name] !== undefined)
    .map(([name, field]) => ('refers' in field && field.refers === 'members' ? nameIn(cycle, row[name]) : row[name]))
    .join(', ');
}

export function marketChanges(cycle: WholeCycle, before: SharedMarket[], after: SharedMarket[]): ChangesFor {
  const termsOf = ({ customer, item, unmet, shortageCost, shares }: SharedMarket): Term[] => {
    const [path, market] = [['markets', customer, item], msg('Shared market {customer}, {item}', { customer, item })];
    return [
      { path: [...path, 'unmet'], subject: named(market, msg('Unmet demand')), value: unmet, words: WORDS['unmet'] },
      { path: [...path, 'shortageCost'], subject: named(market, msg('Shortage cost')), value: shortageCost },
      ...shares.map(({ member, share }) => ({
        path: [...path, 'shares', member],
        subject: named(market, msg('Share of {name}', { name: nameIn(cycle, member) })),
        value: share,
      })),
    ];
  };
  return (companyId) => {
    const seen = (markets: SharedMarket[]): Term[] =>
      markets.filter(({ seenBy }) => seenBy.includes(companyId)).flatMap(termsOf);
    return compare(seen(before), seen(after));
  };
}

/** Of the terms that all members see: the rules, the currency and the members themselves. */
export function commonChanges(before: WholeCycle, after: WholeCycle): ValueChange[] {
  const stays = (companyId: string): boolean =>
    [before, after].every(({ participants }) => participants.some((each) => each.companyId === companyId));
  const membersOf = ({ participants }: WholeCycle): Term[] =>
    participants.flatMap(({ companyId, code, name, weight, isPrivate }) => [
      { path: ['members', code], subject: msg('Member'), value: name },
      ...(stays(companyId)
        ? [
            { path: ['members', code, 'weight'], subject: named(msg('Weight'), name), value: weight },
            { path: ['members', code, 'isPrivate'], subject: named(msg('Private mode'), name), value: isPrivate },
          ]
        : []),
    ]);
  return compare([...rulesOf(before), ...membersOf(before)], [...rulesOf(after), ...membersOf(after)]);
}

function rulesOf(cycle: WholeCycle): Term[] {
  const { thresholds, deadlines, ...plain } = settingsOf(cycle);
  return [
    { path: ['currency'], subject: msg('Currency'), value: cycle.chain.currency },
    ...Object.entries(plain).map(([name, value]) => ({
      path: ['rules', name],
      subject: SETTINGS[name as keyof typeof plain],
      value,
      words: WORDS[name],
    })),
    ...Object.entries(THRESHOLD_NAMES).map(([name, label]) => ({
      path: ['rules', 'thresholds', name],
      subject: named(SETTINGS.thresholds, label),
      value: thresholds[name as keyof Thresholds],
      words: inPerCent,
    })),
    ...Object.entries(STAGE_NAMES).map(([stage, label]) => ({
      path: ['rules', 'deadlines', stage],
      subject: named(SETTINGS.deadlines, label),
      value: deadlines.find((each) => each.stage === stage)?.hours ?? null,
    })),
  ];
}

function compare(old: Term[], now: Term[]): ValueChange[] {
  const keyOf = ({ path }: Term): string => JSON.stringify(path);
  const [earlier, later] = [lookupBy(old, keyOf), lookupBy(now, keyOf)];
  return [...now, ...old.filter((term) => !later.has(keyOf(term)))].flatMap((term) => {
    const { path, subject, words } = term;
    const [before, after] = [earlier.get(keyOf(term))?.value ?? null, later.get(keyOf(term))?.value ?? null];
    if (before === after) return [];
    return { path, subject, before, after, ...(words && { words: { before: words(before), after: words(after) } }) };
  });
}

export function nameIn({ participants }: Pick<WholeCycle, 'participants'>, code: unknown): string {
  return participants.find((each) => each.code === code)?.name ?? String(code);
}
