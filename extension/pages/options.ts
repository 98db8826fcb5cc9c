import { fetchListing } from '../shared/gateway.js';
import { askFor } from '../shared/permissions.js';
import { type Options, readSettings, saveSettings } from '../shared/settings.js';
import { noteGateway } from '../shared/situation.js';
import { showSettings, typedOptions } from './options-form.js';
import { element, make, say, showNotices } from './page.js';
import { optionsFile, readOptionsFile } from './read-options.js';

let settings = await readSettings();

async function show(): Promise<void> {
  settings = await readSettings();
  showSettings(settings);
  await showNotices(settings);
}

async function save(options: Options): Promise<void> {
  // A new gateway's host is asked for once that proves to be one. The rest cannot wait, or Firefox would not ask.
  void askFor({ ...settings, ...options, gateway: settings.gateway });
  // A gateway that is down must not keep anyone from turning a site off.
  if (options.gateway === settings.gateway && settings.listing) await saveSettings(options);
  else {
    await saveSettings({ ...options, listing: await fetchListing(options.gateway) });
    await noteGateway('working');
    void askFor(await readSettings());
  }
  await show();
}

async function attempt(work: () => Promise<void>, success: string): Promise<void> {
  say('Saving…');
  try {
    await work();
    say(success);
  } catch (error) {
    say(`${(error as Error).message} Nothing was saved.`, true);
  }
}

element('form').addEventListener('submit', (event) => {
  event.preventDefault();
  void attempt(() => save(typedOptions(settings)), 'Saved.');
});

element('export').addEventListener('click', async () => {
  const href = URL.createObjectURL(new Blob([optionsFile(await readSettings())], { type: 'application/json' }));
  make('a', { href, download: 'nearside-options.json' }).click();
});

const chooser = element<HTMLInputElement>('file');
element('import').addEventListener('click', () => chooser.click());
chooser.addEventListener('change', async () => {
  const [file] = chooser.files ?? [];
  if (file) await attempt(async () => save(await readOptionsFile(file)), 'Imported.');
  // Or the same file, once mended, could not be chosen again.
  chooser.value = '';
});

for (const event of [chrome.permissions.onAdded, chrome.permissions.onRemoved])
  event.addListener(() => showNotices(settings));
// The popup changes these two, and saving an older form would undo that.
chrome.storage.local.onChanged.addListener(({ sites, preferences }) => (sites || preferences) && show());
await show();
