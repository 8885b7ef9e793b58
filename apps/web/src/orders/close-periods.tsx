import { Button, Group, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { mayLeave } from '../navigation/address';
import { Dialog } from '../ui/form';
import { Loaded, Problems } from '../ui/states';

const WARNINGS = graphql(`
  query ClosingWarnings($id: ID!) {
    closingWarnings(cycleId: $id)
  }
`);

/** Says what a close would leave open or guess, before it is done. */
export function ClosePeriods({
  isReady,
  isPending,
  onClose,
}: {
  isReady?: boolean;
  isPending: boolean;
  onClose: () => void;
}): ReactNode {
  const { t } = useWords();
  const [asking, setAsking] = useState(false);
  const label = t('Close the firm periods');
  return (
    <>
      <Button variant={isReady ? 'filled' : 'default'} loading={isPending} onClick={() => setAsking(true)}>
        {label}
      </Button>
      {asking && (
        <Dialog title={label} onClose={() => setAsking(false)}>
          <Question onAnswer={(yes) => (setAsking(false), yes && mayLeave() && onClose())} />
        </Dialog>
      )}
    </>
  );
}

function Question({ onAnswer }: { onAnswer: (yes: boolean) => void }): ReactNode {
  const { t } = useWords();
  const reading = useRead(WARNINGS, { id: useCycle().id });
  return (
    <Loaded reading={reading}>
      {({ closingWarnings }) => (
        <Stack gap="sm">
          <Problems color="orange" lines={closingWarnings} />
          <Text size="sm">
            {t(
              'Actuals that you have not typed are taken as planned. You can open the periods again while others have still to close.',
            )}
          </Text>
          <Group justify="flex-end">
            <Button variant="default" onClick={() => onAnswer(false)}>
              {t('Not now')}
            </Button>
            <Button disabled={reading.isFetching} onClick={() => onAnswer(true)}>
              {t('Yes, go on')}
            </Button>
          </Group>
        </Stack>
      )}
    </Loaded>
  );
}
