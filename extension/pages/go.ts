// The picking page: sends the link in its fragment to an instance, or else offers the original.
import { ESCAPE_FRAGMENT } from '../../src/site-kit/rules.js';
import { type Candidate, pick } from '../shared/pick.js';
import { MOST_TRIED } from '../shared/sending.js';
import { readSettings } from '../shared/settings.js';
import { type Subject, subjectOf } from '../shared/subject.js';
import type { Sent } from '../shared/trips.js';
import { element, make, say } from './page.js';

function offer(id: string, text: string, href: string, isMain: boolean): void {
  const className = isMain ? 'button primary' : 'button';
  const link = make('a', { id, href, className }, text);
  element('ways').append(link);
  if (isMain) link.focus();
}

function explanation(
  { paths }: Subject,
  tried: string[],
  choice: Candidate | undefined,
): [title: string, more: string] {
  if (tried.length > 0) return ['No instance showed it', `These failed: ${tried.join(', ')}.`];
  if (choice) return [`Open it on ${choice.frontend.title}?`, ''];
  if (paths.size === 0) return ['No frontend for this link', 'Only the original site can show this kind of page.'];
  return ['No instance is left', 'None that Nearside knows of works for this link, within your options.'];
}

function show(subject: Subject, tried: string[], choice: Candidate | undefined): void {
  const [title, more] = explanation(subject, tried, choice);
  const isFirstChoice = choice !== undefined && tried.length === 0;
  const original = new URL(subject.original);
  original.hash = ESCAPE_FRAGMENT;
  element('title').textContent = title;
  element('link').textContent = subject.original.href;
  say(more);
  const verb = isFirstChoice ? 'Continue to' : 'Try';
  if (choice) offer('instance', `${verb} ${choice.instance.host}`, choice.address, isFirstChoice);
  offer('original', `Open it on ${subject.site.name}`, original.href, !isFirstChoice);
}

addEventListener('hashchange', () => location.reload());

const settings = await readSettings();
const tried = new URLSearchParams(location.search).getAll('tried');
const subject = subjectOf(location.href, settings);
const choice = subject && pick(subject, settings, tried);
const isFramed = window.top !== window;
const sent: Sent = { link: subject?.link ?? '', tried, address: choice?.address };
if (!isFramed) await chrome.runtime.sendMessage(sent).catch(() => {});

const asksFirst = tried.length >= MOST_TRIED || (settings.hop && !isFramed);
if (choice && !asksFirst) location.replace(choice.address);
else {
  element('main').hidden = false;
  if (subject) show(subject, tried, choice);
}
