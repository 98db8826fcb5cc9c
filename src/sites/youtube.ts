import { API, EMBEDS, FEEDS, media } from '../site-kit/kinds.js';
import { anyOf, attribute, id, jsonEmpty, jsonString, PLAIN_OK, PLAIN_VERSION, title } from '../site-kit/markers.js';
import { nameExcept } from '../site-kit/own-words.js';
import { compileKeep, renamed } from '../site-kit/parameters.js';
import { segmentExcept, words } from '../site-kit/pattern.js';
import { parseQuery, withSearch } from '../site-kit/query.js';
import type { Frontend, Parts, Shape, Site } from '../site-kit/site.js';

const WEB = '{{[www.],m.,music.}youtube,[www.]youtubekids}.com';
const PLAYER = '{[www.]youtube-nocookie.com,[www.]youtube.com,m.youtube.com}';
const CHANNEL = '/{@:handle,{channel,c,user}/:name}';
/** The playlists for Watch later, likes and history, which need the visitor's account. */
const PRIVATE_LISTS = ['WL', 'LL', 'LM', 'HL'];
const PUBLIC_LIST = renamed('list', 'list', (id) =>
  /^[\w-]+$/.test(id) && !PRIVATE_LISTS.includes(id) ? id : undefined,
);
const PLAYBACK = ['t', 'start', renamed('time_continue', 't'), 'end', PUBLIC_LIST, 'index'];
const EMBEDDING = { invidious: [...PLAYBACK, 'autoplay', 'controls', 'loop', 'playlist'], piped: PLAYBACK };
/** Old channels are at youtube.com/NAME. These words are not channels, but pages of YouTube or of Invidious. */
const NOT_CHANNELS = `about ads analytics api audiolibrary browse c channel clip comment copyright courses create
  creators dashboard download edit editor embed error explore fashion favorites features feed feeds gaming hashtag
  help history howyoutubeworks inbox index jobs join kids learn learning library licenses live manager membership mix
  movies music musicpremium mybrowsing myfamily new news oembed oops pair playables playlist podcasts policies post
  preferences premium press profile purchase purchases red redirect reporthistory results search shared shopping
  shorts signout source sports start store storefront studio supported testtube timeline trending trends tv unlimited
  upload user vi videoplayback videos watch webcam yt`;
const BARE_VIDEO = { '/{:bareVideo,watch/:video,w/:video}': 'https://www.youtube.com/watch?v=:bareVideo:video' };
const PIPED_TABS = Object.entries({
  playlists: 'playlists',
  shorts: 'shorts',
  streams: 'livestreams',
  releases: 'albums',
});
const PROBED_VIDEOS = ['jNQXAC9IVRw', 'OPf0YbXqDm0', '9bZkp7q19f0', 'aqz-KE-bpKQ', 'kJQP7kiw5Fk', 'JGwWNGJdvx8'];
const FIRST_VIDEO = '/watch?v=jNQXAC9IVRw';
const FIRST_VIDEOS_CHANNEL = 'UC4QobU6STFB0P71PMvOGN5A';
const EMBEDDED_VIDEOS = { ...EMBEDS, samples: ['/embed/jNQXAC9IVRw'] };

const IS_INVIDIOUS = /"name":\s*"invidious"/;

const invidious: Frontend = {
  name: 'invidious',
  title: 'Invidious',
  source: { url: 'https://github.com/iv-org/invidious', checked: '2026-08-21' },
  formerHosts: words(`inv.bp.projectsegfau.lt inv.privacy.com.de inv.riverside.rocks inv.tux.pizza inv.vern.cc
    invidio.us invidious.esmailelbob.xyz invidious.fdn.fr invidious.flokinet.to
    invidious.kavin.rocks invidious.namazso.eu invidious.osi.kr invidious.privacydev.net
    invidious.projectsegfau.lt invidious.sethforprivacy.com invidious.slipfox.xyz
    invidious.snopyta.org invidious.weblibre.org iv.ggtyler.dev redirect.invidious.io vid.puffyan.us
    y.com.sb yewtu.be youtube.076.ne.jp yt.artemislena.eu`),
  originals: {
    ...BARE_VIDEO,
    '/search?channel=:id&q=:text': 'https://www.youtube.com/channel/:id/search?query=:text',
    '/{search,results}?q=:text': 'https://www.youtube.com/results?search_query=:text',
    '/vi/:rest': 'https://i.ytimg.com/vi/:rest',
    '/feed/channel/:id': 'https://www.youtube.com/feeds/videos.xml?channel_id=:id',
    '/feed/playlist/:id': 'https://www.youtube.com/feeds/videos.xml?playlist_id=:id',
  },
  ownParameters: words(`autoplay comments continue continue_autoplay controls dark_mode extend_desc hl iv_load_policy
    listen local loop player_style quality quality_dash raw region related_videos speed subtitles thin_mode volume`),
  accountPaths: /^\/(?:api\/v1\/auth|feed\/private)(?:\/|$)/,
  check: {
    testUrls: [FIRST_VIDEO],
    identity: anyOf(attribute('title', 'Invidious'), id('dark_mode_pref')),
    kinds: [
      {
        name: 'videos',
        paths: /^\/watch/,
        samples: PROBED_VIDEOS.map((video) => `/watch?v=${video}&region=US`),
        // Invidious caches a video for ten minutes, unless a region is named (src/invidious/videos.cr).
        cached: true,
        content: id('player-container'),
      },
      { name: 'status', paths: /^\/api\/v1\/stats/, content: IS_INVIDIOUS, withoutIdentity: true, local: true },
      { ...API, samples: ['/api/v1/videos/jNQXAC9IVRw'], content: jsonString('videoId') },
      EMBEDDED_VIDEOS,
      { ...FEEDS, samples: [`/feed/channel/${FIRST_VIDEOS_CHANNEL}`], content: /<yt:videoId>/ },
      media(/^\/(?:vi|ggpht|sb|s_p|videoplayback|latest_version|companion|api\/manifest)(?:\/|$)/),
    ],
    failure: title('Error - Invidious'),
    status: {
      path: '/api/v1/stats',
      alive: IS_INVIDIOUS,
      // The playback counter (src/invidious/routes/api/v1/misc.cr) misses video that goes through Invidious companion,
      // so working instances often show no success at all. A ratio of a half or more is therefore good news, and a
      // lower one means nothing.
      reaching: /"successfulRequests":\s*[1-9]\d{0,9}\b(?!,\s*"ratio":\s*0(?!\.[5-9]))/,
    },
    version: { path: '/api/v1/stats', pattern: /"software":\s*\{[^{}]{0,200}"version":\s*"([^"]{1,60})"/ },
  },
};

const piped: Frontend = {
  name: 'piped',
  title: 'Piped',
  source: { url: 'https://github.com/TeamPiped/Piped-Backend', checked: '2026-02-07' },
  formerHosts: words('piped.kavin.rocks piped.mint.lgbt piped.silkky.cloud piped.video'),
  originals: {
    ...BARE_VIDEO,
    '/trending': 'https://www.youtube.com/feed/trending',
    ...Object.fromEntries(
      PIPED_TABS.map(([tab, onPiped]) => [`${CHANNEL}?tab=${onPiped}`, `https://www.youtube.com:path/${tab}`]),
    ),
  },
  ownParameters: words('autoplay filter fullscreen listen playerAutoPlay quality theme volume'),
  check: {
    identity: attribute('title', 'Piped'),
    shell: { path: FIRST_VIDEO, api: 'separate' },
    kinds: [
      {
        name: 'videos',
        paths: /^\/streams\//,
        samples: PROBED_VIDEOS.map((video) => `/streams/${video}`),
        cached: true,
        content: /"(?:video|audio)Streams":\s*\[\s*\{/,
        withoutIdentity: true,
      },
      EMBEDDED_VIDEOS,
    ],
    failure: anyOf(/"error"(?<=^\s{0,9}\{\s{0,9}"error")/, jsonEmpty('videoStreams')),
    status: { path: '/healthcheck', alive: PLAIN_OK },
    version: { path: '/version', pattern: PLAIN_VERSION },
  },
};

const keepPlayback = compileKeep(PLAYBACK);
/** Links from old players, and mistyped ones, have `&` where their query should begin with `?`. */
const withoutQuery = ({ id, parameters = '' }: Parts) =>
  withSearch(`/watch?v=${id}`, keepPlayback(parseQuery(parameters)));

/** The shapes for a channel's tabs. Piped takes the tab from the query (src/components/ChannelPage.vue). */
const channelTabs = (channel: string): Shape[] => [
  ...PIPED_TABS.map(([tab, onPiped]) => ({
    host: WEB,
    path: `${channel}/${tab}`,
    to: { invidious: ':path', piped: `${channel}?tab=${onPiped}` },
  })),
  { host: WEB, path: `${channel}/{community,posts,podcasts,courses,live}`, not: ['piped'] },
  {
    host: WEB,
    path: `${channel}/{videos,featured,home,about,channels,feed,discussion}`,
    keep: { invidious: ['sort_by', renamed('sort', 'sort_by', { p: 'popular', da: 'oldest' })] },
    to: { invidious: ':path', piped: channel },
  },
  // An unknown tab opens the channel itself, as it does on YouTube.
  { host: WEB, path: `${channel}/:otherTab`, to: channel, kind: 'guess' },
];

export const youtube: Site = {
  name: 'YouTube',
  home: 'https://www.youtube.com',
  frontends: [invidious, piped],
  parts: {
    id: /[\w-]+/,
    video: segmentExcept('videoseries live_stream', /[\w-]+/),
    oldName: nameExcept(NOT_CHANNELS, /[a-z\d]{3,}/),
    // These tabs are refused. They are for members, shoppers or the owner, or would lose the words of a search.
    otherTab: segmentExcept('analytics editing join members membership search shop store upload', /[a-z_]+/),
    bareVideo: segmentExcept('preferences', /[\w-]{11}/),
  },
  shapes: [
    { host: '[www.]youtu.be', path: '/:video', keep: PLAYBACK, to: '/watch?v=:video' },
    { host: '[www.]youtu.be', path: '/:id&:parameters', to: withoutQuery },
    { host: WEB, path: '/v/:id&:parameters', to: withoutQuery },
    { host: WEB, path: '/watch[_popup]?v=:id', keep: PLAYBACK, to: '/watch?v=:id' },
    { host: WEB, path: '/{watch,shorts,live,v,e}/:video', keep: PLAYBACK, to: '/watch?v=:video' },
    { host: WEB, path: `/{{playlist,watch}?list=,browse/VL,feeds/videos.xml?playlist_id=}{${PRIVATE_LISTS}}`, to: {} },
    // An embed stays an embed, since it may be loaded inside a frame.
    { host: PLAYER, path: '/embed/:video', keep: EMBEDDING, kind: 'embed' },
    { host: PLAYER, path: `/embed[/videoseries]?list={${PRIVATE_LISTS}}`, to: {}, kind: 'embed' },
    {
      host: PLAYER,
      path: '/embed[/videoseries]?list=:id',
      keep: { invidious: ['index', 'autoplay', 'loop'] },
      to: { invidious: '/embed/videoseries?list=:id', piped: '/playlist?list=:id' },
      kind: 'embed',
    },
    { host: PLAYER, path: '/embed/live_stream?channel=:id', to: { invidious: ':path?channel=:id' }, kind: 'embed' },
    { host: WEB, path: '/{{playlist,watch}?list=:id,browse/VL:id}', to: '/playlist?list=:id' },
    { host: WEB, path: '/watch_videos?video_ids=:ids', to: '/watch_videos?video_ids=:ids' },
    { host: WEB, path: `{/,/clip/:id,${CHANNEL}}` },
    { host: WEB, path: '/browse/UC:id', to: '/channel/UC:id' },
    { host: WEB, path: `{${CHANNEL}/{community,posts}?lb=:id,/post/:id}`, to: { invidious: '/post/:id' } },
    {
      host: WEB,
      path: '/{channel,c,user}/:name/search?query=:text',
      to: { invidious: '/search?q=:text&channel=:name' },
    },
    ...['/@:handle', '/channel/:name', '/c/:name', '/user/:name'].flatMap(channelTabs),
    {
      host: WEB,
      path: '/{results?{search_query,q}=:text,search?q=:text}',
      keep: { invidious: ['sp', 'page'] },
      to: { invidious: '/search?q=:text', piped: '/results?search_query=:text' },
      unless: { piped: ['sp'] },
    },
    { host: WEB, path: '/hashtag/:tag', not: ['piped'] },
    { host: WEB, path: '/feed/trending', to: { invidious: ':path', piped: '/trending' } },
    { host: WEB, path: '/feeds/videos.xml?channel_id=:id', to: { invidious: '/feed/channel/:id' } },
    { host: WEB, path: '/feeds/videos.xml?playlist_id=:id', to: { invidious: '/feed/playlist/:id' } },
    { host: '{i[:number].ytimg.com,img.youtube.com}', path: '/vi/:id/:file', not: ['piped'], kind: 'media' },
    {
      host: '{[www.],m.}youtube.com',
      path: '/:oldName[/{videos,featured,about}]',
      to: { invidious: '/:oldName' },
      kind: 'guess',
    },
    { host: '{[www.],m.}youtube.com', path: '/:oldName/live', to: { invidious: '/c/:oldName/live' }, kind: 'guess' },
  ],
  wrappers: [
    { host: WEB, path: '/{redirect?q,attribution_link?u}=:link' },
    { host: WEB, path: '/signin?next=:link', personal: true },
    { host: 'consent.youtube.com', path: '/m?continue=:link' },
  ],
  examples: {
    'https://www.youtube.com/': '/',
    'https://youtu.be/-tq3Zk0aB_c?si=abc&t=1m30s': '/watch?v=-tq3Zk0aB_c&t=1m30s',
    'https://m.youtube.com/watch?app=m&v=Ot7erPup001&list=PL1&index=4': '/watch?v=Ot7erPup001&list=PL1&index=4',
    'https://youtube.com/shorts/Ot7erPup001?feature=share': '/watch?v=Ot7erPup001',
    'https://www.youtube-nocookie.com/embed/Ot7erPup001?start=75': '/embed/Ot7erPup001?start=75',
    'https://www.youtube.com/embed/videoseries?list=PL1': {
      invidious: '/embed/videoseries?list=PL1',
      piped: '/playlist?list=PL1',
    },
    'https://music.youtube.com/playlist?list=PL1&si=abc': '/playlist?list=PL1',
    'https://www.youtube.com/channel/UC1/videos': { invidious: '/channel/UC1/videos', piped: '/channel/UC1' },
    'https://www.youtube.com/@kiln/videos': { invidious: '/@kiln/videos', piped: '/@kiln' },
    'https://www.youtube.com/results?search_query=c%2B%2B+%26+go': {
      invidious: '/search?q=c%2B%2B+%26+go',
      piped: '/results?search_query=c%2B%2B+%26+go',
    },
    'https://www.youtube.com/post/Ugk1': { invidious: '/post/Ugk1' },
    'https://www.youtube.com/feeds/videos.xml?channel_id=UC1': { invidious: '/feed/channel/UC1' },
    'https://www.youtube.com/feeds/videos.xml?playlist_id=PL1': { invidious: '/feed/playlist/PL1' },
    'https://i.ytimg.com/vi/Ot7erPup001/hqdefault.jpg': { invidious: '/vi/Ot7erPup001/hqdefault.jpg' },
    'https://www.youtube.com/redirect?q=https%3A%2F%2Fyoutu.be%2FOt7erPup001': '/watch?v=Ot7erPup001',
    'https://www.youtube.com/watch?time_continue=289&v=Ot7erPup001': '/watch?v=Ot7erPup001&t=289',
    'https://www.youtubekids.com/watch?v=Ot7erPup001?t=15': '/watch?v=Ot7erPup001&t=15',
    'https://youtu.be/Ot7erPup001&t=15': '/watch?v=Ot7erPup001&t=15',
    'https://www.youtube.com/embed/Ot7erPup001?end=70&loop=1': {
      invidious: '/embed/Ot7erPup001?end=70&loop=1',
      piped: '/embed/Ot7erPup001?end=70',
    },
    'https://www.youtube.com/embed/live_stream?channel=UC1': { invidious: '/embed/live_stream?channel=UC1' },
    'https://www.youtube.com/c/Kiln/streams': { invidious: '/c/Kiln/streams', piped: '/c/Kiln?tab=livestreams' },
    'https://www.youtube.com/@kiln/community': { invidious: '/@kiln/community' },
    'https://www.youtube.com/channel/UC1/community?lb=Ugk1': { invidious: '/post/Ugk1' },
    'https://www.youtube.com/channel/UC1/search?query=glaze': { invidious: '/search?q=glaze&channel=UC1' },
    'https://www.youtube.com/results?q=glaze&sp=EgIQAg%3D%3D': { invidious: '/search?q=glaze&sp=EgIQAg%3D%3D' },
    'https://music.youtube.com/browse/VLPL1': '/playlist?list=PL1',
    'https://music.youtube.com/browse/UC1': '/channel/UC1',
    'https://www.youtube.com/feed/trending': { invidious: '/feed/trending', piped: '/trending' },
    'https://youtube.com/MossyKiln/videos': { invidious: '/MossyKiln' },
    'https://www.youtube.com/attribution_link?a=1&u=%2Fwatch%3Fv%3DOt7erPup001': '/watch?v=Ot7erPup001',
    'https://www.youtube.com/v/Ot7erPup001&hl=en&start=5': '/watch?v=Ot7erPup001&start=5',
    'https://www.youtube.com/user/kiln/videos?view=0&sort=p': {
      invidious: '/user/kiln/videos?sort_by=popular',
      piped: '/user/kiln',
    },
    'https://youtube.com/MossyKiln/live': { invidious: '/c/MossyKiln/live' },
    'https://www.youtube.com/watch?v=Ot7erPup001&list=WL': '/watch?v=Ot7erPup001',
    'https://www.youtube.com/feeds/videos.xml?user=kiln': null,
    'https://www.youtube.com/signin?next=%2F': null,
    'https://www.youtube.com/redirect?q=https%3A%2F%2Fshop.example.com': null,
    'https://www.youtube.com/feed/subscriptions': null,
    'https://studio.youtube.com/channel/UC1': null,
    'https://www.youtube.com@example.org/watch?v=Ot7erPup001': null,
    'https://www.youtube.com/signin?next=%2Fwatch%3Fv%3DOt7erPup001': '/watch?v=Ot7erPup001',
    'https://www.youtube.com/user/kiln/festival': '/user/kiln',
  },
};
