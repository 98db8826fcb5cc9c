// The whole web, on loopback: a proxy that answers for every name itself and never connects anywhere.
import http from 'node:http';
import https from 'node:https';
import { selfSigned } from './certificate.js';
import { listening } from './servers.js';

const ACTIONS = {
  // Any page can be told what to hold, or where to forward, so that a test reads as one story.
  html: (response, html) => response.writeHead(200, { 'content-type': 'text/html' }).end(`<!doctype html>${html}`),
  script: (response, script) => response.writeHead(200, { 'content-type': 'text/javascript' }).end(script),
  answer: (response, handler) => handler(response.req, response),
  forward: (response, location) => response.writeHead(302, { location }).end(),
};

/** `pages` maps an address to `{html}`, `{script}`, `{forward}` or `{answer}`. Any other address is a blank page. */
export async function localWeb(context, port) {
  const web = { pages: {}, requests: [] };
  const answerAs = (scheme) => (request, response) => {
    const url = request.url.startsWith('/') ? `${scheme}://${request.headers.host}${request.url}` : request.url;
    web.requests.push(url);
    const [[action, value]] = Object.entries(web.pages[url] ?? { html: '<title>Page</title>' });
    ACTIONS[action](response.setHeader('cache-control', 'no-store'), value);
  };
  const secure = https.createServer(selfSigned(context), answerAs('https'));
  const proxy = http.createServer(answerAs('http')).on('connect', (_, socket) => {
    socket.on('error', () => {}).write('HTTP/1.1 200 OK\r\n\r\n');
    secure.emit('connection', socket);
  });
  await listening(proxy, port);
  return web;
}
