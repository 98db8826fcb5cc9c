import { randomInt } from 'node:crypto';
import { NETWORKS } from '../../common/networks.js';
import { DEFAULTS, type Preferences, readStay, STAY_NUMBERS, VALUE } from '../../routing/preferences.js';

/** The three-way choice about an instance is a field named after its host. */
const HOST_FIELD = 'host:';

/** The tags that the form offers to avoid, and its words for them. */
export const AVOIDABLE: Readonly<Record<string, string>> = {
  cloudflare: 'Instances behind Cloudflare',
  walled: 'Instances known to have a bot check',
  sfw: 'Instances that refuse adult content',
};

export function fromForm(form: URLSearchParams): Preferences {
  if (form.has('reset')) return DEFAULTS;
  const clean = (values: string[]) =>
    [...new Set(values.map((value) => value.toLowerCase()))].filter((value) => VALUE.test(value));
  const hosts = (choice: string) => {
    const chosen = [...form].filter(([name, value]) => name.startsWith(HOST_FIELD) && value === choice);
    return clean([...form.getAll(choice), ...chosen.map(([name]) => name.slice(HOST_FIELD.length))]);
  };
  const avoid = hosts('avoid');
  return {
    network: NETWORKS.find((network) => network === form.get('network')) ?? DEFAULTS.network,
    prefer: hosts('prefer').filter((host) => !avoid.includes(host)),
    avoid,
    avoidTags: clean(form.getAll('no')),
    requireTags: clean(form.getAll('only')),
    frontends: clean(form.getAll('use')),
    fastest: form.get('order') === 'fastest',
    // The number is kept from one save to the next, or the visitor would move.
    stay: form.get('order') === 'stay' ? (readStay(form.get('stay')) ?? randomInt(STAY_NUMBERS)) : undefined,
    manual: form.has('manual'),
    hop: form.has('hop'),
  };
}

/** What one page of the form lets the visitor change. */
export interface Shown {
  general: boolean;
  hosts: string[];
  frontends: string[];
}

/** The fields that carry along whatever a page does not show, since saving replaces everything. */
export function hiddenFields(preferences: Preferences, shown: Shown): [name: string, value: string][] {
  const { network, fastest, stay, manual, hop, prefer, avoid, avoidTags, requireTags, frontends } = preferences;
  const except = (name: string, values: readonly string[], onPage: string[]) =>
    values.filter((value) => !onPage.includes(value)).map((value): [string, string] => [name, value]);
  const order = stay === undefined ? fastest && 'fastest' : 'stay';
  const general = Object.entries({ network, order, manual: manual && 'on', hop: hop && 'on' });
  return [
    ...except('stay', stay === undefined ? [] : [String(stay)], []),
    ...(shown.general ? [] : general.filter((field): field is [string, string] => field[1] !== false)),
    ...except('no', avoidTags, shown.general ? Object.keys(AVOIDABLE) : []),
    ...except('only', requireTags, []),
    ...except('use', frontends, shown.frontends),
    ...except('prefer', prefer, shown.hosts),
    ...except('avoid', avoid, shown.hosts),
  ];
}
