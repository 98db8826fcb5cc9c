import { attribute, className, emptyElement, linked } from '../site-kit/markers.js';
import { words } from '../site-kit/pattern.js';
import type { Site } from '../site-kit/site.js';

const WEB = '[www.]{odysee.com,lbry.tv}';

export const odysee: Site = {
  name: 'Odysee',
  home: 'https://odysee.com',
  frontends: [
    {
      name: 'librarian',
      title: 'Librarian',
      source: { url: 'https://codeberg.org/librarian/librarian' },
      formerHosts: words('lbry.bcow.xyz librarian.pussthecat.org'),
      check: {
        identity: attribute('title', 'Librarian'),
        kinds: [
          {
            name: 'listings',
            paths: /^\/$/,
            samples: ['/'],
            content: className('thumbnailWrapper'),
            withoutIdentity: true,
          },
          {
            name: 'videos',
            paths: /^\/@[^/]+\/(?!rss$)./,
            link: linked(/\/@[\w%:-]+\/[\w%:-]+/),
            samples: ['/@BrodieRobertson:5/apple-is-tracking-everything-you-do-on:e'],
            content: className('videoDesc__claimId'),
            withoutIdentity: true,
          },
        ],
        failure: emptyElement('class="claimsGrid"'),
      },
    },
  ],
  shapes: [
    { host: WEB, path: '{/,/@:channel[/:title],/$/rss/@:channel}' },
    { host: WEB, path: '/%40:rest', to: '/@:rest' },
  ],
  examples: {
    'https://odysee.com/@Barn:4/tube-radio:9?r=jj43': '/@Barn:4/tube-radio:9',
    'https://odysee.com/%40Barn:4': '/@Barn:4',
    'https://lbry.tv/@Barn:4': '/@Barn:4',
    'https://odysee.com/$/rss/@Barn:4': '/$/rss/@Barn:4',
    'https://odysee.com/$/settings': null,
  },
};
