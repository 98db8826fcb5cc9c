// Formats one request and its answer for the terminal. These functions are pure.
import { printable, quoted } from '../../common/text.js';
import { type Answer, expectationFor } from '../../health/probe/answer.js';
import { FAILURE_MARKERS, namedMarkers } from '../../health/probe/judge.js';
import type { Target } from '../../health/probe/target.js';
import type { Exchange } from '../../health/probe/transcript.js';
import { descriptionOf } from '../../site-kit/markers.js';
import { plainTable } from '../output.js';

const OUTCOMES = { up: 'Passed', guarded: 'Bot protection', unverified: 'Unclear', down: 'Failed' };

const shortUrl = (url: string, { instance }: Target): string =>
  printable(url.startsWith(`${instance.url}/`) ? url.slice(instance.url.length) : url, 400);

function markerLines({ trial, path, markers, httpStatus }: Answer, target: Target): string[] {
  if (httpStatus === undefined) return [];
  const rows = Object.entries(namedMarkers(expectationFor(trial, path, target))).map(([name, marker]) => {
    const absence = FAILURE_MARKERS.includes(name) ? 'not found' : 'MISSING';
    return [name, markers[name] ? 'found' : absence, descriptionOf(marker)];
  });
  return plainTable([...rows, ...(markers.wall ? [['wall', 'found']] : [])])
    .split('\n')
    .filter(Boolean);
}

function replyLines({ url, reply, body, answer }: Exchange, target: Target): string[] {
  if ('failure' in reply) return answer ? [] : [reply.reason];
  const title = /<title[^<>]{0,80}>([^<]{1,200})/i.exec(body.toString())?.[1]?.trim();
  const retryAfter = reply.headers['retry-after'];
  const isUnexpected = answer !== undefined && answer.status !== 'up';
  return [
    reply.url.href !== new URL(url).href && `Redirected to ${shortUrl(reply.url.href, target)}`,
    reply.location && `Not followed: a redirect to ${shortUrl(reply.location.href, target)}`,
    retryAfter && `Retry-After: ${printable(retryAfter, 40)}`,
    isUnexpected && title && `Page title: ${quoted(title.replace(/\s+/g, ' '))}`,
    !answer && !url.endsWith('/robots.txt') && 'This came from a cache, so it is asked for under a new address.',
  ].filter((line) => typeof line === 'string' && line !== '') as string[];
}

export function exchangeLines(exchange: Exchange, target: Target): string[] {
  const { method, url, reply, answer } = exchange;
  const status = 'failure' in reply ? 'no answer' : `${reply.status} in ${reply.elapsedMs} ms`;
  const meaning = answer ? [...markerLines(answer, target), `${OUTCOMES[answer.status]}: ${answer.reason}`] : [];
  const details = [...replyLines(exchange, target), ...meaning];
  const purpose = answer ? ` (${answer.trial.name})` : '';
  return [`${method} ${shortUrl(url, target)}${purpose}: ${status}`, ...details.map((line) => `    ${line}`)];
}
