// Reads the `markers` key of an entry in a services file.
import type { Node } from 'jsonc-parser';
import { nearest } from '../common/nearest.js';
import { quoted } from '../common/text.js';
import type { HostMarkers } from '../site-kit/host-markers.js';
import { isBlank, members } from './json-document.js';

type Report = (at: Node, problem: string) => undefined;

const MAX_LENGTH = 200;
const MAX_TEXTS = 20;

function textAt(node: Node, name: string, report: Report): string | undefined {
  if (isBlank(node)) return report(node, `marker ${name} is empty, and so would be found on every page; skipped`);
  if (node.type !== 'string')
    return report(node, `marker ${name} must be text or a list of texts, not ${node.type}; skipped`);
  const text: string = node.value.trim();
  return text.length > MAX_LENGTH
    ? report(node, `marker ${name} is longer than ${MAX_LENGTH} characters; skipped`)
    : text;
}

function textsAt(node: Node, name: string, report: Report): string[] {
  const all = node.type === 'array' ? (node.children ?? []) : [node];
  if (all.length > MAX_TEXTS) report(node, `marker ${name} has more than ${MAX_TEXTS} texts; the rest are skipped`);
  return all.slice(0, MAX_TEXTS).flatMap((item) => textAt(item, name, report) ?? []);
}

export function joinMarkers(one: HostMarkers | undefined, other: HostMarkers | undefined): HostMarkers | undefined {
  if (!one || !other) return one ?? other;
  const names = new Set([...Object.keys(one), ...Object.keys(other)]);
  return Object.fromEntries([...names].map((name) => [name, [...(one[name] ?? []), ...(other[name] ?? [])]]));
}

/** Reads an entry's markers. `names` are the markers that its frontend has. Faulty ones are reported and left out. */
export function readMarkers(node: Node | undefined, names: string[], report: Report): HostMarkers | undefined {
  if (!node || isBlank(node)) return undefined;
  if (node.type !== 'object')
    return report(node, 'markers must map names to texts, such as {"identity": "id=\\"brand\\""}; skipped');
  let markers: HostMarkers | undefined;
  for (const [name, value] of members(node)) {
    if (names.includes(name)) {
      const texts = textsAt(value, name, report);
      if (texts.length > 0) markers = joinMarkers(markers, { [name]: texts });
    } else {
      const meant = nearest(name, names);
      const hint = meant ? `did you mean "${meant}"?` : `this service has ${names.join(', ')}`;
      report(value, `unknown marker ${quoted(name)}; ${hint}`);
    }
  }
  return markers;
}
