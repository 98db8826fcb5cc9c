import type { Service } from '../catalog/catalog.js';
import { frontendNamed } from '../links/translate.js';

/** The service with a name that someone typed. The name of a discontinued frontend means its successor. */
export function serviceNamed(services: Service[], typed: string): Service | undefined {
  const name = typed.toLowerCase();
  const goingBy = (one = '') => services.find(({ type, aliases }) => [type, ...aliases].includes(one));
  return goingBy(name) ?? goingBy(frontendNamed(name)?.successor);
}
