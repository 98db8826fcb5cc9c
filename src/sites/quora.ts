import { canary } from '../site-kit/kinds.js';
import { anyOf, className, emptyElement, linkTo } from '../site-kit/markers.js';
import { nameExcept } from '../site-kit/own-words.js';
import { words } from '../site-kit/pattern.js';
import type { Shape, Site } from '../site-kit/site.js';

const NOT_QUESTIONS = 'log-in reset-password';

const pagesOn = (host: string, search: string): Shape[] => [
  { host, path: '{/,/:question,/{unanswered,topic,profile}/:name}', to: `:path${search}` },
  // Quetre has no page for a single answer (routes/viewRoutes.js), so we open the question that it is under.
  { host, path: '/:question/answer[s]/:author', to: `/:question${search}` },
];

export const quora: Site = {
  name: 'Quora',
  home: 'https://www.quora.com',
  frontends: [
    {
      name: 'quetre',
      title: 'Quetre',
      source: { url: 'https://github.com/zyachel/quetre', checked: '2025-11-06' },
      formerHosts: words(`que.wilbvr.me questions.whateveritworks.org quetre.canine.tools quetre.drgns.space
        quetre.esmailelbob.xyz quetre.fascinated.cc quetre.franklyflawless.org quetre.frontendfriendly.xyz
        quetre.marcopisco.com quetre.nadeko.net quetre.privacydev.net quetre.projectsegfau.lt quetre.pufe.org
        quora.nerdvpn.de quora.vern.cc`),
      originals: { '/:rest?lang=:lang': 'https://:lang.quora.com/:rest' },
      check: {
        testUrls: ['/How-does-the-Z-boson-decay'],
        identity: linkTo('github.com/zyachel/quetre'),
        kinds: [
          {
            name: 'questions',
            paths: /^\/[^/]+-[^/]+$/,
            samples: words(`/Why-is-Quora-called-Quora-4 /Are-Nubians-nilotes
              /What-is-the-equivalent-weight-of-hydrocloric-acid`),
            // Each request renews a question's hour in Quetre's cache (utils/getOrSetCache.js). If there were only one
            // sample, two gateways could keep it there for ever.
            cached: true,
            seldom: canary('/No-such-question-{nonce}'),
            content: className('answer__text'),
          },
        ],
        failure: anyOf(className('error__code'), emptyElement('class="answers-box__list"')),
      },
    },
  ],
  // A question has a hyphen between words, or escapes if its script has no spaces. Quora's own pages have neither.
  parts: { lang: /[a-z]{2}/, question: nameExcept(NOT_QUESTIONS, /[^/?#%-]*[%-][^/?#]*/) },
  // Subdomains of more than two letters are Spaces, which Quetre cannot show (routes/viewRoutes.js).
  shapes: [...pagesOn('[www.]quora.com', ''), ...pagesOn(':lang.quora.com', '?lang=:lang')],
  examples: {
    'https://www.quora.com/How-do-tides-work?share=1': '/How-do-tides-work',
    'https://es.quora.com/Por-qu%C3%A9-llueve': '/Por-qu%C3%A9-llueve?lang=es',
    'https://www.quora.com/How-do-tides-work/answer/Ann-1': '/How-do-tides-work',
    'https://www.quora.com/topic/Tides': '/topic/Tides',
    'https://www.quora.com/search?q=tides': null,
    'https://tidewatchers.quora.com/High-water': null,
  },
};
