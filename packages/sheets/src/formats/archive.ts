import { crc32 } from 'node:zlib';
import { CaseError, msg } from '@chainplan/tables';
import { SaxesParser } from 'saxes';
import yauzl from 'yauzl';
import type { NamedBytes } from '../cells.js';
import { type Budget, requireWithin } from '../limits.js';
import { refuse } from '../report.js';

export const DAMAGED = msg('The file is damaged or cut short. Open it in a spreadsheet, and save it again.');

/** Names come without their namespace's prefix. */
export interface XmlHandlers {
  open?: (name: string, attributes: Record<string, string>) => void;
  text?: (words: string) => void;
  close?: (name: string) => void;
}

/** A zip file. Its parts are unpacked as streams, and each is held to its stated size and checksum. */
export class Archive {
  private constructor(
    readonly name: string,
    private readonly zip: yauzl.ZipFile,
    private readonly entries: Map<string, yauzl.Entry>,
    private readonly budget: Budget,
  ) {}

  static open({ name, bytes }: NamedBytes, budget: Budget): Promise<Archive> {
    return orDamaged(name, async () => {
      const zip = await yauzl.fromBufferPromise(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
      requireWithin('archiveEntries', zip.entryCount, name);
      const entries = new Map<string, yauzl.Entry>();
      for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
      if ([...entries.values()].some((entry) => entry.isEncrypted()))
        refuse(name, msg('It is encrypted. Save it without a password.'));
      requireWithin(
        'unpackedBytes',
        [...entries.values()].reduce((sum, entry) => sum + entry.uncompressedSize, 0),
        name,
      );
      return new Archive(name, zip, entries, budget);
    });
  }

  get paths(): string[] {
    return [...this.entries.values()].map(({ fileName }) => fileName);
  }

  has(path: string): boolean {
    return this.entries.has(path.toLowerCase());
  }

  /** A part that is held whole counts as a file of its own. */
  async bytes(path: string): Promise<Uint8Array> {
    requireWithin('bytes', this.entryAt(path).uncompressedSize, this.name);
    const chunks: Buffer[] = [];
    await this.unpack(path, (chunk) => chunks.push(chunk));
    return Buffer.concat(chunks);
  }

  async xml(path: string, { open, text: onText, close }: XmlHandlers): Promise<void> {
    const parser = new SaxesParser({ position: false, xmlns: false });
    const local = (name: string): string => (name.includes(':') ? name.slice(name.indexOf(':') + 1) : name);
    let [depth, sinceTag] = [0, 0];
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    parser.on('doctype', () => refuse(this.name, DAMAGED));
    parser.on('opentag', ({ name, attributes }) => {
      sinceTag = 0;
      requireWithin('xmlDepth', ++depth, this.name);
      open?.(local(name), attributes);
    });
    parser.on('closetag', ({ name }) => (depth--, close?.(local(name))));
    if (onText) for (const event of ['text', 'cdata'] as const) parser.on(event, onText);
    await this.unpack(path, (chunk) => {
      decoder ??= new TextDecoder(chunk[0] === 0xff ? 'utf-16le' : chunk[0] === 0xfe ? 'utf-16be' : 'utf-8', {
        fatal: true,
      });
      requireWithin('cellLength', (sinceTag += chunk.length), this.name);
      parser.write(decoder.decode(chunk, { stream: true }));
    });
    await orDamaged(this.name, async () => parser.close());
  }

  private entryAt(path: string): yauzl.Entry {
    return this.entries.get(path.toLowerCase()) ?? refuse(this.name, DAMAGED);
  }

  private unpack(path: string, take: (chunk: Buffer) => void): Promise<void> {
    const entry = this.entryAt(path);
    this.budget.spend('unpackedBytes', entry.uncompressedSize, this.name);
    return orDamaged(this.name, async () => {
      let checksum = 0;
      for await (const chunk of await this.zip.openReadStreamPromise(entry)) {
        checksum = crc32(chunk, checksum);
        take(chunk);
      }
      if (checksum !== entry.crc32) refuse(this.name, DAMAGED);
    });
  }
}

function orDamaged<Result>(name: string, read: () => Promise<Result>): Promise<Result> {
  return read().catch((error: unknown) => (error instanceof CaseError ? Promise.reject(error) : refuse(name, DAMAGED)));
}
