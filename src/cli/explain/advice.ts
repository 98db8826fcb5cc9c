// Advice on what a host can do about the results of a probe. These functions are pure.
import type { Answer } from '../../health/probe/answer.js';
import { PARKED } from '../../health/probe/bad-signs.js';
import { FAILURE_MARKERS } from '../../health/probe/judge.js';
import type { Target } from '../../health/probe/target.js';
import type { Transcript } from '../../health/probe/transcript.js';
import { decidesStatus } from '../../health/probe/trials.js';
import { isUsable } from '../../health/state/verdict.js';
import { isSuccess } from '../../net/client.js';

export interface Advice {
  text: string;
  /** What to add to the service's entry in a services file, if that would help. */
  entry?: object;
}

const addMarker = (name: string): object => ({ markers: { [name]: 'TEXT' } });
const excluding = ({ instance }: Target): object => ({ exclude: [instance.url] });

const missingFrom = (markers: Answer['markers']): string[] =>
  Object.keys(markers).filter((name) => !markers[name] && !FAILURE_MARKERS.includes(name));

const WALL_ADVICE: Advice = {
  text: 'If the browser gets a bot check that Nearside does not know, add a piece of text from that page as a wall marker:',
  entry: addMarker('wall'),
};

function forUnrecognised({ markers, path, trial }: Answer, target: Target): Advice[] {
  const missing = missingFrom(markers);
  const open = `Open ${trial.base}${path} in a browser, and view its source.`;
  if (missing.includes('search_string'))
    return [{ text: `${open} If the page works, correct or remove search_string in the services file.` }];
  const where = (name: string) =>
    name === 'identity' ? 'on every page of this frontend' : `only on ${name} that show real content`;
  const wanted = missing.map((name) => `for ${name}, text that is ${where(name)}`).join('; ');
  const mend = {
    text: `${open} If it shows real content, the frontend has changed and our markers are out of date. Add your own (${wanted}):`,
    entry: { markers: Object.fromEntries(missing.map((name) => [name, 'TEXT'])) },
  };
  if (markers.identity)
    return [
      mend,
      {
        text: "If it is the frontend's error page, add a piece of text from it as a failure marker:",
        entry: addMarker('failure'),
      },
    ];
  return [
    mend,
    WALL_ADVICE,
    { text: 'If it is some other site, the domain has changed hands. Exclude it:', entry: excluding(target) },
  ];
}

function forSilence({ failure }: Answer): Advice {
  const slow = failure === 'timeout' ? ' If it is only slow, raise NEARSIDE_PROBE_TIMEOUT.' : '';
  return {
    text: `No answer came. If the address opens from another network, check this machine's DNS and firewall, and NEARSIDE_PROXY if it needs one.${slow}`,
  };
}

/** Advice on a page or gate that did not pass. */
function forAnswer(answer: Answer, target: Target): Advice[] {
  const { status, cause, reason, markers, httpStatus, retryAt, trial, path } = answer;
  const site = target.frontend?.site.name ?? 'the original site';
  if (cause === 'silent') return [forSilence(answer)];
  if (httpStatus === undefined) return [{ text: `No answer could be read: ${reason}.` }];
  if (retryAt)
    return [{ text: 'The instance asked us to wait. A gateway does, and you should too before you try again.' }];
  if (status === 'guarded') return [];
  if (cause === 'blocked')
    return [
      {
        text: `The instance runs, but gets no ${trial.name} from ${site}. Only its operator can mend that. Add other instances if you have too few.`,
      },
    ];
  if (cause === 'foreign') {
    const text = reason === PARKED ? 'The domain is parked.' : 'If the instance has moved, list its new address.';
    return [
      {
        text: `${text} This address gets no visitors, and you can exclude it to stop checking it:`,
        entry: excluding(target),
      },
    ];
  }
  if (isSuccess({ status: httpStatus }) && missingFrom(markers).length > 0) return forUnrecognised(answer, target);
  if (status === 'unverified')
    return [{ text: 'Its API has to be checked too. Give both addresses, as PAGE|API, in quotes.' }];
  const open = `Open ${trial.base}${path} in a browser.`;
  if (!markers.identity && [401, 403, 429, 503].includes(httpStatus))
    return [
      {
        text: `${open} If the page works there, the instance turns this machine or Nearside away, and only its operator can change that.`,
      },
      WALL_ADVICE,
    ];
  return [
    { text: `${open} If it fails there too, the verdict is right, and only the instance's operator can mend it.` },
  ];
}

function forVerdict({ verdict, exchanges }: Transcript, target: Target): Advice[] {
  const { status, cause, vouched } = verdict;
  if (cause === 'opted-out')
    return [{ text: 'Its operator has opted out in robots.txt. It gets neither checks nor visitors.' }];
  if (!exchanges.some(({ answer }) => answer))
    return [{ text: "No page could be asked for, because of the instance's answer for robots.txt." }];
  if (status === 'guarded') {
    const share = vouched
      ? 'Another answer shows that it runs, so it gets visitors.'
      : 'It gets visitors only when no instance is known to work.';
    return [
      {
        text: `Bot protection hides its pages from us. ${share} Its operator can let checks through, as any gateway's /probes page explains.`,
      },
    ];
  }
  const hasPath = new URL(target.instance.url).pathname !== '/';
  const isLost = hasPath && !isUsable(verdict) && exchanges.some(({ answer }) => answer?.httpStatus === 404);
  return isLost
    ? [{ text: "The address has a path. Give the instance's base address, and not a link to one of its pages." }]
    : [];
}

export function adviceOn(transcript: Transcript, target: Target): Advice[] {
  const answers = transcript.exchanges.flatMap(({ answer }) => (answer && decidesStatus(answer.trial) ? answer : []));
  const passed = new Set(answers.filter(isUsable).map(({ trial }) => trial.name));
  // An `unverified` stand-in needs no advice, because the real page is then asked for as well.
  const troubles = answers.filter(
    ({ trial, status }) => !passed.has(trial.name) && !(trial.role === 'stand-in' && status === 'unverified'),
  );
  const all = [...forVerdict(transcript, target), ...troubles.flatMap((answer) => forAnswer(answer, target))];
  // Two pages that fail in the same way get the same advice apart from the address, so it is given only once.
  const gistOf = ({ text, entry }: Advice) => (entry ? JSON.stringify(entry) : text.replace(/^Open \S+/, ''));
  const distinct = all.filter(
    (advice, position) => all.findIndex((other) => gistOf(other) === gistOf(advice)) === position,
  );
  if (distinct.length > 0) return distinct;
  return [
    {
      text:
        transcript.verdict.status === 'up'
          ? 'Nothing. The instance works.'
          : 'Its own status page shows that it is broken, which only its operator can mend.',
    },
  ];
}
