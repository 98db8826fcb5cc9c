import { words } from './pattern.js';

/** A kind of page, such as posts or listings. One kind may work on an instance while another fails. */
export interface Kind {
  /** The kind's name in the plural, such as `posts`. */
  name: string;
  /** The frontend's paths that are of this kind. It is tested without the query. */
  paths: RegExp;
  /** The pages to probe. The first is used until it fails, and then the next, in case the first was deleted. */
  samples?: readonly string[];
  /** Finds links to this kind on pages of another kind, to use as samples before our own. Build it with `linked`. */
  link?: RegExp;
  /**
   * The frontend caches these pages, so each probe asks for the next sample. Give enough samples to outlast the cache.
   * Avoid pages that other checkers ask for, since their requests would keep them cached.
   */
  cached?: true;
  /**
   * For pages that are costly to the instance, or cached for long. They are asked for only `everyMinutes`, and the
   * cheap `standIn` page is asked for in the other rounds.
   */
  seldom?: { everyMinutes: number; standIn: string };
  /** A JSON body to post with each sample, in the same order. */
  bodies?: object[];
  /** The samples are alternative routes that the frontend tries in turn, so one of them failing harms no visitor. */
  interchangeable?: true;
  /** A marker that is only on a page with real content from the original site. */
  content?: RegExp;
  /** A marker of a page that has its layout but nothing in it. It overrules `content`. */
  empty?: RegExp;
  /** The frontend's identity marker is not expected on this kind, as in an API's answer. */
  withoutIdentity?: true;
  /** The instance serves this kind without asking the original site, so it shows only that the instance runs. */
  local?: true;
  /** This kind is for programs such as feed readers, which cannot pass a bot wall. It does not affect the status. */
  forPrograms?: true;
  /** For a kind that operators may turn off: the tag that an instance gets when the kind works. */
  tag?: string;
}

// This kind and the next two apply to every frontend. To have one probed, a site file adds samples and a marker.
export const API: Kind = { name: 'api', paths: /^\/api\//, forPrograms: true, withoutIdentity: true, tag: 'api' };
export const FEEDS: Kind = {
  name: 'feeds',
  paths: /^\/feeds?\/(?:channel|playlist|videos)|[./](?:rss|atom\.xml)\/?$/,
  forPrograms: true,
  withoutIdentity: true,
  tag: 'rss',
};
export const EMBEDS: Kind = { name: 'embeds', paths: /^\/embed(?:\/|$)|.\/embed$/, forPrograms: true };

/** The kind for pictures, audio and video. */
export const media = (paths: RegExp): Kind => ({ name: 'media', paths, forPrograms: true });

/**
 * A `seldom` setting for a cached kind. The stand-in is a page that does not exist, with `{nonce}` replaced by a random
 * word. Only the original site can know that it is missing, so the frontend's own 404 shows that it gets through. The
 * real samples wait long enough to outlast an hour's cache.
 */
export const canary = (standIn: string): Kind['seldom'] => ({ everyMinutes: 80, standIn });

/** A `seldom` setting for a frontend that may have a daily quota, which should be left for its visitors. */
export const sparingQuota = (standIn: string): Kind['seldom'] => ({ everyMinutes: 240, standIn });

/** The tag of an instance on which the named kind of page fails, such as `no-posts`. */
export const failureTag = (name: string): string => `no-${name}`;

/** The first of `kinds` that covers a path, which may have a query and a fragment. */
export function kindAt(kinds: readonly Kind[], path: string): Kind | undefined {
  const bare = path.slice(0, path.search(/[?#]|$/));
  return kinds.find(({ paths }) => paths.test(bare));
}

/**
 * Words that every site has pages and search results for. There are enough to outlast an hour's cache when used in
 * turn.
 */
export const TOPICS: readonly string[] =
  words(`otter moon coffee bicycle piano forest lighthouse autumn bread mountain garden
  owl river chess violin desert`);

export const ARTICLE_TITLES: readonly string[] = TOPICS.map((topic) => topic.charAt(0).toUpperCase() + topic.slice(1));
