// The popup of the toolbar button. It says what the tab shows, and offers the actions that apply there. Opening it
// sends nothing to the gateway.
import { byName } from '../../src/links/sites.js';
import { encodePreferences, MAX_ENCODED_LENGTH } from '../../src/routing/preferences.js';
import { slugOf } from '../../src/site-kit/rules.js';
import { type Action, perform } from '../shared/actions.js';
import { PICKING_PAGE } from '../shared/browser.js';
import { describeLink, type LinkInfo } from '../shared/link-info.js';
import { isKeptOn } from '../shared/original-tabs.js';
import { askFor, giveBackSpare } from '../shared/permissions.js';
import {
  hasFrontend,
  isChosen,
  isListed,
  preferencesOf,
  readSettings,
  saveSettings,
  takenSites,
} from '../shared/settings.js';
import { element, make, say, showNotices } from './page.js';

const settings = await readSettings();
const [tab] = await chrome.tabs.query({ active: true, currentWindow: true });
const { id = chrome.tabs.TAB_ID_NONE, url: shown = '', pendingUrl = '' } = tab ?? {};
// While the gateway hangs, the tab still shows the page that the link was on, so the pending address is used.
const url = pendingUrl.startsWith(`${settings.gateway}/`) ? pendingUrl : shown;

function offer(button: string, applies: boolean, work: () => Promise<void>): void {
  element(button).hidden = !applies;
  element(button).addEventListener('click', () => work().catch((error: Error) => say(error.message, true)));
}

const go = (action: Action) => () => perform(action, url, async () => id).then(() => window.close());

async function avoid(host: string): Promise<void> {
  const before = preferencesOf(settings);
  const prefer = before.prefer.filter((one) => one !== host);
  const preferences = encodePreferences({ ...before, prefer, avoid: [...new Set([...before.avoid, host])] });
  if (preferences.length > MAX_ENCODED_LENGTH)
    throw new Error('Your list of instances to avoid is full. Remove some in the options.');
  await saveSettings({ preferences });
  await go('another')();
}

function offerSiteSwitch({ site }: LinkInfo): void {
  const box = element<HTMLInputElement>('site');
  element('site-row').hidden = !isListed(site, settings);
  element('site-name').textContent = `Redirect links to ${site.name}`;
  box.checked = isChosen(site, settings);
  box.addEventListener('change', () => {
    const sites = { ...settings.sites, [slugOf(site)]: box.checked };
    // The permission prompt may close this popup, so the choice is saved without waiting for an answer.
    if (box.checked) void askFor({ ...settings, sites });
    else void giveBackSpare({ ...settings, sites });
    void saveSettings({ sites });
  });
}

async function aboutOriginal({ site }: LinkInfo, isShowable: boolean): Promise<string> {
  if (!isListed(site, settings)) return 'Your gateway has no instance for this site.';
  if (!isShowable) return 'No frontend can show this kind of page.';
  return (await isKeptOn(id, site))
    ? 'You chose the original, so this tab stays on it.'
    : 'You are on the original site.';
}

async function showLinkInfo(info: LinkInfo): Promise<void> {
  const { site, instance, original, paths } = info;
  const isOnTheWay = url.startsWith(`${settings.gateway}/`) || url.startsWith(PICKING_PAGE);
  const isShowable = [...paths.keys()].some((name) => hasFrontend(name, settings));
  const isOwn = Object.values(settings.own).some((address) => new URL(address).host === instance?.host);
  const elsewhere = instance ? `${site.name} on ${instance.host}` : original.href;
  const isOriginal = !instance && !isOnTheWay;
  element('title').textContent = instance?.frontend.title ?? site.name;
  element('about').textContent = isOriginal ? await aboutOriginal(info, isShowable) : elsewhere;

  offer('another', instance !== undefined && isShowable, go('another'));
  offer('frontend', !instance && isShowable, go('frontend'));
  offer('original', !isOriginal, go('original'));
  offer('copy', !isOriginal, () => navigator.clipboard.writeText(original.href).then(() => say('Copied.')));
  offer('avoid', instance !== undefined && !isOwn, () => avoid(instance?.host ?? ''));
  offerSiteSwitch(info);
}

/** What the popup shows on a page that belongs to no known site or instance. */
function showOverview(isPaused: boolean): void {
  const names = takenSites(settings)
    .toSorted(byName)
    .map(({ name }) => name);
  const [title, about] = overviewOf(isPaused, names.length);
  element('title').textContent = title;
  element('about').textContent = about;
  element('sites').replaceChildren(...names.map((name) => make('li', {}, name)));
  element('sites').hidden = isPaused || names.length === 0;
}

function overviewOf(isPaused: boolean, siteCount: number): [title: string, about: string] {
  if (!settings.listing) return ['Nearside is not set up', ''];
  if (isPaused) return ['Nearside is paused', 'Links open on their original sites.'];
  if (siteCount === 0) return ['No site is turned on', 'Choose some in the options.'];
  return ['Nearside is on', 'Links to these sites open on a frontend:'];
}

const info = describeLink(url, settings);
const failure = new URLSearchParams(location.search).get('message');
if (failure) say(failure, true);
else if (info) await showLinkInfo(info);

function showPaused(isPaused: boolean): void {
  document.body.classList.toggle('paused', isPaused);
  if (!failure && !info) showOverview(isPaused);
}

const paused = element<HTMLInputElement>('paused');
paused.checked = settings.paused;
showPaused(settings.paused);
paused.addEventListener('change', () => {
  showPaused(paused.checked);
  void saveSettings({ paused: paused.checked });
});
element('options').addEventListener('click', () => chrome.runtime.openOptionsPage());
const commands = await chrome.commands.getAll();
element('shortcut').textContent = commands.find(({ name }) => name === 'another')?.shortcut ?? '';
await showNotices(settings);
document.body.classList.add('ready');
