import { Group, Paper, Stack, Table, Text, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import { Children, isValidElement, type ReactNode } from 'react';
import { IN_TABLE, usePart } from '../api/paged';
import { useWords } from '../language/preferences';
import { Finder } from './finder';
import { useFitting } from './use-fitting';

export const PRODUCT = 'Chainplan';

interface Headed {
  title: string;
  about?: ReactNode;
  actions?: ReactNode;
}

function Head({ title, about, actions, order }: Headed & { order: 1 | 2 }): ReactNode {
  return (
    <Group justify="space-between" align="flex-start" gap="sm">
      <div style={{ flex: '1 1 210px', minWidth: 0 }}>
        <Title order={order}>{title}</Title>
        {about && (
          <Text c="dimmed" size="sm" mt={2} maw={820}>
            {about}
          </Text>
        )}
      </div>
      {actions && (
        <Group gap="xs" className="no-print">
          {actions}
        </Group>
      )}
    </Group>
  );
}

export function Heading(props: Headed): ReactNode {
  useDocumentTitle(`${props.title} · ${PRODUCT}`);
  return <Head {...props} order={1} />;
}

export function Section({
  children,
  className,
  ...head
}: Headed & { children?: ReactNode; className?: string }): ReactNode {
  return (
    <Paper component="section" withBorder p="md" miw={0} className={className}>
      <Stack gap="sm">
        <Head {...head} order={2} />
        {children}
      </Stack>
    </Paper>
  );
}

type FigureProps = { label: string; note?: ReactNode; good?: boolean } & (
  | { value: string; amount?: undefined; currency?: undefined }
  | { value?: undefined; amount: string | number; currency: string }
);

/** A headline. A large `amount` is rounded, with its exact figure under it; a `value` stands as it is. */
export function Figure({ label, value, amount, currency, note, good }: FigureProps): ReactNode {
  const words = useWords();
  const exact = amount === undefined ? value : words.money(amount, currency);
  const rounded = amount === undefined ? undefined : words.rounded(amount);
  const headline = { fz: 21, fw: 650, c: good ? 'var(--good)' : undefined };
  return (
    <Paper withBorder p="md" role="group" aria-label={label} className="headline">
      <Text size="sm" c="dimmed">
        {label}
      </Text>
      {rounded && (
        <Text {...headline}>
          {rounded} {currency}
        </Text>
      )}
      <Text {...(rounded ? { size: 'sm' } : headline)} className="figure">
        {exact}
      </Text>
      {note && (
        <Text size="xs" c="dimmed">
          {note}
        </Text>
      )}
    </Paper>
  );
}

export interface Listing {
  head: ReactNode[];
  rows: readonly ReactNode[][];
  /** A last row that sums up. */
  foot?: ReactNode[];
  /** The columns after these hold numbers. */
  textColumns?: number;
}

/** So that what follows a long table stays within reach. */
const OF_MANY = 20;

function textsIn(cells: ReactNode): string[] {
  return Children.toArray(cells).flatMap((cell) =>
    isValidElement<{ children?: ReactNode }>(cell) ? textsIn(cell.props.children) : String(cell),
  );
}

/** A long one has pages and a search. Its `foot` sums up all of them. */
export function DataTable({ rows, ...table }: Listing & { label: string }): ReactNode {
  const list = usePart(rows, textsIn, rows.length > IN_TABLE ? OF_MANY : IN_TABLE);
  return (
    <>
      <Finder label={table.label} list={list} />
      <WholeTable {...table} rows={list.nodes} />
    </>
  );
}

/** Draws every row, as a printed page needs. */
export function WholeTable({ label, head, rows, foot, textColumns = 1 }: Listing & { label: string }): ReactNode {
  const frame = useFitting();
  const kind = (column: number): string | undefined => (column < textColumns ? undefined : 'number');
  const cellsOf = (cells: ReactNode[]): ReactNode =>
    cells.map((cell, column) => (
      <Table.Td key={column} className={kind(column)}>
        {cell}
      </Table.Td>
    ));
  return (
    <div ref={frame} className="scrolls" role="region" aria-label={label} tabIndex={0}>
      <Table highlightOnHover fz="sm">
        <Table.Thead>
          <Table.Tr>
            {head.map((title, column) =>
              title ? (
                <Table.Th key={column} className={kind(column)}>
                  {title}
                </Table.Th>
              ) : (
                <Table.Td key={column} />
              ),
            )}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.map((cells, row) => (
            <Table.Tr key={row}>{cellsOf(cells)}</Table.Tr>
          ))}
          {foot && <Table.Tr fw={650}>{cellsOf(foot)}</Table.Tr>}
        </Table.Tbody>
      </Table>
    </div>
  );
}
