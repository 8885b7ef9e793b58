import { at, largestFirst } from '@chainplan/lists';
import { SimpleGrid, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { type Reading, useLoad } from '../api/hooks';
import { IN_TABLE } from '../api/paged';
import { useCycle } from '../cycle/cycle';
import type { SharingRule } from '../generated/graphql';
import { sharingRules, unmetNames } from '../language/names';
import { useWords } from '../language/preferences';
import type { Words } from '../language/words';
import { holdsIn, isDated } from '../tables/columns';
import type { AgreedTable, Field, Row } from '../tables/definitions';
import { DataTable } from '../ui/layout';
import type { Market } from './market-form';
import { Marked, Marks, netChanges, useHasMarks, useIsMarked } from './marks';
import { type Bookmark, readReview, type Review } from './review';
import { definitionRows } from './rows';
import { isWeight, type Rule, rulesOf, type Settings, SETTINGS } from './rules';
import { MARKETS } from './shared-markets';

export interface Terms extends Review {
  settings: Settings;
  tables: { table: AgreedTable; rows: Row[] }[];
  markets: Market[];
}

/** All that a signature covers. The revision is read first, so the server refuses a signature on a mix of two. */
export function useTerms(tables: AgreedTable[], bookmark: Bookmark): Reading<Terms> {
  const { id, number } = useCycle();
  return useLoad(['terms', id, bookmark], async (api) => {
    const settings = (await api.send(SETTINGS, { id })).cycle;
    const [review, { sharedMarkets }, ...filled] = await Promise.all([
      readReview(api, { id, number }, bookmark),
      api.send(MARKETS, { id }),
      ...tables.map(async (table) => ({
        table,
        rows: await definitionRows(api, id, table.definitionTable, settings.revision),
      })),
    ]);
    return { ...review, settings, tables: filled, markets: sharedMarkets.nodes };
  });
}

const WITH_MONEY = ['lanes', 'carriage', 'commitments'];

/** The definition on one page, with the money first. */
export function TermsPage({ terms }: { terms: Terms }): ReactNode {
  const words = useWords();
  const { t, period } = words;
  const { settings, tables, markets, unread } = terms;
  const { periods, members, chain, sharingRule } = settings;
  const [first, last] = [period(at(periods, 0)), period(at(periods, periods.length - 1))];
  const isPaid = ({ table }: Terms['tables'][number]): number => Number(WITH_MONEY.includes(table.name));
  const moneyFirst = tables.toSorted((a, b) => isPaid(b) - isPaid(a));
  return (
    <Marks value={netChanges(unread)}>
      <Stack gap="md">
        <Text size="sm">
          {t('This cycle plans {first} to {last}.', { first, last })} {t('Currency')}:{' '}
          <Marked path={['currency']}>{chain.currency}</Marked>.
        </Text>
        {moneyFirst.map(
          ({ table, rows }) => rows.length > 0 && <Rows key={table.name} table={table} rows={rows} terms={terms} />,
        )}
        {markets.length > 0 && <Markets terms={terms} />}
        <Part title={t('Members')}>
          {members.map(({ code, name, isPrivate }) => (
            <Text key={code} size="sm">
              <Marked path={['members', code]}>{name}</Marked> ({code}) ·{' '}
              <Marked path={['members', code, 'isPrivate']}>
                {isPrivate ? t('Private mode') : t('Data on the server')}
              </Marked>
            </Text>
          ))}
        </Part>
        {rulesOf(settings, words).map(({ title, rules }, i) => (
          <Part key={i} title={i === 0 ? t('Rules') : title}>
            <SimpleGrid cols={{ base: 1, sm: 2 }} verticalSpacing={2}>
              {rules
                .filter((rule) => !isWeight(rule) || sharingRule === 'WEIGHTS')
                .filter(({ needs }) => !needs || settings[needs] !== null)
                .map((rule) => (
                  <Text key={rule.name} size="sm">
                    {rule.label}:{' '}
                    <b>
                      <Marked path={rule.path}>{ruleInWords(rule, words)}</Marked>
                    </b>
                  </Text>
                ))}
            </SimpleGrid>
          </Part>
        ))}
      </Stack>
    </Marks>
  );
}

function Part({ title, children }: { title?: string; children: ReactNode }): ReactNode {
  return (
    <Stack gap={4}>
      {title && <Title order={3}>{title}</Title>}
      {children}
    </Stack>
  );
}

function ruleInWords({ kind, value }: Rule, words: Words): string {
  if (kind === 'sharing') return sharingRules(words.t)[value as SharingRule].name;
  if (kind === 'period') return words.period(String(value));
  return valueInWords(kind === 'percent' && value !== null ? 100 * Number(value) : value, words);
}

function valueInWords(value: unknown, { t, quantity }: Words): string {
  if (typeof value === 'boolean') return value ? t('Yes') : t('No');
  return typeof value === 'number' ? quantity(value, 9) : String(value ?? '–');
}

const nameIn = ({ settings }: Terms, code: unknown): string =>
  settings.members.find((member) => member.code === code)?.name ?? String(code);

function Rows({ table, rows, terms }: { table: AgreedTable; rows: Row[]; terms: Terms }): ReactNode {
  const words = useWords();
  const { t } = words;
  const [isMarked, hasMarks] = [useIsMarked(), useHasMarks()];
  const keys = table.fields.filter(({ isKey }) => isKey);
  const price = table.fields.find(({ name }) => name === 'price');
  const units = new Map(
    terms.tables.find((each) => each.table.name === 'items')?.rows.map(({ id, unit }) => [id, unit]),
  );
  const { currency } = terms.settings.chain;
  const pathOf = (row: Row): unknown[] => [table.name, ...keys.flatMap(({ name }) => row[name] ?? [])];
  const cellsOf = (row: Row): ReactNode[] => {
    const given = keys.filter(({ name }) => row[name] !== undefined);
    const path = pathOf(row);
    const codes = given.map(({ name, refers }) => (refers === 'members' ? nameIn(terms, row[name]) : row[name]));
    const title = price
      ? `${[row.item, row.mode].filter(Boolean).join(', ')}, ${nameIn(terms, row.seller)} (${row.from}) → ${nameIn(terms, row.buyer)} (${row.to})`
      : codes.join(', ');
    const unit = String(units.get(row.item) ?? t('unit'));
    const measure = String(row.measure ?? t('units of room'));
    const suffixes: Record<string, string> = {
      MONEY: currency,
      ROOM: measure,
      MONEY_PER_UNIT: `${currency}/${unit}`,
      QUANTITY: unit,
      PERIODS: t('periods'),
    };
    const suffixOf = ({ name, unit }: Field): string | undefined =>
      name === 'rate' ? `${currency}/${row.measure ?? t('unit of room')}` : suffixes[unit ?? ''];
    const shown = (field: Field): ReactNode => (
      <Values path={[...path, field.name]} value={row[field.name]} suffix={suffixOf(field)} />
    );
    const others = table.fields
      .filter((field) => !field.isKey && field !== price && (field.name in row || isMarked([...path, field.name])))
      .map((field) => (
        <div key={field.name}>
          {field.label}: {shown(field)}
        </div>
      ));
    return [
      <Marked key="row" path={path} isRow>
        {title}
      </Marked>,
      ...(price ? [<b key="price">{shown(price)}</b>] : []),
      others.length > 0 ? <div key="others">{others}</div> : '–',
    ];
  };
  const head = price
    ? [t('Lane'), price.label, t('Other terms')]
    : [keys.map(({ label }) => label).join(', '), t('Terms')];
  const isLong = rows.length > IN_TABLE;
  const sorted = isLong ? largestFirst(rows, (row) => Number(hasMarks(pathOf(row)))) : rows;
  return (
    <Part title={table.label}>
      {isLong && (
        <Text size="sm" c="dimmed">
          {t('A signature covers the rows of every page. Those that are marked come first.')}
        </Text>
      )}
      <DataTable label={table.label} head={head} rows={sorted.map(cellsOf)} textColumns={3} />
    </Part>
  );
}

/** One value for all time, or the one that holds in each period. */
function Values({ path, value, suffix }: { path: unknown[]; value: unknown; suffix?: string }): ReactNode {
  const words = useWords();
  const { periods } = useCycle();
  const isMarked = useIsMarked();
  const written = (figure: unknown): string =>
    valueInWords(figure, words) + (suffix && typeof figure === 'number' ? `\u00a0${suffix}` : '');
  const dates = [...new Set([...periods, ...(isDated(value) ? Object.keys(value) : [])])].sort();
  if (!isDated(value) && !dates.some((date) => isMarked([...path, date])))
    return <Marked path={path}>{written(value)}</Marked>;
  return dates.map((date) => (
    <div key={date}>
      {words.period(date)}:{' '}
      <Marked path={path} date={date}>
        {written(holdsIn(value, date) ?? (isDated(value) ? '∞' : null))}
      </Marked>
    </div>
  ));
}

function Markets({ terms }: { terms: Terms }): ReactNode {
  const { t, quantity } = useWords();
  const title = t('Shared markets');
  const rows = terms.markets.map(({ customer, item, shares, unmet, shortageCost }) => {
    const path = ['markets', customer, item];
    return [
      `${customer}, ${item}`,
      <div key="shares">
        {shares.map(({ member, share }) => (
          <div key={member}>
            {nameIn(terms, member)}: <Marked path={[...path, 'shares', member]}>{quantity(share, 9)}</Marked>
          </div>
        ))}
      </div>,
      <Marked key="unmet" path={[...path, 'unmet']}>
        {unmetNames(t)[unmet.toLowerCase()]}
      </Marked>,
      <Values
        key="cost"
        path={[...path, 'shortageCost']}
        value={shortageCost}
        suffix={terms.settings.chain.currency}
      />,
    ];
  });
  return (
    <Part title={title}>
      <DataTable
        label={title}
        head={[t('Customer'), t('Shares'), t('Unmet demand'), t('Shortage cost')]}
        rows={rows}
        textColumns={4}
      />
    </Part>
  );
}
