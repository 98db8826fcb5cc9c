import { expect, test } from 'vitest';
import { optionsFile, readOptions, readOptionsFile } from '../../extension/pages/read-options.js';
import { DEFAULT_OPTIONS } from '../../extension/shared/settings.js';

const OPTIONS = {
  ...DEFAULT_OPTIONS,
  own: { redlib: 'https://red.test' },
  exceptions: ['x.com/ann'],
  preferences: 'v1~tor',
};
const FILE = optionsFile({ ...OPTIONS, listing: { frontends: [] }, paused: true });
const withValues = (values) => JSON.stringify({ ...JSON.parse(FILE), ...values });

test.each([
  ['localhost:4001', 'http://localhost:4001'],
  ['127.0.0.1:4001/', 'http://127.0.0.1:4001'],
  [' Near.test/setup?tested ', 'https://near.test'],
  ['https://a.test/near/configure', 'https://a.test/near'],
  ['http://setup', 'http://setup'],
])('the gateway %j is %s', (gateway, expected) => expect(readOptions({ gateway }).gateway).toBe(expected));

test.each([
  ['as it was exported', FILE],
  ['with a byte order mark and Windows line ends', `\uFEFF${FILE.replaceAll('\n', '\r\n')}`],
  ['in UTF-16', Buffer.from(`\uFEFF${FILE}`, 'utf16le')],
  ['in UTF-16 without its mark', Buffer.from(FILE, 'utf16le')],
  ['with a field of a later release', withValues({ theme: 'dark' })],
])('a file %s is read whole', async (_, content) =>
  expect(await readOptionsFile(new Blob([content]))).toEqual(OPTIONS),
);

test.each([
  ['', 'not valid JSON'],
  [FILE.slice(0, 40), 'not valid JSON'],
  ['null', 'does not hold options'],
  ['{"version":1,"redirects":[]}', 'does not hold options'],
  [' '.repeat(2 ** 20 + 1), 'over 1 MiB'],
  [withValues({ version: 2 }), 'later release'],
  [withValues({ gateway: 'javascript://near.test' }), 'the gateway as a web address'],
  [withValues({ gateway: 'https://near.test/~v1~tor' }), 'set those preferences below'],
  [withValues({ sites: { reddit: 1 } }), '"sites" must give true or false'],
  [withValues({ own: { redlip: 'a.test' } }), '"redlip" is not a frontend'],
  [withValues({ own: { redlib: 7 } }), 'your Redlib instance as a web address'],
  [withValues({ exceptions: ['reddit.com/r/*'] }), 'The exception "reddit.com/r/*"'],
  [withValues({ exceptions: Array(501).fill('a.test') }), 'at most 500'],
  [withValues({ preferences: 'v1~torr' }), '"torr" is not a preference'],
])('a bad file is refused with its cause (%#)', (content, cause) =>
  expect(readOptionsFile(new Blob([content]))).rejects.toThrow(cause),
);
