// Fills the options form from the settings, and reads back what was typed.
import { NETWORKS } from '../../src/common/networks.js';
import { byName, frontends, sites } from '../../src/links/sites.js';
import { encodePreferences, type Preferences, STAY_NUMBERS, VALUE } from '../../src/routing/preferences.js';
import { slugOf } from '../../src/site-kit/rules.js';
import type { Frontend, Site } from '../../src/site-kit/site.js';
import {
  hasFrontend,
  isChosen,
  isListed,
  type Options,
  preferencesOf,
  type Settings,
  SWITCHES,
} from '../shared/settings.js';
import { element, make } from './page.js';
import { parseTyped, readOptions } from './read-options.js';

const field = (id: string) => element<HTMLInputElement>(id);
const fields = (name: string) => [...document.querySelectorAll<HTMLInputElement>(`[name=${name}]`)];
const linesIn = (id: string) =>
  field(id)
    .value.split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
const isCurrent = ({ successor }: Frontend) => !successor;

const SITES = sites.toSorted(byName);
const FRONTENDS = frontends.filter(isCurrent).sort((a, b) => a.title.localeCompare(b.title, 'en'));

const servedBy = (site: Site, settings: Settings): Frontend[] =>
  site.frontends.filter((frontend) => isCurrent(frontend) && hasFrontend(frontend.name, settings));

function siteRow(site: Site, settings: Settings): HTMLElement {
  const box = make('input', { type: 'checkbox', name: 'site', value: slugOf(site), checked: isChosen(site, settings) });
  const titles = servedBy(site, settings).map(({ title }) => title);
  const note = settings.listing && !isListed(site, settings) ? 'not on this gateway' : titles.join(', ');
  return make('label', {}, box, make('span', {}, `${site.name} `, make('small', {}, note)));
}

function frontendRows(site: Site, settings: Settings, { frontends: used }: Preferences): HTMLElement[] {
  const served = servedBy(site, settings);
  const options = served.map(({ name, title }) =>
    make('option', { value: name, selected: used.includes(name) }, title),
  );
  const select = make('select', { name: 'use' }, make('option', { value: '' }, 'Any that works'), ...options);
  return served.length > 1 ? [make('label', {}, `For ${site.name}, try first`, select)] : [];
}

function ownRow({ name, title }: Frontend, { own }: Settings): HTMLElement {
  const input = make('input', { id: `own-${name}`, inputMode: 'url', spellcheck: false, value: own[name] ?? '' });
  return make('label', {}, title, input);
}

/** Until a gateway has answered, the page asks only for its address. */
export function showFirstRun(isFirstRun: boolean): void {
  document.body.classList.toggle('first-run', isFirstRun);
  element('title').textContent = isFirstRun ? 'Welcome to Nearside' : 'Nearside options';
  element('save').textContent = isFirstRun ? 'Use this gateway' : 'Save';
  if (!isFirstRun) return;
  field('gateway').value = '';
  field('gateway').focus();
}

export function showSettings(settings: Settings): void {
  const preferences = preferencesOf(settings);
  const isOffered = (site: Site) => !settings.listing || isListed(site, settings);
  const unlisted = SITES.filter((site) => !isOffered(site));
  element('sites').replaceChildren(...SITES.filter(isOffered).map((site) => siteRow(site, settings)));
  element('unlisted').replaceChildren(...unlisted.map((site) => siteRow(site, settings)));
  element('more-sites').hidden = unlisted.length === 0;
  element('frontends').replaceChildren(...SITES.flatMap((site) => frontendRows(site, settings, preferences)));
  element('own').replaceChildren(...FRONTENDS.map((frontend) => ownRow(frontend, settings)));

  field('gateway').value = settings.gateway;
  for (const name of SWITCHES) field(name).checked = settings[name];
  field('stay').checked = preferences.stay !== undefined;
  field('fastest').checked = preferences.fastest;
  field('manual').checked = preferences.manual;
  field('network').value = preferences.network;
  for (const box of fields('no')) box.checked = preferences.avoidTags.includes(box.value);
  field('prefer').value = preferences.prefer.join('\n');
  field('avoid').value = preferences.avoid.join('\n');
  field('exceptions').value = settings.exceptions.join('\n');
}

function hostsIn(id: string): string[] {
  return linesIn(id).map((line) => {
    const host = parseTyped(line)?.host ?? '';
    if (!VALUE.test(host)) throw new Error(`"${line}" is not an instance's host, such as redlib.example.org.`);
    return host;
  });
}

/** The preferences on the form. Those that it has no field for, such as an imported tag, are kept. */
function typedPreferences(before: Preferences): Preferences {
  const boxes = fields('no');
  const offered = [...document.querySelectorAll('option')].map(({ value }) => value);
  return {
    ...before,
    network: NETWORKS.find((network) => network === field('network').value) ?? before.network,
    prefer: hostsIn('prefer'),
    avoid: hostsIn('avoid'),
    avoidTags: [
      ...before.avoidTags.filter((tag) => !boxes.some(({ value }) => value === tag)),
      ...boxes.filter(({ checked }) => checked).map(({ value }) => value),
    ],
    frontends: [
      ...before.frontends.filter((name) => !offered.includes(name)),
      ...fields('use').flatMap(({ value }) => value || []),
    ],
    fastest: field('fastest').checked,
    manual: field('manual').checked,
    // The number is kept from one save to the next, or the visitor would be moved to another instance.
    stay: field('stay').checked ? (before.stay ?? Math.floor(Math.random() * STAY_NUMBERS)) : undefined,
  };
}

/** The options on the form. Throws an error for the visitor to read if one of them is not valid. */
export function typedOptions(before: Settings): Options {
  const own = FRONTENDS.map(({ name }) => [name, field(`own-${name}`).value.trim()]);
  return readOptions({
    ...Object.fromEntries(SWITCHES.map((name) => [name, field(name).checked])),
    gateway: field('gateway').value,
    sites: { ...before.sites, ...Object.fromEntries(fields('site').map(({ value, checked }) => [value, checked])) },
    own: Object.fromEntries(own.filter(([, address]) => address)),
    exceptions: linesIn('exceptions'),
    preferences: encodePreferences(typedPreferences(preferencesOf(before))),
  });
}
