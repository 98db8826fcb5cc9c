import { z } from 'zod';
import { FASTSIDE_TAGS } from '../../catalog/formats/fastside.js';
import type { Network } from '../../common/networks.js';
import type { Preferences } from '../../routing/preferences.js';

const words = z.array(z.string()).max(200).default([]);
const schema = z.object({
  url: z.string(),
  config: z
    .object({
      required_tags: words,
      forbidden_tags: words,
      preferred_instances: words,
      select_method: z.enum(['Random', 'LowPing']).default('Random'),
    })
    .nullish(),
});

const NETWORK_TAGS = new Map<string, Network>([
  ['tor', 'tor'],
  ['i2p', 'i2p'],
  ['ygg', 'yggdrasil'],
]);
/** Required tags that rule nothing out. Networks are handled separately, and we do not record IP versions. */
const ALWAYS_MET = ['clearnet', 'ipv4', 'ipv6', ...NETWORK_TAGS.keys()];

const inOurWords = (tag: string): string => NETWORK_TAGS.get(tag) ?? FASTSIDE_TAGS.get(tag) ?? tag;

/** Reads the body of Fastside's `POST /api/v1/redirect`, or returns a message that says what is wrong with it. */
export function readFastsideRequest(body: unknown): { url: string; preferences?: Partial<Preferences> } | string {
  const { data, error } = schema.safeParse(body);
  if (error) {
    const [issue] = error.issues;
    return `Expected {"url": "…", "config": {…}}. ${issue?.path.join('.') || 'body'}: ${issue?.message}`;
  }
  const { url, config } = data;
  if (!config) return { url };
  const preferences = {
    network: config.required_tags.map((tag) => NETWORK_TAGS.get(tag)).find(Boolean) ?? 'clearnet',
    requireTags: config.required_tags.filter((tag) => !ALWAYS_MET.includes(tag)).map(inOurWords),
    avoidTags: config.forbidden_tags.map(inOurWords),
    prefer: config.preferred_instances.map((host) => host.toLowerCase()),
    fastest: config.select_method === 'LowPing',
  };
  return { url, preferences };
}
