import type { Service } from '../catalog/catalog.js';
import { softwareNamed } from '../links/translate.js';

/** The service that goes by a name that someone typed. An ended frontend's name stands for its successor. */
export function serviceNamed(services: Service[], typed: string): Service | undefined {
  const name = typed.toLowerCase();
  const goingBy = (one = '') => services.find(({ type, aliases }) => [type, ...aliases].includes(one));
  return goingBy(name) ?? goingBy(softwareNamed(name)?.frontend.successor);
}
