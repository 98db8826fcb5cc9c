import { printable } from '../../common/text.js';
import { isSuccess } from '../../net/client.js';
import type { Failure } from '../../net/failure.js';
import type { Check } from '../../site-kit/check.js';
import { type Kind, kindAt } from '../../site-kit/kinds.js';
import { type Expectation, type Judged, judge, judgeWithBackend, kindOf, markersFor } from './judge.js';
import { type Page, shows } from './page.js';
import { nonce, type Session } from './session.js';
import type { Sampled, Target } from './target.js';

/** What one go at an instance found. */
export interface Attempt extends Judged {
  /** The sample that decided it, unless a stand-in or the shell did. */
  path?: string;
  latencyMs?: number;
  version?: string;
  /** By kind, the samples that the page led to. */
  links?: Record<string, string[]>;
  /** Whether each tag holds, for those that could be told. */
  tags?: Record<string, boolean>;
}

const MAX_LINK_LENGTH = 300;

export function versionOn(page: Page | undefined, { version }: Partial<Check>): string | undefined {
  const found = version && page && isSuccess(page) && page.markers.get(version.pattern)?.[0];
  return found ? printable(found, 40) : undefined;
}

/** An instance chooses what its pages link to, so a path is taken only as written and where its own kind covers it. */
function linksOn(page: Page, { kinds = [] }: Partial<Check>): Attempt['links'] {
  const fits = (path: string, kind: Kind) =>
    path.length <= MAX_LINK_LENGTH && new URL(path, 'http://host').pathname === path && kindAt(kinds, path) === kind;
  const linksTo = (kind: Kind) => (kind.link && page.markers.get(kind.link)?.filter((path) => fits(path, kind))) ?? [];
  return Object.fromEntries(kinds.map((kind) => [kind.name, linksTo(kind)]));
}

async function ask(session: Session, base: string, expected: Expectation, body?: object): Promise<Attempt> {
  const page: Page | Failure = await session.page(base + expected.path, markersFor(expected), body);
  const judged = judge(page, expected);
  if ('failure' in page) return judged;
  const check: Partial<Check> = expected.software?.frontend.check ?? {};
  // People may meet a challenge, though the probe did not.
  const walled = shows(page, check.captcha) || /go-away@/.test(page.headers.via ?? '');
  const hasPassed = judged.status === 'up' && isSuccess(page);
  const seen = hasPassed ? { version: versionOn(page, check), links: linksOn(page, check), tags: { walled } } : {};
  return { ...judged, ...seen, latencyMs: page.elapsedMs };
}

/** Asks for what stands in for a kind's samples. Undefined when there is no such thing, or its answer proves nothing. */
export async function askStandIn(
  session: Session,
  { appUrl, software }: Target,
  { seldom }: Sampled,
): Promise<Attempt | undefined> {
  if (!seldom || !session.allows(appUrl + seldom.standIn)) return undefined;
  const path = seldom.standIn.replace('{nonce}', nonce());
  const found = await ask(session, appUrl, { path, software });
  const { status, cause, notFound, latencyMs, version } = found;
  const reason =
    path === seldom.standIn ? 'runs, and served real content when last asked' : `reaches ${software?.site.name}`;
  if (notFound || status === 'up') return { status: 'up', reason, recognised: true, latencyMs, version };
  const isConclusive = status === 'guarded' || (cause !== undefined && cause !== 'stranger');
  return isConclusive || session.retryAt ? found : undefined;
}

async function askApi(session: Session, { appUrl, software }: Target, kind: Sampled, path: string): Promise<Attempt> {
  // An API does not carry the marks of the pages, so only a known kind of answer is held to a marker.
  const isKnown = kindOf({ path, software }) !== undefined;
  const body = kind.bodies?.[kind.samples.indexOf(path)];
  return { ...(await ask(session, appUrl, { path, software: isKnown ? software : undefined }, body)), path };
}

async function askShellAndApi(
  session: Session,
  target: Target,
  shell: string,
  kind: Sampled,
  path: string,
): Promise<Attempt> {
  const { instance, software, searchString } = target;
  const page = await ask(session, instance.url, { path: shell, software, searchString });
  if (!['up', 'guarded'].includes(page.status) || session.retryAt) return page;
  const { latencyMs, version, tags } = page;
  return { ...judgeWithBackend(page, await askApi(session, target, kind, path)), path, latencyMs, version, tags };
}

/** Asks for the sample at `path`. An API on the shell's own host tells enough alone, unless `withShell`. */
export async function askSample(
  session: Session,
  target: Target,
  kind: Sampled,
  path: string,
  withShell: boolean,
): Promise<Attempt> {
  const { instance, appUrl, software, searchString, shell, check } = target;
  if (shell) {
    const apiSuffices = !withShell && appUrl === instance.url;
    return apiSuffices ? askApi(session, target, kind, path) : askShellAndApi(session, target, shell, kind, path);
  }
  const page = await ask(session, appUrl, { path, software, searchString });
  if (page.status !== 'up' || !check.shell) return { ...page, path };
  return { ...page, status: 'unverified', reason: 'only its API can tell, and the list names none' };
}
