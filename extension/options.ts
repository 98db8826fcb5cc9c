import { sites } from '../src/sites/index.js';
import { slugOf } from '../src/sites/kit/rules.js';
import { fetchListing, readGatewayAddress } from './gateway.js';
import { element, say } from './page.js';
import { askFor } from './permissions.js';
import { isChosen, isListed, readSettings, type Settings, saveSettings } from './settings.js';

const gateway = element<HTMLInputElement>('gateway');
const hop = element<HTMLInputElement>('hop');
const embeds = element<HTMLInputElement>('embeds');

const rows = sites.map((site) => {
  const box = Object.assign(document.createElement('input'), { type: 'checkbox', name: 'site', value: slugOf(site) });
  const note = document.createElement('small');
  const label = document.createElement('label');
  label.append(box, site.name, note);
  return { site, box, note, label };
});
element('sites').append(...rows.map(({ label }) => label));

function show(settings: Settings): void {
  gateway.value = settings.gateway;
  hop.checked = settings.hop;
  embeds.checked = settings.embeds;
  for (const { site, box, note } of rows) {
    box.checked = isChosen(site, settings);
    note.textContent = settings.listing && !isListed(site, settings) ? 'not on this gateway' : '';
  }
}

async function save(): Promise<void> {
  const before = settings;
  const address = readGatewayAddress(gateway.value);
  const chosen = Object.fromEntries(rows.map(({ box }) => [box.value, box.checked]));
  void askFor({ ...before, sites: chosen });
  // A gateway that is down must not keep anyone from turning a site off.
  const listing = await fetchListing(address).catch((error) => {
    if (address === before.gateway && before.listing) return before.listing;
    throw error;
  });
  await saveSettings({ gateway: address, listing, sites: chosen, hop: hop.checked, embeds: embeds.checked });
  settings = await readSettings();
  show(settings);
}

element('form').addEventListener('submit', (event) => {
  event.preventDefault();
  say('Saving…');
  save().then(
    () => say('Saved.'),
    (error: Error) => say(`${error.message} Nothing was saved.`, true),
  );
});

let settings = await readSettings();
show(settings);
if (!settings.listing) say('Nothing is redirected until you give the address of a Nearside gateway.', true);
