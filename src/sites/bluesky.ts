import { title } from '../site-kit/markers.js';
import type { Site } from '../site-kit/site.js';

export const bluesky: Site = {
  name: 'Bluesky',
  home: 'https://bsky.app',
  frontends: [
    {
      name: 'skyview',
      title: 'Skyview',
      source: { url: 'https://github.com/badlogic/skyview', checked: '2024-11' },
      originals: { '/?url=:link': '<:link>' },
      // Skyview has no server side. The visitor's browser asks Bluesky (bsky.ts), so we can check only that it loads.
      check: { identity: title('Skyview'), kinds: [{ name: 'posts', paths: /^\/$/, samples: ['/'] }] },
    },
  ],
  shapes: [
    {
      host: '{{[www.],staging.}bsky.app,main.bsky.dev,{cbsky,bskx,bskye,bskyx,bsyy,fxbsky,vxbsky}.app}',
      path: '/profile/:actor/post/:key',
      to: '/?url=<https://bsky.app/profile/:actor/post/:key>',
    },
  ],
  examples: {
    'https://bsky.app/profile/wren.example.com/post/3kq7?ref_src=embed':
      '/?url=https%3A%2F%2Fbsky.app%2Fprofile%2Fwren.example.com%2Fpost%2F3kq7',
    'https://bsky.app/profile/wren.example.com': null,
    'https://fxbsky.app/profile/wren.example.com/post/3kq7':
      '/?url=https%3A%2F%2Fbsky.app%2Fprofile%2Fwren.example.com%2Fpost%2F3kq7',
    'https://bsky.app/settings': null,
  },
};
