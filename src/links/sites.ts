import type { Frontend, Site } from '../site-kit/site.js';
import { bandcamp } from '../sites/bandcamp.js';
import { bluesky } from '../sites/bluesky.js';
import { deviantart } from '../sites/deviantart.js';
import { fandom } from '../sites/fandom.js';
import { genius } from '../sites/genius.js';
import { github } from '../sites/github.js';
import { goodreads } from '../sites/goodreads.js';
import { googleSearch } from '../sites/google-search.js';
import { googleTranslate } from '../sites/google-translate.js';
import { imdb } from '../sites/imdb.js';
import { imgur } from '../sites/imgur.js';
import { instagram } from '../sites/instagram.js';
import { medium } from '../sites/medium.js';
import { odysee } from '../sites/odysee.js';
import { pinterest } from '../sites/pinterest.js';
import { pixiv } from '../sites/pixiv.js';
import { quora } from '../sites/quora.js';
import { reddit } from '../sites/reddit.js';
import { reuters } from '../sites/reuters.js';
import { snopes } from '../sites/snopes.js';
import { soundcloud } from '../sites/soundcloud.js';
import { stackExchange } from '../sites/stack-exchange.js';
import { tenor } from '../sites/tenor.js';
import { tiktok } from '../sites/tiktok.js';
import { tumblr } from '../sites/tumblr.js';
import { twitch } from '../sites/twitch.js';
import { twitter } from '../sites/twitter.js';
import { wikimedia } from '../sites/wikimedia.js';
import { wikipedia } from '../sites/wikipedia.js';
import { youtube } from '../sites/youtube.js';

/** Every site. A frontend that serves several sites is taken to belong to the first of them in this list. */
export const sites: readonly Site[] = [
  youtube,
  reddit,
  twitter,
  googleSearch,
  googleTranslate,
  medium,
  imgur,
  wikipedia,
  wikimedia,
  fandom,
  stackExchange,
  imdb,
  quora,
  genius,
  tiktok,
  instagram,
  github,
  bandcamp,
  twitch,
  tumblr,
  goodreads,
  odysee,
  soundcloud,
  pinterest,
  pixiv,
  deviantart,
  tenor,
  reuters,
  bluesky,
  snopes,
];

/** Every frontend, each once even if it serves several sites. */
export const frontends: readonly Frontend[] = [...new Set(sites.flatMap((site) => site.frontends))];

/** The order in which pages list sites. */
export const byName = (a: { name: string }, b: { name: string }): number => a.name.localeCompare(b.name, 'en');
