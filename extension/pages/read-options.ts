// Validates options that were typed or imported. Each error is written for the visitor, and names what is wrong.
import { decodeText } from '../../src/common/decode.js';
import { quoted } from '../../src/common/text.js';
import { frontendNamed } from '../../src/links/translate.js';
import { decodePreferences } from '../../src/routing/preferences.js';
import { DEFAULT_OPTIONS, type Options, SWITCHES, VERSION } from '../shared/settings.js';

const MAX_EXCEPTIONS = 500;
const MAX_FILE_BYTES = 2 ** 20;
/** Local and hidden hosts, which are seldom served over https. */
const NEARBY = /^(?:localhost|[\d.]+|\[[\da-f:]+\]|[\w.-]+\.(?:local|lan|onion|i2p))(?:[:/]|$)/i;

/** Parses an address that may have been typed without its scheme. */
export const parseTyped = (text: string, scheme: string = 'https'): URL | null =>
  URL.parse(text.includes('://') ? text : `${scheme}://${text}`);

/** Normalises a typed address, and removes any final slash. */
function readAddress(typed: unknown, what: string): string {
  const text = typeof typed === 'string' ? typed.trim() : '';
  const address = parseTyped(text, NEARBY.test(text) ? 'http' : 'https');
  if (!address || !/^https?:$/.test(address.protocol) || address.username || /[\s*]/.test(text))
    throw new Error(`Give ${what} as a web address, such as https://example.org.`);
  return address.origin + address.pathname.replace(/\/+$/, '');
}

function readGateway(typed: unknown): string {
  const address = readAddress(typed, 'the gateway');
  if (/\/~v\d/.test(address))
    throw new Error('Give the gateway without its /~v1 part, and set those preferences below.');
  return address.replace(/(?<!\/)\/(?:setup|configure)$/, '');
}

/** Normalises an exception for use in a rule, by removing its scheme, any `www.` and any final slash. */
function readException(typed: unknown): string {
  const text = typeof typed === 'string' ? typed.trim() : '';
  const link = /[\s*^|]/.test(text) ? null : parseTyped(text);
  if (!link?.hostname.includes('.') || !/^https?:$/.test(link.protocol))
    throw new Error(
      `The exception ${quoted(String(typed))} is not the start of an address, such as reddit.com/r/otters.`,
    );
  const path = link.search ? link.pathname + link.search : link.pathname.replace(/\/+$/, '');
  return link.hostname.replace(/^www\./, '') + path;
}

const isTable = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function readOwn(own: unknown): Options['own'] {
  if (!isTable(own)) throw new Error('"own" must give an address for each frontend.');
  const addresses = Object.entries(own).map(([name, address]) => {
    const title = frontendNamed(name)?.title;
    if (!title) throw new Error(`${quoted(name)} is not a frontend that Nearside knows.`);
    return [name, readAddress(address, `your ${title} instance`)];
  });
  return Object.fromEntries(addresses);
}

/** Reads options. Missing ones take their defaults, and unknown ones are left out. */
export function readOptions(given: Record<string, unknown>): Options {
  const all: Record<string, unknown> = { ...DEFAULT_OPTIONS, ...given };
  const { gateway, sites, own, exceptions, preferences } = all;
  const unswitched = SWITCHES.find((name) => typeof all[name] !== 'boolean');
  if (unswitched) throw new Error(`"${unswitched}" must be true or false.`);
  if (!isTable(sites) || Object.values(sites).some((isOn) => typeof isOn !== 'boolean'))
    throw new Error('"sites" must give true or false for each site.');
  if (!Array.isArray(exceptions) || exceptions.length > MAX_EXCEPTIONS)
    throw new Error(`The exceptions must be a list of at most ${MAX_EXCEPTIONS}.`);
  const decoded = decodePreferences(String(preferences));
  if (typeof decoded === 'string') throw new Error(`The preferences cannot be read: ${decoded}.`);
  return {
    ...(Object.fromEntries(SWITCHES.map((name) => [name, all[name]])) as Pick<Options, (typeof SWITCHES)[number]>),
    gateway: readGateway(gateway),
    sites: sites as Options['sites'],
    own: readOwn(own),
    exceptions: [...new Set(exceptions.map(readException))],
    preferences: String(preferences),
  };
}

export const optionsFile = (options: Options): string =>
  `${JSON.stringify({ version: VERSION, ...readOptions({ ...options }) }, null, 2)}\n`;

function parsed(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(decodeText(bytes).text);
  } catch (error) {
    throw new Error(`That file is not valid JSON (${(error as Error).message}).`);
  }
}

export async function readOptionsFile(file: Blob): Promise<Options> {
  if (file.size > MAX_FILE_BYTES) throw new Error('That file is over 1 MiB, so it cannot be exported options.');
  const value = parsed(new Uint8Array(await file.arrayBuffer()));
  if (!isTable(value) || typeof value.version !== 'number' || !('gateway' in value))
    throw new Error('That file does not hold options that Nearside exported.');
  if (value.version > VERSION) throw new Error('That file is from a later release. Update the extension first.');
  return readOptions(value);
}
