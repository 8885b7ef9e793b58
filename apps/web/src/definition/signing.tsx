import { Button, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import type { AgreedTable } from '../tables/definitions';
import { Dialog } from '../ui/form';
import { Section } from '../ui/layout';
import { SignButton } from '../ui/sign-button';
import { Loaded, Problems, Refused } from '../ui/states';
import { type Bookmark, linesOf, type Review } from './review';
import { type Terms, TermsPage, useTerms } from './terms';

const SIGN = graphql(`
  mutation SignDefinition($id: ID!, $revision: Int!) {
    signDefinition(cycleId: $id, revision: $revision) {
      id
    }
  }
`);

/** So that the prices stay in view on a phone. */
const FIRST_LINES = 3;

interface Reader {
  tables: AgreedTable[];
  bookmark: Bookmark;
}

/** What has changed, and what looks like a slip. */
export function Cautions({
  review: { unread, warnings },
  title,
  children,
}: {
  review: Review;
  title: string;
  children?: ReactNode;
}): ReactNode {
  const { t } = useWords();
  const lines = linesOf(unread);
  return (
    <>
      {lines.length > 0 && (
        <Problems color="orange" title={title} lines={lines} most={FIRST_LINES}>
          {children}
        </Problems>
      )}
      {warnings.length > 0 && <Problems color="orange" title={t('Worth a look')} lines={warnings} />}
    </>
  );
}

export function AllTerms({ tables, bookmark }: Reader): ReactNode {
  const { t } = useWords();
  return (
    <Section title={t('All terms')} about={t('What your company’s signature covers.')}>
      <Loaded reading={useTerms(tables, bookmark)}>{(terms) => <TermsPage terms={terms} />}</Loaded>
    </Section>
  );
}

/** `onClose` gets the revision that was on the page. */
export function Signing({ tables, bookmark, onClose }: Reader & { onClose: (read?: number) => void }): ReactNode {
  const { t } = useWords();
  const { id } = useCycle();
  const sign = useAction(SIGN, { inline: true });
  const reading = useTerms(tables, bookmark);
  const versionOf = ({ settings }: Terms): number => settings.revision;
  const close = (): void => onClose(reading.data && versionOf(reading.data));
  const changes = (read: Terms, latest: Terms): string[] =>
    linesOf(latest.unread.filter(({ revision }) => revision > versionOf(read)));
  return (
    <Dialog title={t('Sign the definition')} onClose={close} wide>
      <Loaded reading={reading}>
        {(terms) => (
          <Stack>
            <Problems lines={terms.gaps} />
            <Cautions
              review={terms}
              title={
                terms.signedRevision ? t('Changed since your company signed') : t('Changes that you may not have seen')
              }
            />
            <TermsPage terms={terms} />
            <Stack gap="xs" pos="sticky" bottom={0} py="sm" bg="var(--mantine-color-body)">
              <Refused error={sign.error} />
              <Group justify="flex-end" gap="xs">
                <Text size="xs" c="dimmed" flex="1 1 220px">
                  {t('Any later change voids your signature.')}
                </Text>
                <Button variant="default" onClick={close}>
                  {t('Not now')}
                </Button>
                <SignButton
                  label={t('Sign these terms')}
                  disabled={terms.gaps.length > 0}
                  loading={sign.isPending}
                  latest={terms}
                  versionOf={versionOf}
                  changes={changes}
                  onSign={(seen) =>
                    sign.mutate({ id, revision: versionOf(seen) }, { onSuccess: () => onClose(versionOf(seen)) })
                  }
                />
              </Group>
            </Stack>
          </Stack>
        )}
      </Loaded>
    </Dialog>
  );
}
