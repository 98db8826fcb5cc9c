import { randomInt } from 'node:crypto';
import { NETWORKS } from '../../common/networks.js';
import { DEFAULTS, type Preferences, readStay, STAY_NUMBERS, VALUE } from '../../routing/preferences.js';

/** Each instance's choice of Prefer, Auto or Avoid is a field whose name is this prefix and its host. */
const HOST_FIELD = 'host:';

/** The tags that the form lets a visitor avoid, with their labels. */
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
    // The number is kept from one save to the next, or the visitor would be moved to another instance.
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

type Field = [name: string, value: string];

function generalFields({ network, fastest, stay, manual, hop }: Preferences): Field[] {
  const fields: Field[] = [['network', network]];
  if (stay !== undefined) fields.push(['order', 'stay']);
  else if (fastest) fields.push(['order', 'fastest']);
  if (manual) fields.push(['manual', 'on']);
  if (hop) fields.push(['hop', 'on']);
  return fields;
}

const fieldsFor = (name: string, values: readonly string[], onPage: string[] = []): Field[] =>
  values.filter((value) => !onPage.includes(value)).map((value) => [name, value]);

/** Hidden fields for the preferences that a page does not show. Saving replaces everything, so they would be lost. */
export function hiddenFields(preferences: Preferences, shown: Shown): Field[] {
  const { stay, prefer, avoid, avoidTags, requireTags, frontends } = preferences;
  return [
    ...fieldsFor('stay', stay === undefined ? [] : [String(stay)]),
    ...(shown.general ? [] : generalFields(preferences)),
    ...fieldsFor('no', avoidTags, shown.general ? Object.keys(AVOIDABLE) : []),
    ...fieldsFor('only', requireTags),
    ...fieldsFor('use', frontends, shown.frontends),
    ...fieldsFor('prefer', prefer, shown.hosts),
    ...fieldsFor('avoid', avoid, shown.hosts),
  ];
}
