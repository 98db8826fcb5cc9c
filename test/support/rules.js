import fc from 'fast-check';
import { frontends, sites } from '../../src/links/sites.js';
import { translate } from '../../src/links/translate.js';
import { compileHost, compilePath } from '../../src/site-kit/matcher.js';
import { parseQuery } from '../../src/site-kit/query.js';
import { OWN_PAGES } from './own-pages.js';

export const CURRENT = frontends.filter(({ successor }) => !successor).map(({ name }) => name);

/** Every site's example links and own pages, as a browser would request them. */
export const BROWSED_LINKS = [...sites.flatMap(({ examples }) => Object.keys(examples)), ...OWN_PAGES].map((example) =>
  new URL(example).href.replace('.com//', '.com/'),
);

const ENDINGS = ['', '/', '/edit', '/a/b/c', '.json', '?x=1', '#top', '.evil.test/'];

/** Links near `links`: cut short, given another ending, and with one of `labels` before their host. */
export const alteredLinks = (links, labels = ['']) =>
  fc
    .tuple(fc.constantFrom(...links), fc.nat(12), fc.constantFrom(...ENDINGS), fc.constantFrom(...labels))
    .map(([link, cut, ending, label]) =>
      URL.parse(link.slice(0, link.length - cut).replace('//', `//${label}`) + ending),
    )
    // The gateway reads a doubled final slash as one. Rules read the second as a name, so such links are left out here.
    .filter((link) => link && !link.pathname.endsWith('//'));

const MATCHERS = new Map(
  sites.flatMap(({ shapes, parts = {} }) =>
    shapes.map((shape) => [shape, [compileHost(shape.host, parts), compilePath(shape.path, parts)]]),
  ),
);

/** What kind of link it is, among those that rules treat apart. */
export function kindOf(address) {
  const link = new URL(address);
  const { site, link: inside } = translate(link);
  if (inside.href !== address) return 'wrapper';
  const query = parseQuery(link.search.slice(1));
  const shape = site?.shapes.find((candidate) => {
    const [matchHost, matchPath] = MATCHERS.get(candidate);
    const inHost = matchHost(link.hostname);
    return inHost && matchPath(inHost, link.pathname, query);
  });
  if (!shape) return 'other domain';
  const asksForSomething = /[?&](?:q|text|search|curid|title|video|channel)=/.test(link.search);
  const isFront = /^\/(?:[a-z]{2}(?:-\w+)?\/?)?$/.test(link.pathname) && !asksForSomething;
  return isFront && shape.kind !== 'home' ? 'front page' : (shape.kind ?? 'page');
}

/** Where a gateway that lists `types`, each with one invented instance, may send the link. */
export function destinationsOf(link, types) {
  const { paths } = translate(new URL(link));
  return types.filter((type) => paths.has(type)).map((type) => `https://${type}0.test${paths.get(type)}`);
}
