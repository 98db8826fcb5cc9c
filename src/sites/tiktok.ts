import { meta } from './kit/markers.js';
import type { Site } from './kit/site.js';

const WEB = '{[www.],m.}tiktok.com';

export const tiktok: Site = {
  name: 'TikTok',
  home: 'https://www.tiktok.com',
  frontends: [
    {
      name: 'proxitok',
      title: 'ProxiTok',
      check: { path: '/@tiktok', identity: meta('og:site_name', 'ProxiTok'), failure: />\s{0,200}HTTP Code:/ },
    },
  ],
  shapes: [
    { host: WEB, path: '{/,/@:user[/video/:number],/{t,tag,music}/:name}' },
    { host: '{vm,vt}.tiktok.com', path: '/:code', to: '/t/:code' },
  ],
  examples: {
    'https://www.tiktok.com/@moss.maps/video/7428?_r=1&_t=ZN': '/@moss.maps/video/7428',
    'https://www.tiktok.com/tag/sourdough': '/tag/sourdough',
    'https://vm.tiktok.com/ZTZGt/': '/t/ZTZGt',
    'https://www.tiktok.com/login': null,
  },
};
