import { pino } from 'pino';
import { isNoSpace } from './no-space.js';

export const log = pino(
  { base: undefined, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
  process.stderr,
);

/** Logs where a fault happened, but not its message: a failed query or a failed check may quote a company's figures. */
export function logFault(during: string, error: unknown, ids: Record<string, unknown> = {}): void {
  const { name, code, stack = '' } = Object(error) as Error & { code?: string };
  log.error(
    {
      ...ids,
      name,
      code,
      at: stack
        .split('\n')
        .filter((line) => /^\s+at .*:\d+\)?$/.test(line))
        .map((line) => line.trim()),
    },
    `Fault in ${during}${isNoSpace(error) ? ': the disk is full' : ''}`,
  );
}
