import { pino } from 'pino';
import type { Log } from '../common/log.js';
import { printable } from '../common/text.js';

function writeReadably(line: string): void {
  const { time, level, msg } = JSON.parse(line);
  const label = level === 'info' ? '' : `${level}: `;
  process.stdout.write(`${new Date(time).toTimeString().slice(0, 8)} ${label}${msg}\n`);
}

/** Plain lines on a terminal, and one JSON object a line elsewhere. */
export function createLog(level: string): Log {
  const options = {
    level,
    base: null,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (label: string) => ({ level: label }) },
  };
  const logger = pino(options, process.stdout.isTTY ? { write: writeReadably } : process.stdout);
  const at =
    (method: keyof Log) =>
    (message: string, fields = {}) =>
      logger[method](fields, printable(message, 2000));
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}
