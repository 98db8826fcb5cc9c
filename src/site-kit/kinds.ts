/** A kind of page, which may work on an instance while others fail. */
export interface Kind {
  /** In the plural, such as `posts`. */
  name: string;
  /** The frontend's paths that it covers, without their query. */
  paths: RegExp;
  /** Pages to try. One is asked for until it fails, and then the next, in case it was deleted. */
  samples?: readonly string[];
  /** Finds more samples, which go first, on the other kind's pages. Made with `linked`. */
  link?: RegExp;
  /**
   * The frontend caches these, so the samples take turns. There must be enough of them to outlast the cache, and
   * none that other checkers ask for, since their requests would keep it there.
   */
  cached?: true;
  /** For samples that are costly to the instance, or cached for long: how often, and what to ask in other rounds. */
  seldom?: { everyMinutes: number; standIn: string };
  /** Posted as JSON, one for each sample. */
  bodies?: object[];
  /** The frontend itself tries every sample's route, so one that fails costs visitors nothing. */
  interchangeable?: true;
  /** Only on a page that has fetched something real. */
  content?: RegExp;
  /** The page's furniture is there with nothing in it, which overrules `content`. */
  empty?: RegExp;
  /** The identity marker is not expected here, as in an API answer. */
  anonymous?: true;
  /** The instance serves it without asking the original site, so it shows only that the instance runs. */
  local?: true;
  /** Asked for by programs, which cannot pass a wall. Such a kind says nothing of whether an instance is up. */
  forPrograms?: true;
  /** For a kind that operators turn on: the tag of an instance that has it. */
  tag?: string;
}

// Every frontend has these. A site file adds a sample, and its marker, to have one probed.
export const API: Kind = { name: 'api', paths: /^\/api\//, forPrograms: true, anonymous: true, tag: 'api' };
export const FEEDS: Kind = {
  name: 'feeds',
  paths: /^\/feeds?\/(?:channel|playlist|videos)|[./](?:rss|atom\.xml)\/?$/,
  forPrograms: true,
  anonymous: true,
  tag: 'rss',
};
export const EMBEDS: Kind = { name: 'embeds', paths: /^\/embed(?:\/|$)|.\/embed$/, forPrograms: true };

/** Pictures, audio and video. */
export const media = (paths: RegExp): Kind => ({ name: 'media', paths, forPrograms: true });

/**
 * A page that does not exist, by its `{nonce}`. Only the original site can know that, so the frontend's own 404 shows
 * that it gets through. The samples wait for long enough to outlast an hour's cache.
 */
export const canary = (standIn: string): Kind['seldom'] => ({ everyMinutes: 80, standIn });

/** For a frontend that may run on a daily quota, which is its visitors' to spend. */
export const sparingQuota = (standIn: string): Kind['seldom'] => ({ everyMinutes: 240, standIn });

/** The tag of an instance on which the kind of this name fails. */
export const failureTag = (name: string): string => `no-${name}`;

/** The first of `kinds` that covers a path, which may have a query and a fragment. */
export function kindAt(kinds: readonly Kind[], path: string): Kind | undefined {
  const bare = path.slice(0, path.search(/[?#]|$/));
  return kinds.find(({ paths }) => paths.test(bare));
}
