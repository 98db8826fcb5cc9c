import type { Instance, Service } from '../../catalog/catalog.js';
import { digest } from '../../common/digest.js';
import { quoted } from '../../common/text.js';
import type { KnownFrontend } from '../../links/translate.js';
import type { Check, Report } from '../../site-kit/check.js';
import { withHostMarkers } from '../../site-kit/host-markers.js';
import { type Kind, kindAt } from '../../site-kit/kinds.js';
import { escapeRegExp } from '../../site-kit/pattern.js';

/** An instance and the way to check it. An address listed under two names for the same frontend is one target. */
export interface Target {
  /** The id of the target's verdict in the store. */
  id: string;
  instance: Instance;
  frontend?: KnownFrontend;
  /** The frontend's check, with any markers that the gateway's host has added. */
  check: Partial<Check>;
  /** A digest of the host's markers, which shows when they have changed. */
  markersId?: string;
  searchString?: RegExp;
  /** The path of the shell, for a frontend whose pages are empty until the browser fills them from an API. */
  shell?: string;
  /** The address that serves the samples, the status page and the version: the API if there is a shell. */
  appUrl: string;
  /** The kinds of page that show whether the instance works. */
  kinds: Sampled[];
  /** The frontend's own report on one of those kinds, if it has one. */
  report?: Report;
}

export type Sampled = Kind & { samples: readonly string[] };

const QUERY = 'current+weather';
const SEARCH = /\?|<%|search|^\/?(?:web|api|images|videos|news|music)\b/i;

function pathOf(template: string): string {
  const path = template.replace(/<%=\s*query\s*%>/g, QUERY);
  // The host may have pasted a whole address as `test_url`.
  const whole = /^https?:\/\//i.test(path) ? path : `http://host/${path.replace(/^\//, '')}`;
  const { pathname, search } = URL.parse(whole) ?? new URL('http://host');
  return pathname + search;
}

const sampledByCheck = new WeakMap<Partial<Check>, Sampled[]>();

/** The kinds of a check that have samples to ask for. The result is cached, so that all instances share it. */
export function sampledKinds(check: Partial<Check>): Sampled[] {
  const withSamples = (kind: Kind) =>
    kind.samples || kind.link ? { ...kind, samples: kind.samples?.map(pathOf) ?? [] } : [];
  const sampled = sampledByCheck.get(check) ?? check.kinds?.flatMap(withSamples) ?? [];
  sampledByCheck.set(check, sampled);
  return sampled;
}

const forPeople = (check: Partial<Check>): Sampled[] => sampledKinds(check).filter(({ forPrograms }) => !forPrograms);

/** The values of `test_url` that mean "use the site file's whole check". The first is the one in our services files. */
export const usualPages = (check: Partial<Check>): string[] =>
  check.testUrls?.map(pathOf) ?? [check.shell?.path ?? forPeople(check)[0]?.samples[0] ?? '/'];

/** The host's own `test_url` and `search_string`. A `test_url` that only repeats our usual page does not count. */
function ownTestOf({ testUrl, searchString }: Service, check: Partial<Check>) {
  const [page = '', api = ''] = testUrl?.split('|').map((part) => part.trim()) ?? [];
  if (check.neverSearch && SEARCH.test(page)) return {};
  // A search_string was written for the `test_url` beside it, so even our usual page is then probed as it stands.
  const isOwn = page !== '' && (searchString !== undefined || !usualPages(check).includes(pathOf(page)));
  const isUsualApi = check.shell !== undefined && pathOf(api) === forPeople(check)[0]?.samples[0];
  const isOwnApi = api !== '' && !isUsualApi;
  return { page: isOwn ? pathOf(page) : undefined, api: isOwnApi ? pathOf(api) : undefined, text: searchString };
}

/** A warning for each service whose `test_url` replaces our check with a page that cannot show whether it works. */
export function weakTestWarnings(services: Service[]): string[] {
  return services.flatMap((service) => {
    const { type, frontend } = service;
    if (!frontend || frontend.check.neverSearch) return [];
    const { check, title } = frontend;
    const own = ownTestOf(service, check);
    const path = check.shell ? own.api : own.page;
    const kind = path && kindAt(check.kinds, path);
    if (!path || (kind && !kind.local && kind.name !== 'media')) return [];
    return (
      `${type}: test_url ${quoted(path)} replaces Nearside's own check, but is not a page on which we can recognise ` +
      `content. An instance of ${title} that cannot reach ${frontend.site.name} may count as up. ` +
      'Remove test_url to get the full check.'
    );
  });
}

const onlyPage = (path: string, bodies?: object[]): Sampled => ({ name: 'pages', paths: /^/, samples: [path], bodies });

/** The host's own `test_url` costs the instance as much as any page of its kind, so it is asked for just as seldom. */
const ownPage = (path: string, { kinds = [] }: Partial<Check>): Sampled => ({
  ...onlyPage(path),
  seldom: kindAt(kinds, path)?.seldom,
});

function kindOnApi(check: Partial<Check>, ownPath: string | undefined): Sampled {
  const usual = check.shell && forPeople(check)[0];
  return usual && !ownPath ? usual : onlyPage(ownPath ?? '/', usual?.bodies);
}

function checkOf({ frontend, markers }: Service): Pick<Target, 'check' | 'markersId'> {
  const check = frontend?.check ?? {};
  return markers ? { check: withHostMarkers(check, markers), markersId: digest(markers) } : { check };
}

function targetOf(
  service: Service,
  instance: Instance,
  { check, markersId }: ReturnType<typeof checkOf>,
): Target & { page: string } {
  const { type, frontend } = service;
  const own = ownTestOf(service, check);
  const page = own.page ?? usualPages(check)[0] ?? '/';
  const isOwnTest = own.page !== undefined || own.text !== undefined;
  const apiUrl = check.shell?.api === 'own' ? instance.url : instance.api;
  const onApi = apiUrl && kindOnApi(check, own.api);
  const onPages = isOwnTest || check.shell || !frontend ? [ownPage(page, check)] : forPeople(check);
  const requests = onApi ? { shell: page, appUrl: apiUrl, kinds: [onApi] } : { appUrl: instance.url, kinds: onPages };
  // Gateways that check an address differently must not share its verdict, so a custom test is part of the id. Our own
  // default is left out, so that changing it in a release does not lose the instance's history.
  const api = onApi && {
    url: apiUrl,
    paths: onApi.cached ? onApi.samples.slice(0, 1) : onApi.samples,
    body: onApi.bodies?.[0],
  };
  const suffix = isOwnTest || instance.api ? ` ${digest([page, own.text, api])}` : '';
  const id = `${frontend?.name ?? type} ${instance.url}${suffix}`;
  const searchString = own.text ? new RegExp(escapeRegExp(own.text)) : undefined;
  const report = requests.kinds.some(({ name }) => name === check.report?.kind) ? check.report : undefined;
  return { id, instance, frontend, check, markersId, searchString, page, report, ...requests };
}

/** Orders services so that an address which several of them list is probed as a current frontend if possible. */
function precedence({ frontend }: Service): number {
  if (!frontend) return 2;
  return frontend.successor ? 1 : 0;
}

export function targetsOf(services: Service[]): Map<Instance, Target> {
  const targets = new Map<Instance, Target>();
  const shared = new Map<string, Target>();
  for (const service of services.toSorted((a, b) => precedence(a) - precedence(b))) {
    const { frontend } = service;
    const check = checkOf(service);
    for (const instance of new Set([...service.instances, ...(service.fallback ? [service.fallback] : [])])) {
      const own = targetOf(service, instance, check);
      const byRequest = `${instance.url}${own.page} ${service.searchString}`;
      const key = frontend ? `${frontend.successor ?? frontend.name} ${instance.url}` : byRequest;
      const target = shared.get(key) ?? own;
      shared.set(key, target);
      if (!shared.has(byRequest)) shared.set(byRequest, target);
      targets.set(instance, target);
    }
  }
  return targets;
}
