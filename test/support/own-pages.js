// Links to sites' own pages, such as sign-in. The gateway must refuse each, and no browser rule may redirect it.
import { words } from '../../src/site-kit/pattern.js';

/** Links that only a sign-in parameter tells from content. */
const MARKED = words(`
  www.instagram.com/step_two/?client_id=1&redirect_uri=https%3A%2F%2Fa.test
  www.pinterest.com/hello/there/?code=1a2b3c&state=4
  www.tumblr.com/hello?Token=1a2b3c
  www.reddit.com/r/otters?token=1a2b3c
  www.reddit.com/r/otters?page=1&token=1a2b3c
  x.com/hello?redirect_to=%2Fann
  x.com/hello?oauth_token=1a2b3c
  www.twitch.tv/hello#access_token=1a2b3c
  soundcloud.com/ann/demo?secret_token=s-1a2b3c
  github.com/hello?return_to=%2Fann
  www.youtube.com/watch?v=Ot7erPup001&id_token=1a2b3c
  blog.example.org/slow-reading-a6e3e9f8e306?token=1a2b3c
`);

/** Links that only their path tells from content, by host. */
const UNMARKED = {
  'www.youtube.com': `signin playlist?list=WL watch?list=LL browse/VLLM @kiln/join channel/UC1/membership c/Kiln/store
    audiolibrary storefront edit feed/history paid_memberships t/terms embed/videoseries?list=WL
    feeds/videos.xml?playlist_id=LL`,
  'www.reddit.com': `login submit?url=a user/me u/me/submitted user/ann/saved r/friends r/mod/new r/otters/wiki/edit/faq
    verification/1a2b3c api/v1/authorize premium policies/privacy-policy`,
  'x.com':
    'personalization follower_requests replies share?url=a intent/tweet?text=a i/bookmarks account/confirm_email/1/a',
  't.co': 'redirect?url=https%3A%2F%2Fx.com%2Fsettings&sig=0a1b2c3d',
  'www.google.com': 'accounts/Logout preferences policies/privacy',
  'translate.google.com': 'saved history',
  'medium.com': `m/signin m/a6e3e9f8e306 me/stats/post/a6e3e9f8e306 me/list/drafts p/a6e3e9f8e306/edit plans
    _/bookmark/p/a6e3e9f8e306`,
  'imgur.com': 'removalrequest vidgif user/me register forgotpassword oauth2/authorize tos',
  'en.wikipedia.org': `wiki/Special:ConfirmEmail/0a1b2c3d wiki/special%3APreferences wiki/Special:Watchlist
    w/index.php?title=Otter&action=edit wiki/Otter?veaction=edit w/index.php?title=Special%3APasswordReset
    ?title=Special:UserLogin wiki/Special_:UserLogin wiki/_Special:UserLogin w/index.php?title=Special+:UserLogin
    w/index.php?title=Otter&action=markpatrolled`,
  'fr.wikipedia.org': 'wiki/Spe%CC%81cial:Connexion',
  'de.m.wikipedia.org': 'wiki/Spezial:Anmelden w/index.php?title=Spezial:Benutzerkonto_anlegen',
  'ru.wikipedia.org': 'wiki/Служебная:Вход',
  'zh.wikipedia.org': 'zh-tw/特殊:用户登录 zh-cn/Special:UserLogin',
  'fr.wikisource.org': 'wiki/Spécial:Connexion wiki/Special:ConfirmEmail/0a1b2c3d wiki/Héron?veaction=edit',
  'fi.wiktionary.org': 'wiki/Toiminnot:Kirjaudu_sisään',
  'moss.fandom.com': `wiki/Special:CloseMyAccount wiki/Special%3APreferences wiki/Fern?action=edit wiki/Fern?veaction=edit
    wiki/Fern?oldid=15 signin wiki/Spezial:Anmelden wiki/:Special:UserLogin`,
  'auth.fandom.com': 'signin wiki/Fern',
  'stackoverflow.com': 'users/login questions/ask oauth/dialog legal/privacy-policy posts/406/edit',
  'www.imdb.com': 'registration/signin ap/signin list/watchlist user/ur1/watchlist privacy',
  'www.quora.com': 'bookmarks settings qemail/tc?al_imp=a email_settings about/tos sign-up share?url=a',
  'genius.com': 'login oauth/authorize password_resets/new static/terms',
  'www.tiktok.com': 'login v2/auth/authorize legal/page/row/privacy-policy coin setting',
  'www.instagram.com': `consent/?flow=ig_biz_login_oauth auth_platform/?apc=a emails/unsubscribe checkpoint privacy
    your_activity coig_login hacked ann/saved _n/emaillogin`,
  'github.com':
    'advisories/GHSA-2222 languages/Go popular styleguide/css sessions/two-factor sponsors/ann site/terms signup terms',
  'herons.bandcamp.com': 'login cart subscribe follow_me album/low-tide?action=buy',
  'auth.bandcamp.com': 'music',
  'www.twitch.tv': 'redeem directory subs/ann checkout bits user/delete-account email_unsubscribe',
  'clips.twitch.tv': 'create clips/new Tidy-Otter_1/edit',
  'www.tumblr.com':
    'share?v=3 developers account/delete reblog/ann/1 privacy consent verify/1 widgets/share/tool likes safe-mode',
  'secure.tumblr.com': 'archive',
  'www.goodreads.com': 'user/sign_in review/list quotes/list quotes/new oauth/authorize about/terms',
  'odysee.com': '$/signin $/verify $/playlist/watchlater $/wallet $/tos',
  'soundcloud.com':
    'community-guidelines herons/spotlight herons/comments checkout/buy emails/1a2b go you/history web-auth',
  'www.pinterest.com': `email/click/?user_id=1 email/unsubscribe offsite/?url=a verify/ pin/create/button _/_/policy
    connect/instagram pw/ann/?e=1790000000&t=0a1b2c3d`,
  'www.pixiv.net': `login.php bookmark.php premium terms setting_user.php users/11/following?rest=hide
    users/11/bookmarks/artworks/otter?rest=hide`,
  'www.deviantart.com': 'chat _sisu/do/signin checkout core-membership settings/identity download/1/a.png',
  'tenor.com': 'legal-terms gif-maker',
  'www.reuters.com': 'account/sign-in/ subscribe/ info-pages/terms-of-use/ my-view/ data-protection/',
  'bsky.app': 'settings saved intent/compose?text=a',
  'www.snopes.com': 'login/ membership/ terms-and-conditions/',
};

/** Places where `*` is an account's name, unless it is a word that all sites reserve. */
const NAMED_AT = words(`www.youtube.com/* x.com/* imgur.com/* www.instagram.com/* www.twitch.tv/*
  www.tumblr.com/* soundcloud.com/*/next www.pinterest.com/*/next www.deviantart.com/* www.reuters.com/* www.quora.com/*
  *.tumblr.com *.bandcamp.com *.deviantart.com *.fandom.com`);
const COMMON = words('signup sign-in authorize Verify unsubscribe payment terms');

export const OWN_PAGES = [
  ...MARKED,
  ...NAMED_AT.flatMap((place) => COMMON.map((word) => place.replace('*', word))),
  ...Object.entries(UNMARKED).flatMap(([host, paths]) => words(paths).map((path) => `${host}/${path}`)),
].map((link) => `https://${link}`);
