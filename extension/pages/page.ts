// Helpers that the extension's pages share.
import { type Notice, namesOf, noticesFor } from '../shared/notices.js';
import { askFor, type Need, unmetNeeds } from '../shared/permissions.js';
import { type Settings, saveSettings } from '../shared/settings.js';

export function element<Kind extends HTMLElement>(id: string): Kind {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}`);
  return found as Kind;
}

/** Creates an element. Strings among `children` become text, never markup. */
export function make<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  properties: Partial<HTMLElementTagNameMap[Name]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

export function say(message: string, isError: boolean = false): void {
  Object.assign(element('message'), { textContent: message, className: isError ? 'error' : '' });
}

const linkButton = (id: string, text: string, onclick: () => Promise<void>): HTMLElement =>
  make('button', { id, type: 'button', className: 'link', onclick }, text);

async function turnOff(needs: Need[], settings: Settings): Promise<void> {
  const changed = needs.reduce((before, need) => need.turnOff?.(before) ?? before, settings);
  await saveSettings({ sites: changed.sites, moveOn: changed.moveOn });
  await showNotices(changed);
}

async function remediesFor({ kind }: Notice, settings: Settings): Promise<(HTMLElement | string)[]> {
  if (kind === 'outdated')
    return [make('a', { href: `${settings.gateway}/setup#update`, target: '_blank' }, 'How to update')];
  if (kind !== 'permission') return [];
  const allow = linkButton('allow', 'Allow it', () => askFor(settings).then(() => showNotices(settings)));
  const optional = (await unmetNeeds(settings)).filter((need) => need.turnOff);
  if (optional.length === 0) return [allow];
  const text = optional.length === 1 ? `turn off ${namesOf(optional)}` : 'turn those off';
  return [allow, ' or ', linkButton('turn-off', text, () => turnOff(optional, settings))];
}

export async function showNotices(settings: Settings): Promise<void> {
  const paragraphOf = async (notice: Notice) =>
    make('p', { className: 'notice' }, `${notice.text} `, ...(await remediesFor(notice, settings)));
  element('notices').replaceChildren(...(await Promise.all((await noticesFor(settings)).map(paragraphOf))));
}
