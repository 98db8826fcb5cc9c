import { jsonString, title } from '../site-kit/markers.js';
import { nameExcept } from '../site-kit/own-words.js';
import { renamed } from '../site-kit/parameters.js';
import { words } from '../site-kit/pattern.js';
import type { Site } from '../site-kit/site.js';

const WEB = '{[www.],m.,go.}twitch.tv';
const NOT_CHANNELS = `about annual_recap bits broadcast clip collections communities creatorcamp dashboard directory
  downloads drops email_unsubscribe embed following friends gift help inbox inventory jobs legal manager moderator p
  partners passport popout prime privacy_choices products recaps redeem report search security store subs team teams
  turbo u user videos wallet`;

/** SafeTwitch reads hours, minutes and seconds by position, so all three must be present. */
const TIME = renamed('t', 't', (time) => {
  const found = /^(?:(\d+)h)?(?:(\d+)m)?(?:(\d+)s?)?$/.exec(time);
  return found ? `${found[1] ?? 0}h${found[2] ?? 0}m${found[3] ?? 0}s` : undefined;
});

export const twitch: Site = {
  name: 'Twitch',
  home: 'https://www.twitch.tv',
  frontends: [
    {
      name: 'safetwitch',
      title: 'SafeTwitch',
      source: { url: 'https://codeberg.org/safetwitch/safetwitch', checked: '2025-01-28', copy: true },
      formerHosts: words('safetwitch.canine.tools safetwitch.drgns.space twitch.blitzw.in'),
      originals: { '/clip/:slug': 'https://clips.twitch.tv/:slug' },
      check: {
        identity: title('SafeTwitch'),
        shell: { path: '/', api: 'separate' },
        kinds: [
          {
            name: 'categories',
            paths: /^\/api\/discover/,
            samples: ['/api/discover'],
            content: jsonString('name'),
            withoutIdentity: true,
          },
        ],
        failure: /"data":\s{0,9}(?:null|\[\s{0,9}\])/,
      },
    },
  ],
  parts: { channel: nameExcept(NOT_CHANNELS, /\w+/) },
  shapes: [
    {
      host: WEB,
      path: '/{{videos,:channel/{v,video}}/,:channel/schedule?vodID=}:number',
      keep: [TIME],
      to: '/videos/:number',
    },
    { host: WEB, path: '{/,/:channel[/clip/:slug],/clip/:slug,/directory/{category,game}/:name}' },
    { host: WEB, path: '/:channel/{videos[/:filter],about,schedule,profile}', to: '/:channel' },
    {
      host: 'player.twitch.tv',
      path: '/?video=[v]:number',
      keep: [TIME, { ...TIME, from: 'time' }],
      to: '/videos/:number',
    },
    { host: 'player.twitch.tv', path: '/?channel=:name', to: '/:name' },
    { host: 'clips.twitch.tv', path: '/{create,clips/new,:slug/edit}', to: {} },
    { host: 'clips.twitch.tv', path: '/{embed?clip=:slug,[:channel/]:slug}', to: '/clip/:slug' },
  ],
  examples: {
    'https://m.twitch.tv/slowferry?sr=a': '/slowferry',
    'https://www.twitch.tv/videos/2078': '/videos/2078',
    'https://www.twitch.tv/slowferry/clip/Tidy-Otter_1?filter=clips': '/slowferry/clip/Tidy-Otter_1',
    'https://www.twitch.tv/directory/category/chess': '/directory/category/chess',
    'https://clips.twitch.tv/Tidy-Otter_1': '/clip/Tidy-Otter_1',
    'https://www.twitch.tv/slowferry/v/2078?t=5m10s': '/videos/2078?t=0h5m10s',
    'https://player.twitch.tv/?video=v2078&time=1h2s': '/videos/2078?t=1h0m2s',
    'https://go.twitch.tv/slowferry/videos?filter=archives': '/slowferry',
    'https://www.twitch.tv/slowferry/schedule?vodID=2078': '/videos/2078',
    'https://m.twitch.tv/clip/Tidy-Otter_1': '/clip/Tidy-Otter_1',
    'https://www.twitch.tv/settings': null,
  },
};
