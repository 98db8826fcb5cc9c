// Pure: what a frontend's own report on one kind of page says.
import { isSuccess } from '../../net/client.js';
import type { Report } from '../../site-kit/check.js';
import { failureTag } from '../../site-kit/kinds.js';
import { vouchedFor } from '../state/member.js';
import type { Verdict } from '../state/verdict.js';
import type { Attempt } from './attempt.js';
import { isWebPage, type Page, saysNothing, shows } from './page.js';
import { wallOn } from './walls.js';

type Says = NonNullable<Verdict['report']>['says'];

/** Undefined for an answer that leaves what was known. */
export function readReport(page: Page | undefined, { undecided }: Report): Says | undefined {
  if (!page) return undefined;
  const isReport = (isSuccess(page) || page.status === 503) && !page.blank && !isWebPage(page) && !wallOn(page);
  if (!isReport) return saysNothing(page) ? undefined : 'absent';
  if (shows(page, undecided)) return 'undecided';
  return isSuccess(page) ? 'working' : 'failing';
}

/** Many visitors' failures outweigh one sample that passed. Their successes only count where a wall hides the samples. */
export function withReport<Found extends Attempt>(found: Found, says: Says, { kind }: Report): Found {
  if (says === 'absent') return found;
  const isNews = says === 'failing' && !found.tags?.[failureTag(kind)];
  const alive = found.status === 'guarded' ? vouchedFor(found, 'its health page answers', says === 'working') : found;
  if (!isNews) return alive;
  const reason = `${alive.reason}; ${kind} fail (by its own health page)`;
  return { ...alive, reason, tags: { ...found.tags, [failureTag(kind)]: true } };
}
