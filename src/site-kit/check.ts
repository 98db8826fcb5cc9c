import type { Kind } from './kinds.js';

/** How to tell whether an instance works. Markers come from markers.ts; one that starts with `^` sees only the opening. */
export interface Check {
  /** On every page of this software. */
  identity?: RegExp;
  kinds: Kind[];
  /** On the page it shows when it runs but cannot reach the original site. */
  failure?: RegExp;
  /** The status of that page, where it is an error below 500. The extension moves on from it. */
  blockedWith?: number;
  /** How its own bot limiter refuses: with this status, or with a page that has this marker. */
  limiter?: number | RegExp;
  /** On the challenge of a wall that is not among those of wall-markers.ts. Only hosts add one. */
  wall?: RegExp;
  /** Shows that people will be given a captcha although the probe was not. */
  captcha?: RegExp;
  status?: StatusPage;
  report?: Report;
  /** The first group of `pattern`, at `path` or else on the probed page. */
  version?: { path?: string; pattern: RegExp };
  /** Tags for settings that the version's own page shows. */
  settings?: Record<string, RegExp>;
  /** Operators forbid automated searches, so `status` is probed in place of one. */
  neverSearch?: true;
  /** Pages such as this one are only shells. The samples are on the API that fills them, and on whose host it is. */
  shell?: { path: string; api: 'own' | 'separate' };
  /** What our services files give or once gave as `test_url`, unless that is the shell or the first sample. */
  testUrls?: string[];
}

/** A page on which some versions say how one kind has gone for their visitors: 200 for well, and 503 for badly. */
export interface Report {
  kind: string;
  path: string;
  /** In every report, and in nothing that a proxy might answer in its place. */
  marker: RegExp;
  /** It has too little to go by, whatever its status. */
  undecided: RegExp;
}

/** An endpoint that shows life behind a wall. */
export interface StatusPage {
  path: string;
  /** Without it, any 2xx answer that is not a web page shows life. */
  alive?: RegExp;
  /** It admits that the original site gives it nothing. */
  failing?: RegExp;
  /** It shows that the original site does answer. */
  reaching?: RegExp;
  /** It answers 200 only when the original site does, and 503 at times although pages work. */
  pingsOriginal?: true;
}
