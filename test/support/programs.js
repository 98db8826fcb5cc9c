import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { skipIfFast } from './fast.js';

function skip(context, why) {
  if (process.env.CI) throw new Error(why);
  console.warn(`Skipping "${context.task.name}": ${why}.`);
  return context.skip(why);
}

function findProgram(...names) {
  const folders = ['', ...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  return names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => isAbsolute(path) && existsSync(path));
}

/** The path of the first of `names` that is installed. Without one the test is skipped, or under CI fails. */
export function need(context, ...names) {
  skipIfFast();
  return findProgram(...names) ?? skip(context, `${names.join(' or ')} is not installed`);
}

export const CHROMIUM_ARGS = [
  // No name resolves, so not even a mistake can lead the browser off loopback.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--disable-quic',
  // The rest save more than half of the time: no address bar menus, no process for each page, and no graphics.
  '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess,RenderDocument',
  '--disable-site-isolation-trials',
  '--renderer-process-limit=1',
  '--disable-gpu',
  '--disable-software-rasterizer',
];

export const needChromium = (context) =>
  need(context, ...(process.env.CHROMIUM ? [process.env.CHROMIUM] : ['chromium', 'chromium-browser', 'google-chrome']));

/** The start of a command that runs in namespaces of its own, where it may mount files or change the network. */
export function needNamespaces(context, ...kinds) {
  const command = [need(context, 'unshare'), ...(process.getuid() === 0 ? [] : ['--map-root-user']), ...kinds];
  const isAllowed = spawnSync(command[0], [...command.slice(1), 'true']).status === 0;
  return isAllowed ? command : skip(context, 'this user may not make namespaces');
}
