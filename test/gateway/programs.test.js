import { expect, test } from 'vitest';
import { pipedShell, player, streams } from '../support/frontends.js';
import { startGateway, urlsOf } from '../support/gateway.js';
import { anubis } from '../support/pages.js';
import { byPath, reply, serve } from '../support/servers.js';
import { listed } from '../support/services.js';

const VIDEO = '/https://youtu.be/jNQXAC9IVRw';
const BROWSER = { 'user-agent': 'Mozilla/5.0', accept: 'text/html,*/*;q=0.8' };

test.each([
  ['yt-dlp', { ...BROWSER, 'sec-fetch-mode': 'navigate' }, true],
  ['curl', { 'user-agent': 'curl/8.0', accept: '*/*' }, true],
  ["a page's script", { ...BROWSER, 'sec-fetch-mode': 'cors', 'sec-fetch-dest': 'empty' }, true],
  ['a browser', { ...BROWSER, 'sec-fetch-mode': 'navigate', 'sec-fetch-dest': 'document' }, false],
  ['a browser on plain http', BROWSER, false],
])('%s is kept from walls and shells if it is a program', async (_, headers, isProgram) => {
  const stats = reply(200, { software: { name: 'invidious' }, playback: { successfulRequests: 9, ratio: 1 } });
  const [open, walled] = [await serve(player), await serve(byPath({ '/api/v1/stats': stats }, anubis()))];
  const [shell, api] = [await serve(pipedShell), await serve(streams)];
  const piped = { type: 'piped', instances: [`${shell.url}|${api.url}`] };
  const gateway = await startGateway([listed('invidious', [open, walled]), piped]);
  await gateway.checked();
  expect(await gateway.landings(VIDEO, { headers })).toEqual(isProgram ? [open.url] : urlsOf(open, walled, shell));
  expect(await gateway.landings('/piped/watch?v=jNQXAC9IVRw', { headers })).toEqual([shell.url]);
});
