import { createReadStream, existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { decodeText } from '../common/decode.js';
import { digest } from '../common/digest.js';
import { packagePath } from '../common/package.js';
import { UserError } from '../common/reporting.js';
import { messageOf } from '../common/text.js';
import { readEntry, type ServiceEntry } from './entry.js';
import { items, JsonDocument, member } from './json-document.js';

export interface ServicesFile {
  document: JsonDocument;
  entries: ServiceEntry[];
}

export interface Location {
  path: string;
  /** Which of the lists that ship with Nearside this is, if any. */
  shipped?: (typeof SHIPPED)[number];
}

interface ReadOptions {
  /** Accept a file with no services. The host's extra file may have nothing to add at the moment. */
  mayBeEmpty?: boolean;
}

const SHIPPED = ['services.json', 'services-full.json'] as const;
const MAX_MIB = 10;

/** Finds a services file. The bare name of a shipped file means that file, unless the working folder has its own. */
export function locate(name: string | undefined, withCloudflare: boolean): Location {
  const bare = SHIPPED.find((shipped) => shipped === name && !existsSync(name));
  const path = name === undefined || bare ? packagePath(bare ?? 'services.json') : resolve(name);
  const shipped = SHIPPED.find((candidate) => existsSync(path) && realpathSync(path) === packagePath(candidate));
  if (shipped && withCloudflare) return { path: packagePath('services-full.json'), shipped: 'services-full.json' };
  return { path, shipped };
}

export async function readServicesFile(path: string, options: ReadOptions = {}): Promise<ServicesFile> {
  const maxBytes = MAX_MIB * 2 ** 20;
  // `end` is inclusive, so one byte past the limit is read. That shows a file to be too large without reading it all.
  const bytes = await buffer(createReadStream(path, { end: maxBytes })).catch((error) => {
    const cause = { ENOENT: 'no such file', EISDIR: 'it is a folder', EACCES: 'permission denied' }[String(error.code)];
    throw new UserError(`Cannot read the services file ${path}: ${cause ?? messageOf(error)}`);
  });
  if (bytes.length > maxBytes) throw new UserError(`${path}: larger than the limit of ${MAX_MIB} MiB`);
  const { text, guessed } = decodeText(bytes);
  const file = parseServices(path, text, options);
  if (guessed) file.document.report(file.document.root, 'not valid Unicode, so read as Windows-1252; save it as UTF-8');
  return file;
}

/** Parses a services file, which is an array in Farside's format, or an object around one in Fastside's. */
export function parseServices(name: string, text: string, { mayBeEmpty }: ReadOptions = {}): ServicesFile {
  const document = new JsonDocument(name, text);
  const list = member(document.root, 'services') ?? document.root;
  if (list.type !== 'array')
    throw new UserError(`${name}: expected a list of services, such as [{"type": "redlib", "instances": […]}]`);
  const entries = items(list).flatMap((node, position) => readEntry(document, node, position) ?? []);
  if (entries.length === 0 && !mayBeEmpty)
    throw new UserError([`${name}: lists no usable service`, ...document.problems].join('\n'));
  const types = new Set<string>();
  for (const { type, node } of entries) {
    if (types.has(type)) document.report(node, `${type} is listed again; its instances are added to the first entry`);
    types.add(type);
  }
  return { document, entries };
}

/**
 * A digest of what the entries say, whatever their formatting. Replicas with the same id share a leader. Fields that
 * earlier releases lack are left out, so that old and new replicas get the same id during an upgrade.
 */
export function idOf(entries: ServiceEntry[]): string {
  const meaning = entries.map(({ node, sources, markers, tags, added, ...entry }) => [
    entry,
    sources.map(({ format, url }) => [format, url]),
  ]);
  return digest(meaning);
}
