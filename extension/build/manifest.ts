import { sites } from '../../src/links/sites.js';
import { slugOf } from '../../src/site-kit/rules.js';
import { ALWAYS_NEEDED, EVERY_HOST, originsOf } from '../shared/origins.js';

const ICONS = { 32: 'icon-32.png', 128: 'icon-128.png' };
const BACKGROUND = 'scripts/extension/background/background.js';
const PERMISSIONS = [
  'declarativeNetRequestWithHostAccess',
  'storage',
  'activeTab',
  'contextMenus',
  'alarms',
  'webRequest',
];

/** The hosts that each site needs. A gateway uses this to give a download permissions for its chosen sites only. */
export const ORIGINS: object = {
  always: ALWAYS_NEEDED,
  bySite: Object.fromEntries(sites.map((site) => [slugOf(site), originsOf(site)])),
};

const shared = (version: string) => ({
  manifest_version: 3,
  name: 'Nearside',
  version,
  description: 'Opens links to YouTube, Reddit and others on a privacy frontend. Your gateway sees those links.',
  icons: ICONS,
  action: { default_title: 'Nearside', default_popup: 'popup.html', default_icon: ICONS },
  options_ui: { page: 'options.html', open_in_tab: true },
  commands: { another: { description: 'Try another instance', suggested_key: { default: 'Alt+Shift+L' } } },
  host_permissions: [...ALWAYS_NEEDED, '*://localhost/*', ...sites.filter(({ optIn }) => !optIn).flatMap(originsOf)],
  // Hosts are asked for one site at a time. All hosts, and scripting, are asked for only by the option `moveOn`.
  optional_permissions: ['scripting'],
  optional_host_permissions: [EVERY_HOST],
  // A rule can redirect to a page of the extension only if other sites are allowed to open that page.
  web_accessible_resources: [{ resources: ['go.html'], matches: ['<all_urls>'] }],
});

export const chromiumManifest = (version: string): object => ({
  ...shared(version),
  background: { service_worker: BACKGROUND, type: 'module' },
  permissions: [...PERMISSIONS, 'browsingData'],
  // In Chromium's default mode, a private window cannot open the picking page.
  incognito: 'split',
  minimum_chrome_version: '126',
});

export const firefoxManifest = (version: string): object => ({
  ...shared(version),
  background: { scripts: [BACKGROUND], type: 'module' },
  permissions: PERMISSIONS,
  // Firefox's default policy has upgrade-insecure-requests, which would break a gateway on plain http.
  content_security_policy: { extension_pages: "script-src 'self'" },
  browser_specific_settings: {
    gecko: {
      id: '{6f1d3a52-8c0b-4e57-9a41-2b7e5d90c3f8}',
      strict_min_version: '142.0',
      // Mozilla requires this declaration, because redirected links go to the gateway and some of them are searches.
      data_collection_permissions: { required: ['browsingActivity', 'searchTerms'] },
    },
  },
});
