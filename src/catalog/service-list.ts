import type { ServiceEntry } from './entry.js';
import { type Location, readServicesFile } from './services-file.js';

/** The services that a gateway runs on. */
export interface ServiceList {
  location: Location;
  entries: ServiceEntry[];
  /** What was wrong in the files, and has been left out. */
  problems: string[];
  /** The same for lists that say the same, however they were saved. */
  id: string;
}

export async function readServiceList(location: Location): Promise<ServiceList> {
  const { entries, document, id } = await readServicesFile(location.path);
  return { location, entries, problems: document.problems, id };
}
