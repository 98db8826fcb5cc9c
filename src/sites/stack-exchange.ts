import { sparingQuota } from '../site-kit/kinds.js';
import { anyOf, asset, className, emptyElement, PLAIN_VERSION } from '../site-kit/markers.js';
import { labelExcept, words } from '../site-kit/pattern.js';
import type { Shape, Site } from '../site-kit/site.js';

const OWN_DOMAINS = ['superuser.com', 'askubuntu.com', 'serverfault.com', 'stackapps.com', 'mathoverflow.net'];

/**
 * The shapes for one site. Each site numbers its questions separately, so the wrong prefix would open another question.
 */
const postsOn = (host: string, prefix: string): Shape[] => [
  // `answertab` is dropped. An instance that uses Stack Exchange's API answers 500 to most values of its own `sort_by`
  // (src/routes/question.go, src/scraper/api.go).
  { host, path: '/questions/:number[/:slug[/:answer]]', to: `${prefix}:path` },
  // The last number of a share link identifies the person who shared it, and so is dropped.
  { host, path: '/q/:number[/:sharer]', to: `${prefix}/questions/:number` },
  // These short links bypass the API, so they can fail on an instance although our check of a question passes.
  { host, path: '/a/:number[/:sharer]', to: `${prefix}/a/:number` },
];

export const stackExchange: Site = {
  name: 'Stack Exchange',
  home: 'https://stackoverflow.com',
  frontends: [
    {
      name: 'anonymousoverflow',
      title: 'AnonymousOverflow',
      source: { url: 'https://github.com/httpjamesm/AnonymousOverflow', checked: '2026-08-18' },
      formerHosts: words(`anonymousoverflow.privacyfucking.rocks ao.bunk.lol ao.ngn.tf ao.rootdo.com code.xbdm.fun
        o.iii.st overflow.datura.network overflow.freedit.eu`),
      originals: {
        '/exchange/:site/:rest': 'https://:site.stackexchange.com/:rest',
        '/exchange/:domain/:rest': 'https://:domain/:rest',
      },
      check: {
        identity: asset('/static/codecircles.'),
        kinds: [
          {
            name: 'questions',
            paths: /\/questions\//,
            samples: [
              '/questions/6591213/how-do-i-rename-a-local-git-branch',
              '/questions/16330404/how-to-remove-remote-origin-from-a-git-repository',
            ],
            // Without a key, Stack Exchange's API allows 300 calls a day, and a question takes four
            // (src/scraper/api.go).
            seldom: sparingQuota('/'),
            content: asset('/static/question.css'),
            empty: anyOf(/<h1>\s{0,200}<\/h1>/, emptyElement('class="card-body"')),
          },
          { name: 'version', paths: /^\/version$/, content: PLAIN_VERSION, withoutIdentity: true, local: true },
        ],
        failure: className('error'),
        limiter: 429,
        status: { path: '/healthz', pingsOriginal: true },
        version: { path: '/version', pattern: PLAIN_VERSION },
      },
    },
  ],
  parts: { site: labelExcept('www api chat data blog area51'), answer: /\d+/ },
  // AnonymousOverflow cuts a prefix at its first dot (src/routes/question.go), so it cannot show ru.stackoverflow.com
  // or a site's meta.
  shapes: [
    ...postsOn('[www.]stackoverflow.com', ''),
    ...postsOn(':site.stackexchange.com', '/exchange/:site'),
    ...OWN_DOMAINS.flatMap((domain) => postsOn(`[www.]${domain}`, `/exchange/${domain}`)),
    { host: '[www.]stackoverflow.com', path: '/' },
  ],
  examples: {
    'https://stackoverflow.com/': '/',
    'https://stackoverflow.com/questions/406/merge-lists/407?noredirect=1': '/questions/406/merge-lists/407',
    'https://stackoverflow.com/q/406/3784': '/questions/406',
    'https://security.stackexchange.com/a/234/3213': '/exchange/security/a/234',
    'https://askubuntu.com/questions/469/wifi': '/exchange/askubuntu.com/questions/469/wifi',
    'https://mathoverflow.net/q/12': '/exchange/mathoverflow.net/questions/12',
    'https://stackoverflow.com/questions/406/merge-lists?answertab=modifieddesc': '/questions/406/merge-lists',
    'https://stackoverflow.com/questions/tagged/git': null,
    'https://ru.stackoverflow.com/questions/406': null,
    'https://unix.meta.stackexchange.com/questions/406': null,
  },
};
