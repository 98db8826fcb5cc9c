import { media } from '../site-kit/kinds.js';
import { linkTo } from '../site-kit/markers.js';
import { segmentExcept } from '../site-kit/pattern.js';
import type { Site } from '../site-kit/site.js';

/**
 * GitHub's own pages. The common words of own-words.ts are not added, since some, such as `share`, are real accounts.
 */
const NOT_USERS = `about account admin advisories apps auth billing blog bounty business careers case-studies
  categories changelog chat cla codespaces collections contact copilot customer-stories customers dashboard
  dashboard-feed developer discover discussions edu education enterprise enterprises events explore features gist
  gists git-guides github-copilot help home hovercards identity inbox issues join languages legal login logos logout
  marketplace mcp mobile models new newsletter nonprofit notifications oauth open-source organizations orgs partners
  payments plans popular premium-support press pricing privacy pulls readme redeem repos repositories
  resources roadmap search security services session sessions settings shop showcases signin signup site site-map
  sitemap solutions spark sponsors stars status styleguide subscriptions sudo support suspended team teams terms
  topics tos training trending user-attachments users watching why-github works-with`;

export const github: Site = {
  name: 'GitHub',
  home: 'https://github.com',
  optIn: true,
  frontends: [
    {
      name: 'gothub',
      title: 'GotHub',
      source: { url: 'https://codeberg.org/gothub/gothub' },
      originals: {
        '/gist/:rest': 'https://gist.github.com/:rest',
        '/raw/:rest': 'https://raw.githubusercontent.com/:rest',
      },
      check: {
        identity: linkTo('codeberg.org/gothub/gothub'),
        kinds: [
          media(/^\/raw\//),
          { name: 'repositories', paths: /^\/[^/]+\/./, samples: ['/torvalds/linux', '/git/git'] },
        ],
      },
    },
  ],
  parts: { user: segmentExcept(NOT_USERS, /[\w-]+/), id: /[\da-f]+/ },
  shapes: [
    {
      host: '[www.]github.com',
      path: '/:user/:repository/{blob/:rest?raw={true,1},raw/:rest}',
      to: '/raw/:user/:repository/:rest',
      kind: 'media',
    },
    { host: '[www.]github.com', path: '{/,/:user[/:repository[/{tree,blob}/:rest]]}' },
    { host: 'gist.github.com', path: '/:owner/:id', to: '/gist/:owner/:id' },
    { host: 'raw.{githubusercontent,github}.com', path: '/:rest', to: '/raw/:rest', kind: 'media' },
  ],
  wrappers: [{ host: '[www.]github.com', path: '/login?return_to=:link', personal: true }],
  examples: {
    'https://github.com/ann?tab=repositories': '/ann',
    'https://github.com/ann/rules/blob/main/medium.com.txt': '/ann/rules/blob/main/medium.com.txt',
    'https://gist.github.com/ann/dbd7268b': '/gist/ann/dbd7268b',
    'https://raw.githubusercontent.com/ann/rules/main/a.txt': '/raw/ann/rules/main/a.txt',
    'https://github.com/ann/rules/blob/main/a.png?raw=true': '/raw/ann/rules/main/a.png',
    'https://github.com/ann/rules/raw/main/a.png': '/raw/ann/rules/main/a.png',
    'https://github.com/blog/1270-easier-builds': null,
    'https://github.com/login/oauth/authorize?state=1': null,
    'https://github.com/ann/rules/issues/1': null,
    'https://github.com/settings/profile': null,
    'https://docs.github.com/en': null,
    'https://github.com/login?return_to=%2Fann%2Fkiln': '/ann/kiln',
    'https://github.com/share/otterdb': '/share/otterdb',
    'https://github.com/integrations/kiln': '/integrations/kiln',
  },
};
