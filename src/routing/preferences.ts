import { NETWORKS, type Network } from '../common/networks.js';
import { quoted } from '../common/text.js';

export interface Preferences {
  network: Network;
  /** The hosts of preferred instances, each with its port if it has one. */
  prefer: readonly string[];
  avoid: readonly string[];
  avoidTags: readonly string[];
  requireTags: readonly string[];
  /** The frontends to try first for links to their sites. */
  frontends: readonly string[];
  fastest: boolean;
  /** Set if the visitor wants to keep to one instance of each site. The number determines which. */
  stay?: number;
  /** The hop page waits for a click instead of counting down. */
  manual: boolean;
  /** Every link that a browser opens shows the hop page first. */
  hop: boolean;
}

export const DEFAULTS: Preferences = Object.freeze({
  network: 'clearnet',
  prefer: [],
  avoid: [],
  avoidTags: [],
  requireTags: [],
  frontends: [],
  fastest: false,
  manual: false,
  hop: false,
});

/** Browsers silently drop a cookie of more than 4,096 bytes (RFC 6265, section 6.1). */
export const MAX_ENCODED_LENGTH = 3800;

/** This many numbers spread visitors over any pool, but are too few to identify anyone. */
export const STAY_NUMBERS = 256;

export const readStay = (text: string | null | undefined): number | undefined =>
  /^\d{1,3}$/.test(text ?? '') && Number(text) < STAY_NUMBERS ? Number(text) : undefined;

const VERSION = 'v1';
const LISTS = { use: 'frontends', prefer: 'prefer', avoid: 'avoid', no: 'avoidTags', only: 'requireTags' } as const;
const FLAGS = ['fastest', 'manual', 'hop'] as const;
export const VALUE: RegExp = /^[\w.:[\]-]{1,260}$/;

/** Writes preferences as they are stored in the cookie or a `/~…/` prefix: `v1~tor~no=cloudflare~avoid=a.example`. */
export function encodePreferences(preferences: Preferences): string {
  const network = preferences.network === DEFAULTS.network ? [] : [preferences.network];
  const lists = Object.entries(LISTS).flatMap(([word, key]) => preferences[key].map((value) => `${word}=${value}`));
  const stay = preferences.stay === undefined ? [] : [`stay=${preferences.stay}`];
  return [VERSION, ...network, ...FLAGS.filter((flag) => preferences[flag]), ...stay, ...lists].join('~');
}

/** Applies one word. Returns the new preferences, or a phrase that says what is wrong with the word. */
function withWord(preferences: Preferences, word: string): Preferences | string {
  const [name = '', value = ''] = word.split('=');
  const network = NETWORKS.find((known) => known === word);
  if (network) return { ...preferences, network };
  const flag = FLAGS.find((known) => known === word);
  if (flag) return { ...preferences, [flag]: true };
  const list = Object.entries(LISTS).find(([known]) => known === name)?.[1];
  if (list && VALUE.test(value)) return { ...preferences, [list]: [...preferences[list], value] };
  if (name !== 'stay') return `${quoted(word)} is not a preference`;
  const stay = readStay(value);
  return stay === undefined ? `${quoted(word)} needs a number from 0 to ${STAY_NUMBERS - 1}` : { ...preferences, stay };
}

/**
 * Reads preferences, or returns a phrase that says what is wrong. Pass `skip` for stored ones, which a later release
 * may have written with words that we do not know.
 */
export function decodePreferences(encoded: string, unknownWords: 'refuse' | 'skip' = 'refuse'): Preferences | string {
  if (encoded.length > MAX_ENCODED_LENGTH) return `they are longer than ${MAX_ENCODED_LENGTH} characters`;
  const [version = '', ...words] = encoded.toLowerCase().split('~');
  if (version !== VERSION) return `they start with ${quoted(version)}, where "${VERSION}" is expected`;
  let preferences = DEFAULTS;
  for (const word of words.filter(Boolean)) {
    const next = withWord(preferences, word);
    if (typeof next !== 'string') preferences = next;
    else if (unknownWords === 'refuse') return next;
  }
  return preferences;
}

/** The fields of an instance that preferences depend on. */
interface Described {
  instance: { url: string; host: string };
  status: string;
  tags: readonly string[];
}

function hasTag({ tags, status, instance }: Described, tag: string): boolean {
  return tags.includes(tag) || (tag === 'walled' && status === 'guarded') || instance.url.startsWith(`${tag}://`);
}

export const restrictsInstances = ({ avoid, avoidTags, requireTags }: Preferences): boolean =>
  avoid.length + avoidTags.length + requireTags.length > 0;

export function allows({ avoid, avoidTags, requireTags }: Preferences, member: Described): boolean {
  const tagged = (tag: string) => hasTag(member, tag);
  return !avoid.includes(member.instance.host) && !avoidTags.some(tagged) && requireTags.every(tagged);
}
