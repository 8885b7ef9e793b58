import { toBase64 } from '../api/base64';
import { type Api, ApiError, PART_BYTES } from '../api/client';
import { graphql } from '../generated';
import type { ImportPreviewQuery, MappingInput } from '../generated/graphql';
import type { Translate } from '../language/catalogues';
import type { TableSet } from './table-set';

const ADD_FILE = graphql(`
  mutation AddImportFile($id: ID!, $file: NamedFile!, $offset: Int!) {
    addImportFile(importId: $id, file: $file, offset: $offset) {
      id
    }
  }
`);
graphql(`
  fragment ImportTable on TableDefinition {
    name
    label
    fields {
      name
      label
      isKey
      type
    }
  }
`);
graphql(`
  fragment ImportLayout on SheetLayout {
    layout
    sheets
    table
    remembered
    item
    sheetsAre
    datesAre
    totals
    notTotals
    columns {
      heading
      periods
      samples
      field
      factor
    }
    constants {
      field
      value
    }
    lacking
    repeated
    matrix {
      rows
      columns
      values
    }
    conversions {
      unit
      into
      item
      factor
    }
    lastTime {
      item
      constants {
        field
        value
      }
      columns {
        heading
        factor
      }
      units {
        unit
        factor
      }
    }
  }
`);
graphql(`
  fragment Remark on FileFinding {
    sheet
    cell
    message
    asks
  }
`);
export const PREVIEW = graphql(`
  query ImportPreview($id: ID!, $options: ImportOptions) {
    importPreview(importId: $id, options: $options) {
      stamp
      sheets
      tables {
        ...ImportTable
      }
      layouts {
        ...ImportLayout
      }
      codes {
        table
        listed
        unlisted
        unlistedCount
      }
      problems {
        ...Remark
      }
      notes {
        ...Remark
      }
      changes {
        table
        added
        changed
        removed
        unchanged
        quantity
        outside
        laterCount
        later {
          before
          after
        }
        samples {
          before
          after
        }
      }
    }
  }
`);

export type Preview = ImportPreviewQuery['importPreview'];
export type Layout = Preview['layouts'][number];
export type Table = Preview['tables'][number];
export type Change = (change: Omit<MappingInput, 'layout'>) => void;

const MOST_MB = 50;

/** Sends the files, and gives the id of their import. */
export async function upload(api: Api, into: TableSet, files: File[], t: Translate): Promise<string> {
  const refuse = (message: string): never => {
    throw new ApiError(message, 'BAD_INPUT');
  };
  // The server knows the limit too, but only once most of the file has travelled.
  if (files.reduce((sum, { size }) => sum + size, 0) > MOST_MB * 1024 * 1024)
    refuse(t('The size is over the limit of {mostMb} MB. Split the data, and send it in parts.', { mostMb: MOST_MB }));
  if (new Set(files.map(({ name }) => name)).size < files.length)
    refuse(t('Two files have the same name. Rename one.'));
  const { id } = (await into.startImport(api)).draft;
  for (const file of files)
    for (let at = 0; at === 0 || at < file.size; at += PART_BYTES) {
      const base64 = await toBase64(file.slice(at, at + PART_BYTES)).catch(() =>
        refuse(t('"{name}" cannot be read. If it is a folder, drop the files in it.', { name: file.name })),
      );
      await api.insist(ADD_FILE, { id, file: { name: file.name, base64 }, offset: at });
    }
  return id;
}
