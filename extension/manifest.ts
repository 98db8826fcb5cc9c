import { FARSIDE_HOSTS } from '../src/sites/farside.js';
import { sites } from '../src/sites/index.js';
import { TEST_HOST } from '../src/sites/kit/rules.js';
import { isWithin, pageHostsOf } from './rules/hosts.js';

const ICONS = { 32: 'icon-32.png', 128: 'icon-128.png' };

/** Only hosts whose links are taken over. The gateway's needs no permission. */
function hostPermissions(): string[] {
  const hosts = sites.flatMap(pageHostsOf);
  const wildcards = hosts.filter(({ prefix }) => prefix !== '').map(({ domain }) => domain);
  const fixed = hosts.map(({ domain }) => domain).filter((host) => !wildcards.some((domain) => isWithin(host, domain)));
  const outermost = wildcards.filter((host) => !wildcards.some((domain) => host.endsWith(`.${domain}`)));
  const names = [...outermost.map((domain) => `*.${domain}`), ...fixed, ...FARSIDE_HOSTS, TEST_HOST];
  return [...new Set(names)].map((name) => `*://${name}/*`);
}

/** One manifest for both browsers, each of which ignores the other's keys. */
export const manifestFor = (version: string): object => ({
  manifest_version: 3,
  name: 'Nearside',
  version,
  description: 'Opens links to YouTube, Reddit and others on a privacy frontend that works right now.',
  icons: ICONS,
  action: { default_title: 'Nearside', default_popup: 'popup.html', default_icon: ICONS },
  options_ui: { page: 'options.html', open_in_tab: true },
  background: { service_worker: 'extension/background.js', scripts: ['extension/background.js'], type: 'module' },
  commands: { another: { description: 'Try another instance', suggested_key: { default: 'Alt+Shift+L' } } },
  permissions: [
    'declarativeNetRequestWithHostAccess',
    'storage',
    'activeTab',
    'contextMenus',
    'alarms',
    'browsingData',
  ],
  host_permissions: hostPermissions(),
  minimum_chrome_version: '126',
  browser_specific_settings: {
    gecko: {
      id: '{6f1d3a52-8c0b-4e57-9a41-2b7e5d90c3f8}',
      strict_min_version: '142.0',
      // Redirected links go to the gateway, which is browsing activity in Mozilla's terms.
      data_collection_permissions: { required: ['browsingActivity'] },
    },
  },
});
