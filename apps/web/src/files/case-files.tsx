import { Button, Group, Stack, Text } from '@mantine/core';
import { IconUpload } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { toBase64 } from '../api/base64';
import { useTask } from '../api/hooks';
import { graphql } from '../generated';
import type { CaseKind, SpellingInput } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { Dialog } from '../ui/form';
import { Refused } from '../ui/states';
import { DropZone, SHEET_ENDINGS } from './drop-zone';
import { ExportMenu } from './export-menu';
import { Findings } from './findings';
import { Questions } from './questions';

const READ = graphql(`
  query ReadCase($files: [NamedFile!]!, $options: SpellingInput) {
    readCase(files: $files, options: $options) {
      case
      problems {
        sheet
        cell
        message
        asks
      }
      notes {
        sheet
        cell
        message
      }
    }
  }
`);
const EXPORT = graphql(`
  query ExportCase($case: JSONObject!, $format: FileFormat!) {
    exportCase(case: $case, format: $format) {
      name
      mediaType
      base64
    }
  }
`);
const TEMPLATE = graphql(`
  query CaseTemplate($kind: CaseKind!, $format: FileFormat!) {
    caseTemplate(kind: $kind, format: $format) {
      name
      mediaType
      base64
    }
  }
`);

type Case = Record<string, unknown>;

export function ExportCase({ document }: { document: Case }): ReactNode {
  return <ExportMenu file={async (api, format) => (await api.send(EXPORT, { case: document, format })).exportCase} />;
}

interface OpenCaseProps {
  /** Of the template. The files may hold a case of any kind. */
  kind: CaseKind;
  onOpen: (document: Case) => void;
}

export function OpenCase({ kind, onOpen }: OpenCaseProps): ReactNode {
  const { t } = useWords();
  const [open, setOpen] = useState(false);
  const label = t('Open a file');
  return (
    <>
      <Button variant="default" leftSection={<IconUpload size={16} />} onClick={() => setOpen(true)}>
        {label}
      </Button>
      {open && (
        <Dialog title={label} onClose={() => setOpen(false)} wide>
          <CaseReader kind={kind} onOpen={(document) => (setOpen(false), onOpen(document))} />
        </Dialog>
      )}
    </>
  );
}

function CaseReader({ kind, onOpen }: OpenCaseProps): ReactNode {
  const { t } = useWords();
  const read = useTask(
    async (api, { files, options }: { files: File[]; options: SpellingInput }) => {
      const named = await Promise.all(files.map(async (file) => ({ name: file.name, base64: await toBase64(file) })));
      const { readCase } = await api.send(READ, { files: named, options });
      if (readCase.case && readCase.notes.length === 0) onOpen(readCase.case);
      return readCase;
    },
    { inline: true, afterwards: () => undefined },
  );
  const { problems = [], notes = [], case: document } = read.data ?? {};
  const { files = [], options = {} } = read.variables ?? {};
  return (
    <Stack aria-busy={read.isPending}>
      <DropZone
        label={t('Drop a workbook, CSV files or a JSON case here.')}
        accept={`${SHEET_ENDINGS},.json`}
        onFiles={(files) => read.mutate({ files, options: { askInDoubt: true } })}
      />
      <Questions
        asked={problems}
        answers={options}
        onAnswer={(answer) => read.mutate({ files, options: { ...options, ...answer } })}
      />
      <Refused error={read.error} />
      <Findings problems={problems} />
      <Findings notes={notes} />
      <Group justify="flex-end">
        <Text size="sm" c="dimmed" flex={1}>
          {t('The template has help and example rows.')}
        </Text>
        <ExportMenu
          label={t('Template')}
          file={async (api, format) => (await api.send(TEMPLATE, { kind, format })).caseTemplate}
        />
        {document && <Button onClick={() => onOpen(document)}>{t('Open it')}</Button>}
      </Group>
    </Stack>
  );
}
