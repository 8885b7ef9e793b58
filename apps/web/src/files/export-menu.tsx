import { Button, Menu } from '@mantine/core';
import { IconDownload } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { Api } from '../api/client';
import { useTask } from '../api/hooks';
import { graphql } from '../generated';
import type { FileFormat, SheetInput } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { saveFile, type SentFile } from './transfer';

const SPREADSHEET = graphql(`
  query Spreadsheet($name: String!, $sheets: [SheetInput!]!, $format: FileFormat!) {
    spreadsheet(name: $name, sheets: $sheets, format: $format) {
      name
      mediaType
      base64
    }
  }
`);

export type FileSource = (api: Api, format: FileFormat) => Promise<SentFile>;

/** A file of these sheets, which are made only when it is asked for. */
export function fileOfSheets(name: string, sheets: (api: Api) => SheetInput[] | Promise<SheetInput[]>): FileSource {
  return async (api, format) => (await api.send(SPREADSHEET, { name, sheets: await sheets(api), format })).spreadsheet;
}

interface ExportMenuProps {
  file: FileSource;
  label?: string;
  /** Among a grid's tools. */
  small?: boolean;
}

export function ExportMenu({ file, label, small }: ExportMenuProps): ReactNode {
  const { t } = useWords();
  const download = useTask(async (api, format: FileFormat) => saveFile(await file(api, format)), {
    afterwards: () => undefined,
  });
  const look = small
    ? { variant: 'subtle', bg: 'transparent', color: 'gray', size: 'compact-xs' }
    : { variant: 'default' };
  return (
    <Menu position="bottom-end">
      <Menu.Target>
        <Button
          {...look}
          className="no-print"
          loading={download.isPending}
          leftSection={<IconDownload size={small ? 13 : 16} />}
        >
          {label ?? t('Export')}
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Item onClick={() => download.mutate('XLSX')}>{t('Workbook (.xlsx)')}</Menu.Item>
        <Menu.Item onClick={() => download.mutate('CSV')}>{t('Text (.csv)')}</Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
