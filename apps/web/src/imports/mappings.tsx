import { Chip, Group, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { MappingInput } from '../generated/graphql';
import { useWords } from '../language/preferences';
import type { Layout, Preview } from './drafts';
import { Fold } from './fold';
import { Mapping } from './mapping';

interface MappingsProps {
  preview: Preview;
  skipped: string[];
  onChange: (mapping: MappingInput) => void;
  onSkip: (sheets: string[]) => void;
}

/** Those that have a question are open, those in which something was left out or proposed are in sight, and the rest are folded away. */
export function Mappings({ preview, skipped, onChange, onSkip }: MappingsProps): ReactNode {
  const { t } = useWords();
  const { layouts, problems, sheets } = preview;
  const isAsking = ({ sheets: own, table }: Layout): boolean =>
    problems.some(({ sheet, asks }) => asks && (sheet ? own.includes(sheet) : !table));
  // A panel stays where it is while someone works in it.
  const [calm] = useState(() => layouts.filter((each) => isPlain(each) && !isAsking(each)).map(({ layout }) => layout));
  const [asked, setAsked] = useState<string[]>([]);
  const asking = layouts.filter((each) => isAsking(each) && !asked.includes(each.layout));
  if (asking.length > 0) setAsked([...asked, ...asking.map(({ layout }) => layout)]);
  const folded = layouts.filter(({ layout }) => layouts.length > 1 && calm.includes(layout));
  const panelOf = (layout: Layout): ReactNode => (
    <Mapping
      key={layout.layout}
      layout={layout}
      preview={preview}
      open={layouts.length === 1 || asked.includes(layout.layout)}
      onChange={onChange}
    />
  );
  return (
    <>
      {layouts.filter((layout) => !folded.includes(layout)).map(panelOf)}
      {sheets.length > 1 && (
        <Fold
          summary={
            folded.length > 0
              ? t('Sheets that need no attention: {count}', { count: folded.length })
              : t('Choose the sheets to read')
          }
          open={folded.some(({ layout }) => asked.includes(layout))}
        >
          <Group gap={6}>
            <Text size="sm">{t('Sheets to read:')}</Text>
            <Chip.Group
              multiple
              value={sheets.filter((name) => !skipped.includes(name))}
              onChange={(read) => onSkip(sheets.filter((name) => !read.includes(name)))}
            >
              {sheets.map((name) => (
                <Chip key={name} value={name} size="xs" variant="light">
                  {name}
                </Chip>
              ))}
            </Chip.Group>
          </Group>
          {folded.map(panelOf)}
        </Fold>
      )}
    </>
  );
}

function isPlain({ table, columns, matrix, repeated, constants, conversions }: Layout): boolean {
  const isProposed = !!matrix || repeated === 'ADD' || constants.length + conversions.length > 0;
  return !!table && !isProposed && columns.every(({ field }) => field);
}
