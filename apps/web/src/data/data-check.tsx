import { Alert, Anchor, Group, List, Stack, Text, UnstyledButton } from '@mantine/core';
import { useToggle } from '@mantine/hooks';
import { IconAlertTriangle, IconChevronDown, IconChevronRight, IconCircleCheck } from '@tabler/icons-react';
import Link from 'next/link';
import { type ReactNode, useState } from 'react';
import type { DataTable, ReviewQuery } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { addressOf } from '../navigation/address';
import { isOwnTable, useTableDefinitions } from '../tables/definitions';
import { Problems } from '../ui/states';
import { useReview } from './datasets';

type Doubt = ReviewQuery['dataReview']['doubts'][number];

interface Subject {
  cycleId: string;
  datasetId: string;
}

interface Props extends Subject {
  /** Tells it from other alternatives. */
  name?: string;
  /** Not even the first finding is open. */
  isFolded?: boolean;
}

/** What keeps a dataset from being solved, and what would make its plan silly. */
export function DataCheck({ name, isFolded, ...subject }: Props): ReactNode {
  const { t } = useWords();
  const { data, error } = useReview(subject.datasetId);
  const named = (title: string): string => (name ? `${name}: ${title}` : title);
  if (error)
    return <Problems color="orange" title={named(t('The data could not be checked'))} lines={[error.message]} />;
  if (!data) return null;
  const { problems, doubts, otherWarnings, rowCounts } = data.dataReview;
  const warnings = otherWarnings.map(({ message }) => message);
  const isSound = problems.length + doubts.length + warnings.length === 0 && rowCounts.some(({ count }) => count > 0);
  return (
    <>
      {problems.length > 0 && (
        <Problems title={named(t('Before you can plan'))} lines={problems.map(({ message }) => message)} />
      )}
      {doubts.length > 0 && (
        <Alert color="orange" title={named(t('Data check'))} icon={<IconAlertTriangle />} role="status">
          <Stack gap={6}>
            {doubts.map((doubt) => (
              <Finding key={doubt.kind} doubt={doubt} startsOpen={doubt === doubts[0] && !isFolded} {...subject} />
            ))}
          </Stack>
        </Alert>
      )}
      {warnings.length > 0 && <Problems color="orange" title={named(t('Worth a look'))} lines={warnings} />}
      {isSound && (
        <Group gap={6} c="dimmed" wrap="nowrap">
          <IconCircleCheck size={16} aria-hidden />
          <Text size="sm">{named(t('The data check found nothing odd.'))}</Text>
        </Group>
      )}
    </>
  );
}

const FIRST_PLACES = 3;

function Finding({ doubt, startsOpen, ...subject }: Subject & { doubt: Doubt; startsOpen: boolean }): ReactNode {
  const { t, quantity } = useWords();
  const [isOpen = startsOpen, setOpen] = useState<boolean>();
  const [showsAll, showAll] = useToggle();
  const { title, stake, advice, count } = doubt;
  const places = showsAll ? doubt.places : doubt.places.slice(0, FIRST_PLACES);
  const more = count - places.length;
  const Chevron = isOpen ? IconChevronDown : IconChevronRight;
  return (
    <div>
      <UnstyledButton onClick={() => setOpen(!isOpen)} aria-expanded={isOpen} fz="sm" py={2}>
        <Chevron size={14} aria-hidden style={{ verticalAlign: -2 }} />{' '}
        <b>{count > 1 ? `${title} (${quantity(count)})` : title}</b>
        {stake && ` · ${stake}`}
      </UnstyledButton>
      {isOpen && (
        <Stack gap={4} pl="md">
          <Text size="sm">{advice}</Text>
          <List size="sm" listStyleType="disc">
            {places.map(({ table, message }, i) => (
              <List.Item key={i}>
                {message} <TableLink table={table} {...subject} />
              </List.Item>
            ))}
            {more > 0 && (
              <List.Item>
                {places.length < doubt.places.length ? (
                  <Anchor component="button" inherit underline="always" onClick={() => showAll()}>
                    {t('And {more} more.', { more })}
                  </Anchor>
                ) : (
                  t('And {more} more.', { more })
                )}
              </List.Item>
            )}
          </List>
        </Stack>
      )}
    </div>
  );
}

function TableLink({ table, cycleId, datasetId }: Subject & { table: DataTable }): ReactNode {
  const { t } = useWords();
  const own = useTableDefinitions()
    .data?.filter(isOwnTable)
    .find(({ dataTable }) => dataTable === table);
  return (
    own && (
      <Anchor
        component={Link}
        href={addressOf('data', { id: cycleId, dataset: datasetId, table: own.name })}
        inherit
        underline="always"
      >
        {t('Open {table}', { table: own.label })}
      </Anchor>
    )
  );
}
