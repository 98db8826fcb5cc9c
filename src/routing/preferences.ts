import { NETWORKS, type Network } from '../common/networks.js';
import { quoted } from '../common/text.js';

export interface Preferences {
  network: Network;
  /** Hosts, each with its port if it has one. */
  prefer: readonly string[];
  avoid: readonly string[];
  avoidTags: readonly string[];
  requireTags: readonly string[];
  /** Frontends to try first for links to their sites. */
  frontends: readonly string[];
  fastest: boolean;
  /** Keep to one instance of each site, which this number chooses. */
  stay?: number;
  /** The hop page waits for a click. */
  manual: boolean;
  /** A browser always gets the hop page. */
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

/** Browsers drop a cookie of more than 4,096 bytes without a word. */
export const MAX_ENCODED_LENGTH = 3800;

/** Enough to spread visitors over any pool, and too few to tell them apart. */
export const STAY_NUMBERS = 256;

export const readStay = (text: string | null | undefined): number | undefined =>
  /^\d{1,3}$/.test(text ?? '') && Number(text) < STAY_NUMBERS ? Number(text) : undefined;

const VERSION = 'v1';
const LISTS = { use: 'frontends', prefer: 'prefer', avoid: 'avoid', no: 'avoidTags', only: 'requireTags' } as const;
const FLAGS = ['fastest', 'manual', 'hop'] as const;
export const VALUE: RegExp = /^[\w.:[\]-]{1,260}$/;

/** The stored form, the same in the cookie and in a `/~…/` prefix: `v1~tor~no=cloudflare~avoid=a.example`. */
export function encodePreferences(preferences: Preferences): string {
  const network = preferences.network === DEFAULTS.network ? [] : [preferences.network];
  const lists = Object.entries(LISTS).flatMap(([word, key]) => preferences[key].map((value) => `${word}=${value}`));
  const stay = preferences.stay === undefined ? [] : [`stay=${preferences.stay}`];
  return [VERSION, ...network, ...FLAGS.filter((flag) => preferences[flag]), ...stay, ...lists].join('~');
}

/** The string that comes back otherwise says what is wrong. */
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

/** The string that comes back otherwise says what is wrong. Stored words may be a later release's, and are skipped. */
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

/** What preferences look at in an instance. */
interface Described {
  instance: { url: string; host: string };
  status: string;
  tags: readonly string[];
}

function hasTag({ tags, status, instance }: Described, tag: string): boolean {
  return tags.includes(tag) || (tag === 'walled' && status === 'guarded') || instance.url.startsWith(`${tag}://`);
}

export const narrows = ({ avoid, avoidTags, requireTags }: Preferences): boolean =>
  avoid.length + avoidTags.length + requireTags.length > 0;

export function allows({ avoid, avoidTags, requireTags }: Preferences, member: Described): boolean {
  const tagged = (tag: string) => hasTag(member, tag);
  return !avoid.includes(member.instance.host) && !avoidTags.some(tagged) && requireTags.every(tagged);
}
