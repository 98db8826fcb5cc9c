// What an instance shows besides its pages: its own word on its health, its version, and what it offers to programs.
import { hasPassed } from '../../common/clock.js';
import { HOUR_MS } from '../../common/time.js';
import { isSuccess } from '../../net/client.js';
import { vouchedFor } from '../state/member.js';
import type { Verdict } from '../state/verdict.js';
import { type Attempt, versionOn } from './attempt.js';
import { allowsFrames } from './headers.js';
import { judgeByStatusPage, markersFor } from './judge.js';
import { type Page, saysNothing, shows } from './page.js';
import type { Extras } from './plan.js';
import { readReport, withReport } from './report.js';
import type { Session } from './session.js';
import type { Sampled, Target } from './target.js';
import { wallOn } from './walls.js';

/** What was found, and what the next probe should know of the extra requests. */
export type Inspected = Attempt & Pick<Verdict, 'inspectedAt' | 'reached' | 'report'>;

const REPORT_HOLDS_MS = HOUR_MS;

function tagsBy(page: Page | undefined, { tag, content }: Sampled): Record<string, boolean> {
  // Losing a tag to a passing fault would move feeds about.
  if (!page || saysNothing(page)) return {};
  if (tag) return { [tag]: isSuccess(page) && shows(page, content) };
  return { 'no-embeds': !isSuccess(page) || !allowsFrames(page) || wallOn(page) !== undefined };
}

/** Adds the version and the settings that the version's own page shows, if it is that page. */
function withVersionPage(found: Inspected, page: Page | undefined, check: Target['check']): Inspected {
  const version = versionOn(page, check);
  if (!page || !version) return found;
  const settings = Object.entries(check.settings ?? {}).map(([tag, marker]) => [tag, shows(page, marker)]);
  return { ...found, version, tags: { ...found.tags, ...Object.fromEntries(settings) } };
}

/** Makes the extra requests that are due. Each step adds what it sees to what was found before it. */
export class Inspection {
  constructor(
    private readonly session: Session,
    private readonly target: Target,
    private readonly extras: Extras,
    private readonly previous: Verdict | undefined,
  ) {}

  async run(pages: Attempt): Promise<Inspected> {
    if (pages.status === 'down') return pages;
    const found = await this.#withStatusPage(await this.#withReport(pages));
    return found.status === 'down' ? found : this.#withPrograms(await this.#withVersion(found));
  }

  #ask(path: string, base: string = this.target.appUrl): Promise<Page | undefined> {
    return this.session.optional(base + path, markersFor({ path, software: this.target.software }));
  }

  #askOfHealth(path: string, { status }: Attempt): Promise<Page | undefined> {
    if (status !== 'guarded') return this.#ask(path);
    return this.session.behindWall(this.target.appUrl + path, markersFor({ path, software: this.target.software }));
  }

  async #withReport(found: Inspected): Promise<Inspected> {
    const { report } = this.target;
    const { now } = this.extras;
    if (!report) return found;
    const earlier = this.previous?.report;
    const says = this.extras.report ? readReport(await this.#askOfHealth(report.path, found), report) : undefined;
    if (says) return { ...withReport(found, says, report), report: { says, at: now } };
    // One that is not known to be there is not looked for again at once, whatever it answered.
    if (this.extras.report && (earlier?.says ?? 'absent') === 'absent')
      return { ...found, report: { says: 'absent', at: now } };
    const stillFails =
      found.status === 'up' && earlier?.says === 'failing' && !hasPassed(REPORT_HOLDS_MS, earlier.at, now);
    return stillFails ? withReport(found, 'failing', report) : found;
  }

  async #withStatusPage(found: Inspected): Promise<Inspected> {
    const { check } = this.target;
    const { status } = check;
    // A report that has just shown life stands in for it, unless the version is due.
    const isNeeded = this.extras.status && (!found.vouched || this.extras.inspects);
    const page =
      status && isNeeded && status.path !== found.path ? await this.#askOfHealth(status.path, found) : undefined;
    if (!status || !page) return found;
    const judged = judgeByStatusPage(found, page, status);
    return status.path === check.version?.path ? withVersionPage(judged, page, check) : judged;
  }

  async #withVersion(found: Inspected): Promise<Inspected> {
    const { check } = this.target;
    if (!this.extras.version || !check.version?.path || found.version) return found;
    return withVersionPage(found, await this.#ask(check.version.path), check);
  }

  async #withPrograms(found: Inspected): Promise<Inspected> {
    const { instance, appUrl } = this.target;
    const { inspects, forPrograms, now } = this.extras;
    const tags = { ...found.tags };
    for (const kind of forPrograms) {
      const base = kind.name === 'embeds' ? instance.url : appUrl;
      Object.assign(tags, tagsBy(await this.#ask(kind.samples[0] ?? '/', base), kind));
    }
    const reached = inspects ? forPrograms.some(({ tag }) => tag && tags[tag]) : this.previous?.reached;
    const inspected = { ...found, tags, reached, inspectedAt: inspects ? now : this.previous?.inspectedAt };
    const isProved = reached && found.status === 'guarded';
    return isProved ? vouchedFor(inspected, 'it serves real content to programs', true) : inspected;
  }
}
