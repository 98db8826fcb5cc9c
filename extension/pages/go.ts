// The picking page. It picks an instance for the link in its fragment and goes there, or else offers the original.
import { ESCAPE_FRAGMENT } from '../../src/site-kit/rules.js';
import type { Sent } from '../shared/attempts.js';
import { instancesOf } from '../shared/instances.js';
import { describeLink, type LinkInfo } from '../shared/link-info.js';
import { type Candidate, pick } from '../shared/pick.js';
import { readSettings, type Settings } from '../shared/settings.js';
import { element, make, say } from './page.js';

function offer(id: string, text: string, href: string, isMain: boolean): void {
  const className = isMain ? 'button primary' : 'button';
  const link = make('a', { id, href, className }, text);
  element('ways').append(link);
  if (isMain) link.focus();
}

function explanation(
  { paths }: LinkInfo,
  tried: string[],
  choice: Candidate | undefined,
): [title: string, more: string] {
  if (tried.length > 0)
    return [
      'No instance could show this link',
      `These failed: ${tried.join(', ')}. If no other site opens either, you are offline. Reload to try again.`,
    ];
  if (choice) return [`Open it on ${choice.frontend.title}?`, ''];
  if (paths.size === 0) return ['No frontend for this link', 'Only the original site can show this kind of page.'];
  return [
    'No instance is left',
    'No instance that Nearside knows of both works for this link and is allowed by your options.',
  ];
}

function show(info: LinkInfo, tried: string[], choice: Candidate | undefined): void {
  const [title, more] = explanation(info, tried, choice);
  const isFirstChoice = choice !== undefined && tried.length === 0;
  const original = new URL(info.original);
  original.hash = ESCAPE_FRAGMENT;
  element('title').textContent = title;
  element('link').textContent = info.original.href;
  say(more);
  const verb = isFirstChoice ? 'Continue to' : 'Try';
  if (choice) offer('instance', `${verb} ${choice.instance.host}`, choice.address, isFirstChoice);
  offer('original', `Open it on ${info.site.name}`, original.href, !isFirstChoice);
}

/**
 * The hosts that have failed this link, which a reload forgets. Any site can link to this page with any query, so only
 * hosts of known instances are believed.
 */
function triedHosts({ site }: LinkInfo, settings: Settings): string[] {
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  if (navigation?.type === 'reload') return [];
  const known = site.frontends.flatMap(({ name }) => instancesOf(name, settings)).map(({ url }) => new URL(url).host);
  return new URLSearchParams(location.search).getAll('tried').filter((host) => known.includes(host));
}

addEventListener('hashchange', () => location.reload());

const settings = await readSettings();
const info = describeLink(location.href, settings);
const tried = info ? triedHosts(info, settings) : [];
const choice = info && pick(info, settings, tried);
const isFramed = window.top !== window;
const sent: Sent = { link: info?.link ?? '', tried, address: choice?.address };
if (!isFramed) await chrome.runtime.sendMessage(sent).catch(() => {});

// `tried` is set when the background script has given up, and the visitor should then be told why.
const asksFirst = tried.length > 0 || (settings.hop && !isFramed);
if (choice && !asksFirst) location.replace(choice.address);
else {
  element('main').hidden = false;
  if (info) show(info, tried, choice);
}
