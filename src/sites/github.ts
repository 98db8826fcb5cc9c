import { media } from '../site-kit/kinds.js';
import { linkTo } from '../site-kit/markers.js';
import { nameExcept } from '../site-kit/own-words.js';
import type { Site } from '../site-kit/site.js';

const NOT_USERS = `about admin advisories apps blog bounty business careers case-studies categories changelog chat cla
  codespaces collections contact copilot customer-stories customers dashboard dashboard-feed developer discover
  discussions edu education enterprise enterprises events explore features gist gists git-guides github-copilot help
  home hovercards identity inbox integrations issues join languages legal logos marketplace mcp mobile models new
  newsletter nonprofit open-source organizations orgs partners plans popular premium-support press pricing pulls
  readme redeem repos repositories resources roadmap search security services shop showcases site site-map sitemap
  solutions spark sponsors stars status styleguide sudo support suspended team teams topics training trending
  user-attachments users watching why-github works-with`;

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
  parts: { user: nameExcept(NOT_USERS, /[\w-]+/), id: /[\da-f]+/ },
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
  },
};
