import { IS_CHROMIUM } from '../shared/browser.js';
import { noteGateway } from '../shared/browser-state.js';
import { fetchListing } from '../shared/gateway.js';
import { namesOf } from '../shared/notices.js';
import { askFor, giveBackSpare, isPermitted, unmetNeeds } from '../shared/permissions.js';
import { type Options, readSettings, saveSettings } from '../shared/settings.js';
import { showFirstRun, showSettings, typedOptions } from './options-form.js';
import { element, make, say, showNotices } from './page.js';
import { optionsFile, readOptionsFile } from './read-options.js';

let settings = await readSettings();
/** The settings that the form was filled from. They differ from the stored ones while an import waits for Save. */
let draft = settings;

async function show(): Promise<void> {
  settings = await readSettings();
  draft = settings;
  showSettings(settings);
  showFirstRun(!settings.listing);
  await showNotices(settings);
  document.body.classList.add('ready');
}

async function store(options: Options, answered: Promise<void>): Promise<void> {
  // An unchanged gateway is not asked again, so that options can still be saved while it is down.
  if (options.gateway === settings.gateway && settings.listing) return saveSettings(options);
  // Until it has permission for the host, Firefox sends an Origin header that identifies this installation.
  if (!IS_CHROMIUM) await answered;
  await saveSettings({ ...options, listing: await fetchListing(options.gateway) });
  await noteGateway('working');
}

async function sayOutcome(done: string): Promise<void> {
  const unmet = await unmetNeeds(settings);
  if (unmet.length === 0) return say(`${done}.`);
  say(`${done}, but there is no permission for ${namesOf(unmet)}.`, true);
  element('notices').scrollIntoView({ block: 'nearest' });
}

async function save(options: Options, done: string): Promise<void> {
  const answered = askFor({ ...settings, ...options });
  try {
    await store(options, answered);
    await show();
    await sayOutcome(done);
  } finally {
    // This also gives back the permission for an address that turned out not to be a gateway.
    void answered.then(() => giveBackSpare(settings));
  }
  await answered;
  await sayOutcome(done);
}

async function attempt(work: () => Promise<void>): Promise<void> {
  say('Saving…');
  try {
    await work();
  } catch (error) {
    say(`${(error as Error).message} Nothing was saved.`, true);
  }
}

/** Firefox asks for permissions only during a click, which is over once the file has been read. So we wait for Save. */
async function importFrom(file: File): Promise<void> {
  const options = await readOptionsFile(file);
  if (await isPermitted({ ...settings, ...options })) return save(options, 'Imported');
  draft = { ...settings, ...options };
  showSettings(draft);
  showFirstRun(false);
  say('Press Save to finish importing. The browser will then ask for a permission.');
}

element('form').addEventListener('submit', (event) => {
  event.preventDefault();
  void attempt(() => save(typedOptions(draft), 'Saved'));
});

element('export').addEventListener('click', async () => {
  const href = URL.createObjectURL(new Blob([optionsFile(await readSettings())], { type: 'application/json' }));
  make('a', { href, download: 'nearside-options.json' }).click();
});

const chooser = element<HTMLInputElement>('file');
element('import').addEventListener('click', () => chooser.click());
chooser.addEventListener('change', async () => {
  const [file] = chooser.files ?? [];
  if (file) void attempt(() => importFrom(file));
  // Clearing the field lets the visitor choose the same file again after correcting it.
  chooser.value = '';
});

for (const event of [chrome.permissions.onAdded, chrome.permissions.onRemoved])
  event.addListener(() => showNotices(settings));
// The popup changes these two settings. The form is refreshed, or saving it would undo that.
chrome.storage.local.onChanged.addListener(({ sites, preferences }) => (sites || preferences) && show());
await show();
