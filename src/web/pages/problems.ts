import type { OutgoingHttpHeaders } from 'node:http';
import { counted, printable, quoted } from '../../common/text.js';
import type { Refusal } from '../../routing/refusal.js';
import { decodeOnce } from '../../site-kit/query.js';
import { slugOf } from '../../site-kit/rules.js';
import { editableLink, originalLink } from './shown-links.js';

/** An error that a visitor is shown in place of what they asked for. */
export interface Problem {
  status: number;
  /** A code for programs, which stays the same between releases. */
  error: string;
  title: string;
  detail: string;
  /** What the visitor asked for, so that they can see and correct it. */
  typed?: string;
  original?: { href: string; host: string };
  /** The same content on a fallback that is known to be down. */
  anyway?: { href: string; host: string };
  /** The same content on instances that we no longer recognise. */
  unconfirmed?: { href: string; host: string }[];
  /** The route that was probably meant, without its leading slash. */
  suggestion?: string;
  /** The site whose status page says more. */
  section?: string;
  /** The page reloads after `seconds`. `href` is its own relative address, without the fragment. */
  retry?: { seconds: number; href: string };
  /** Hosts that the visitor prefers, but that this gateway does not list. */
  unlisted?: string[];
  /** Changing the preferences may help. */
  preferences?: boolean;
  headers?: OutgoingHttpHeaders;
}

type Of<Kind extends Refusal['refusal']> = Extract<Refusal, { refusal: Kind }>;

function unknownName({ refusal, text, suggestion }: Of<'unknown-name'>): Problem {
  const typed = printable(decodeOnce(text), text.length);
  // For a route we quote only the first word, which is the unknown one. Other text is quoted whole.
  const isRoute = /^[\w-]+[/?]/.test(typed);
  const unknown = isRoute ? typed.replace(/[/?].*/s, '') : typed;
  const detail = typed
    ? `${quoted(unknown)} is neither a service here nor a link.`
    : 'Give a link, or a service and a path.';
  return {
    status: 404,
    error: refusal,
    title: 'No such service',
    detail,
    suggestion,
    typed: isRoute ? editableLink(text) : typed,
  };
}

function unsupportedLink({ refusal, link, site, showable }: Of<'unsupported-link'>): Problem {
  let detail = `${printable(link.host)} is not a site that this gateway knows a frontend for.`;
  if (site && showable) detail = `This gateway lists no frontend that can show this ${site.name} link.`;
  else if (site) detail = `No frontend for ${site.name} can show this kind of page.`;
  const typed = editableLink(originalLink(link, false).href);
  return {
    status: 404,
    error: refusal,
    title: 'No frontend for this link',
    detail,
    typed,
    original: originalLink(link, showable),
  };
}

const linkTo = (href: string) => ({ href, host: new URL(href).host });

function unavailable(
  { refusal, service, site, link, byPreference, unlisted, unconfirmed, anyway }: Of<'unavailable'>,
  text: string,
): Problem {
  const subject = site?.name ?? service;
  return {
    status: 503,
    error: refusal,
    title: byPreference ? 'Your preferences leave no instance' : 'No instance works right now',
    detail: byPreference
      ? `There are instances for ${subject}, but your preferences rule out all of them.`
      : `The last checks found no instance for ${subject} that can show this page. The checks are repeated every few minutes.`,
    typed: editableLink(text),
    original: link && originalLink(link, true),
    anyway: anyway === undefined ? undefined : linkTo(anyway),
    unconfirmed: unconfirmed.map(linkTo),
    section: site ? slugOf(site) : service,
    preferences: byPreference,
    unlisted,
    headers: { 'retry-after': '300' },
  };
}

/** The error to show for a refusal. `text` is what was asked for, as `service/path` or a link. */
export function problemOf(refusal: Refusal, text: string): Problem {
  const error = refusal.refusal;
  switch (refusal.refusal) {
    case 'unknown-name':
      return unknownName(refusal);
    case 'unsupported-link':
      return unsupportedLink(refusal);
    case 'unavailable':
      return unavailable(refusal, text);
    case 'not-listed': {
      const detail = `This gateway does not list ${refusal.frontend.title}, nor another frontend that can show this page.`;
      const original = refusal.link && originalLink(refusal.link, true);
      return { status: 404, error, title: 'Not on this gateway', detail, typed: editableLink(text), original };
    }
    case 'account-path': {
      const detail = `An account on ${refusal.frontend.title} exists on one instance only. Passing this request on would hand your token to a stranger, so send it straight to your own instance.`;
      return { status: 403, error, title: 'This belongs to one instance', detail };
    }
    case 'bad-preferences': {
      const detail = `The preferences in this address cannot be read: ${refusal.problem}.`;
      return { status: 400, error, title: 'Preferences not understood', detail, preferences: true };
    }
  }
}

export const tooManyRequests = (waitSeconds: number): Problem => ({
  status: 429,
  error: 'rate-limited',
  title: 'Too many requests',
  detail: `Your address has sent more requests than this gateway allows. Try again in ${counted(waitSeconds, 'second')}.`,
  headers: { 'retry-after': String(waitSeconds), 'access-control-expose-headers': 'Retry-After' },
});

export const badRequest = (detail: string, status = 400): Problem => ({
  status,
  error: 'bad-request',
  title: 'Request not accepted',
  detail,
});

export const INTERNAL: Problem = {
  status: 500,
  error: 'internal',
  title: 'Something broke',
  detail: 'The fault is ours, and has been logged.',
};
