// What the extension's pages share.
import { type Notice, noticesFor } from '../shared/notices.js';
import { askFor } from '../shared/permissions.js';
import type { Settings } from '../shared/settings.js';

export function element<Kind extends HTMLElement>(id: string): Kind {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}`);
  return found as Kind;
}

/** Strings among `children` become text, never markup. */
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

function remedyFor({ kind }: Notice, settings: Settings): HTMLElement[] {
  if (kind === 'outdated')
    return [make('a', { href: `${settings.gateway}/setup#update`, target: '_blank' }, 'How to update')];
  if (kind !== 'permission') return [];
  const onclick = () => askFor(settings).then(() => showNotices(settings));
  return [make('button', { id: 'allow', type: 'button', className: 'link', onclick }, 'Allow it')];
}

export async function showNotices(settings: Settings): Promise<void> {
  const notices = await noticesFor(settings);
  const paragraphOf = (notice: Notice) =>
    make('p', { className: 'notice' }, `${notice.text} `, ...remedyFor(notice, settings));
  element('notices').replaceChildren(...notices.map(paragraphOf));
}
