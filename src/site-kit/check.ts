import type { Kind } from './kinds.js';

/**
 * How to tell whether an instance of a frontend works. The expressions here are markers: things to look for in a page's
 * source. Build them with markers.ts. One that starts with `^` is tried only on the first 2 KiB of the page.
 */
export interface Check {
  /** A marker that is on every page of this frontend, and on no other site. */
  identity?: RegExp;
  kinds: Kind[];
  /** A marker of the page that the frontend shows when it runs but cannot reach the original site. */
  failure?: RegExp;
  /** The HTTP status of that page, if it is a 4xx. The extension takes it as a sign to try another instance. */
  blockedWith?: number;
  /** How the frontend's own bot limiter refuses a request: with this status, or with a page that has this marker. */
  limiter?: number | RegExp;
  /**
   * A marker of a bot wall that wall-markers.ts does not know. It comes from a host's services file, never a site file.
   */
  wall?: RegExp;
  /** A marker which shows that people will be given a captcha, although the probe was not. */
  captcha?: RegExp;
  status?: StatusPage;
  report?: Report;
  /** The version is the first capture group of `pattern`, on the page at `path` or else on the probed page. */
  version?: { path?: string; pattern: RegExp };
  /** Tags to give an instance, each with the marker that shows that setting on the version's page. */
  settings?: Record<string, RegExp>;
  /** The frontend's operators forbid automated searches, so only its status page is probed. */
  neverSearch?: true;
  /**
   * For a frontend whose pages are shells, which are empty until the browser fills them from an API. `path` is one such
   * page, and the samples of `kinds` are then on the API. That is on the instance's `own` host or a `separate` one.
   */
  shell?: { path: string; api: 'own' | 'separate' };
  /** Values of `test_url` that shipped services files have or once had, other than the shell or the first sample. */
  testUrls?: string[];
}

/** A page on which a frontend says how one kind of page has gone for its visitors: 200 for well, and 503 for badly. */
export interface Report {
  kind: string;
  path: string;
  /** A marker that is in every report, and in no error page that a proxy might send in its place. */
  marker: RegExp;
  /** A marker of a report that is based on too few requests, and so is ignored. */
  undecided: RegExp;
}

/** A page that shows whether the app runs. Operators often exempt it from their bot wall. */
export interface StatusPage {
  path: string;
  /** A marker of the real status page. Without one, any 2xx answer that is not a web page counts. */
  alive?: RegExp;
  /** A marker which admits that the instance gets nothing from the original site. */
  failing?: RegExp;
  /** A marker which shows that the instance does reach the original site. */
  reaching?: RegExp;
  /** The page asks the original site itself. So a 200 proves that it is reached, but a 503 may be a passing fault. */
  pingsOriginal?: true;
}
