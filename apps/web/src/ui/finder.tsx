import { ActionIcon, Group, List, NativeSelect, type NativeSelectProps, Stack, Text, TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { IconChevronLeft, IconChevronRight, IconSearch } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { type Part, usePart } from '../api/paged';
import { useWords } from '../language/preferences';

const SEARCH_AFTER_MS = 250;
/** On each side of the present one. The first and the last are offered too. */
const NEAR_PAGES = 30;
const LINES_AT_ONCE = 20;

export function SearchBox({ label, onSearch }: { label: string; onSearch: (search: string) => void }): ReactNode {
  const { t } = useWords();
  const search = useDebouncedCallback(onSearch, SEARCH_AFTER_MS);
  return (
    <TextInput
      type="search"
      size="xs"
      className="search"
      aria-label={t('Search in {list}', { list: label })}
      placeholder={t('Search')}
      leftSection={<IconSearch size={14} />}
      onChange={({ target }) => search(target.value.trim())}
      // In a form, Enter would send it.
      onKeyDown={(event) => event.key === 'Enter' && (event.preventDefault(), search.flush())}
    />
  );
}

/** The search and the pages of a long list, with the `children` as its filters. Nothing for a short one. */
export function Finder({
  label,
  list,
  children,
}: {
  label: string;
  list: Part<unknown>;
  children?: ReactNode;
}): ReactNode {
  const { t, quantity } = useWords();
  const { total, size, page, turnTo } = list;
  if (!list.isLong) return null;
  const last = Math.ceil(total / size) - 1;
  const pages = Array.from({ length: last + 1 }, (_, i) => i)
    .filter((i) => i === 0 || i === last || Math.abs(i - page) <= NEAR_PAGES)
    .map((i) => ({
      value: String(i),
      label: `${quantity(i * size + 1)} – ${quantity(Math.min(total, (i + 1) * size))}`,
    }));
  const arrow = (to: number, name: string, icon: ReactNode): ReactNode => (
    <ActionIcon variant="default" size={30} aria-label={name} disabled={to < 0 || to > last} onClick={() => turnTo(to)}>
      {icon}
    </ActionIcon>
  );
  return (
    <Group gap="xs" role="group" aria-label={t('Find in {list}', { list: label })}>
      <SearchBox label={label} onSearch={list.setSearch} />
      {children}
      <Group gap={6} ml="auto" wrap="nowrap">
        {last > 0 && (
          <>
            {arrow(page - 1, t('Previous page'), <IconChevronLeft size={16} />)}
            <NativeSelect
              size="xs"
              aria-label={t('Rows shown')}
              value={page}
              data={pages}
              onChange={({ target }) => turnTo(Number(target.value))}
            />
            {arrow(page + 1, t('Next page'), <IconChevronRight size={16} />)}
          </>
        )}
        <Text size="xs" c="dimmed" role="status">
          {total === 0 ? t('Nothing is found.') : t('{total} in all', { total: quantity(total) })}
        </Text>
      </Group>
    </Group>
  );
}

interface ChoiceProps<Node> extends Omit<NativeSelectProps, 'list' | 'label' | 'data' | 'value' | 'onChange'> {
  label: string;
  /** The label is only for those who cannot see. */
  isBare?: boolean;
  list: Part<Node>;
  optionOf: (node: Node) => { value: string; label: string };
  chosen: Node | undefined;
  onChoose: (node: Node | undefined) => void;
  /** Names the choice of nothing, where that is one. */
  none?: string;
}

/** A select. Of a long list it offers the first that a search finds, and what is chosen stays so whatever is searched. */
export function Choice<Node>({
  label,
  isBare,
  list,
  optionOf,
  chosen,
  onChoose,
  none,
  ...props
}: ChoiceProps<Node>): ReactNode {
  const { t, quantity } = useWords();
  const value = chosen === undefined ? '' : optionOf(chosen).value;
  const isFound = chosen === undefined || list.nodes.some((node) => optionOf(node).value === value);
  const nodes = isFound ? list.nodes : [chosen, ...list.nodes];
  const more = list.total - list.size;
  const note = more > 0 ? t('And {more} more: search for them.', { more: quantity(more) }) : t('Nothing is found.');
  return (
    <NativeSelect
      {...props}
      {...(isBare ? { 'aria-label': label } : { label })}
      value={value}
      data={[
        ...(none ? [{ value: '', label: none }] : []),
        ...nodes.map(optionOf),
        ...(more > 0 || (list.search && list.total === 0) ? [{ value: ' ', label: note, disabled: true }] : []),
      ]}
      onChange={({ target }) => onChoose(nodes.find((node) => optionOf(node).value === target.value))}
      inputContainer={(select) => (
        <Stack gap={4}>
          {select}
          {list.isLong && <SearchBox label={label} onSearch={list.setSearch} />}
        </Stack>
      )}
    />
  );
}

/** Sentences, a few at a time. */
export function Sentences({ label, lines, isPlain }: { label: string; lines: string[]; isPlain?: boolean }): ReactNode {
  const list = usePart(lines, (line) => [line], LINES_AT_ONCE);
  return (
    <Stack gap={6}>
      <Finder label={label} list={list} />
      <List size="sm" p={0} listStyleType={isPlain ? 'none' : undefined}>
        {list.nodes.map((line, i) => (
          <List.Item key={i}>{line}</List.Item>
        ))}
      </List>
    </Stack>
  );
}
