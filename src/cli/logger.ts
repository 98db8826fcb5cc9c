import { fstatSync } from 'node:fs';
import { type DestinationStream, pino } from 'pino';
import type { Log } from '../common/reporting.js';
import { printable } from '../common/text.js';

function writeReadably(line: string): void {
  const { time, level, msg } = JSON.parse(line);
  const label = level === 'info' ? '' : `${level}: `;
  process.stdout.write(`${new Date(time).toTimeString().slice(0, 8)} ${label}${msg}\n`);
}

/** The journal's priority for each level, as listed in sd-daemon(3). */
const PRIORITIES: Readonly<Record<string, number>> = { debug: 7, info: 6, warn: 4, error: 3 };

function writeToJournal(line: string): void {
  const { level, msg } = JSON.parse(line);
  process.stdout.write(`<${PRIORITIES[level]}>${msg}\n`);
}

/** Whether stdout is systemd's journal. The variable alone is not proof, as children inherit it (systemd.exec(5)). */
function isJournal(): boolean {
  if (!process.env.JOURNAL_STREAM) return false;
  const { dev, ino } = fstatSync(process.stdout.fd, { bigint: true });
  return process.env.JOURNAL_STREAM === `${dev}:${ino}`;
}

function destination(): DestinationStream {
  if (process.stdout.isTTY) return { write: writeReadably };
  return isJournal() ? { write: writeToJournal } : process.stdout;
}

/** A log that writes plain lines to a terminal or to systemd's journal, and one JSON object a line anywhere else. */
export function createLog(level: string): Log {
  const options = {
    level,
    base: null,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (label: string) => ({ level: label }) },
  };
  const logger = pino(options, destination());
  const at =
    (method: keyof Log) =>
    (message: string, fields = {}) =>
      logger[method](fields, printable(message, 2000));
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}
