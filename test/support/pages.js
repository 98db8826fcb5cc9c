// Made-up pages around the markers that each frontend's and each wall's source has.
import { byPath, reply } from './servers.js';

export const html = (head, body = '') =>
  `<!doctype html><html lang="en"><head>${head}</head><body>${body}</body></html>`;

export const redlibPage = (main) =>
  html('<title>Redlib</title>', `<nav><a href="/" id="redlib">redlib.</a></nav><main>${main}</main>`);
export const redlibPost = (text = 'Otters hold hands') =>
  `<div class="post stickied" id="a1"><h2 class="post_title">${text}</h2></div>`;
export const redlibError = reply(404, redlibPage('<div id="error"><div id="git_commit"></div></div>'));
const redlibInfo = reply(200, { package_name: 'redlib', crate_version: '0.36.0' });
export const redlib = (page = reply(200, redlibPage(redlibPost()))) => byPath({ '/info.json': redlibInfo }, page);

/** A working Redlib of a later version, in which the id that we know it by has been renamed. */
export const restyled = redlib(reply(200, redlibPage(redlibPost()).replace('id="redlib"', 'id="brand"')));

/** The listings and posts that a Redlib was asked for. */
export const pagesAsked = (site) => site.paths().filter((path) => /^\/r\/[^.]+$/.test(path));

export const anubisPage = (challenge, head = '') =>
  html(
    `<title>Un instant</title>${head}<script id="anubis_version" type="application/json">"1.27.0"</script>
    <script id="anubis_challenge" type="application/json">${challenge ? '{"rules":{},"challenge":{"id":"1"}}' : 'null'}</script>`,
    `<img src="/.within.website/x/cmd/anubis/static/img/${challenge ? 'pensive' : 'reject'}.webp">
    <a href="/.within.website/x/cmd/anubis/api/honeypot/1">more</a>`,
  );
export const anubis = (challenge = true) =>
  reply(200, anubisPage(challenge), { 'set-cookie': 'a-cookie-verification=1' });

export const parked = reply(200, html('<script>onload=function(){window.location.href="/lander"}</script>'));
export const otherSite = reply(
  200,
  html('<title>Recipes</title>', '<div class="post"><h1>Soup</h1><p>Boil water.</p></div>'),
);
export const feedOf = (items) =>
  reply(200, `<?xml version="1.0"?>\n<rss version="2.0"><channel>${items}</channel></rss>`);
export const feed = feedOf(
  '<item><link>https://a.test/ann/status/20#m</link><description>/r/a/comments/1/</description></item>',
);
