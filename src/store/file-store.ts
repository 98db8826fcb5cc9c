import { mkdir, readdir, readFile, rename, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import type { Log } from '../common/reporting.js';
import { messageOf } from '../common/text.js';
import { MINUTE_MS } from '../common/time.js';
import { isEntry, MemoryStore } from './memory-store.js';

const FORMAT_VERSION = 1;
const FILE_NAME = 'state.json';
const SAVE_DELAY_MS = 2000;

function remedyFor(error: unknown): string {
  const owner = process.getuid && `${process.getuid()}:${process.getgid?.()}`;
  const isOthers = owner && (error as NodeJS.ErrnoException).code === 'EACCES';
  return isOthers
    ? `Give the folder to this user with "chown ${owner}", on the host if it is mounted into a container, or set NEARSIDE_DATA_DIR.`
    : 'Set NEARSIDE_DATA_DIR to a writable folder.';
}

/** Keeps entries in one JSON file, which is replaced atomically. If the file fails, it warns and goes on in memory. */
export class FileStore extends MemoryStore {
  readonly #folder: string;
  readonly #path: string;
  readonly #log: Log;
  #failures = 0;
  #mayWrite = true;
  #failing = false;
  #unsaved = false;
  #timer: NodeJS.Timeout | undefined;
  #saving = Promise.resolve();

  private constructor(folder: string, log: Log) {
    super();
    this.#folder = folder;
    this.#path = join(folder, FILE_NAME);
    this.#log = log;
  }

  static async open(folder: string, log: Log): Promise<FileStore> {
    const store = new FileStore(folder, log);
    await store.#load();
    await store.#removeLeftovers().catch(() => {});
    return store;
  }

  override get failures(): number {
    return this.#failures;
  }

  override flush(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#saving = this.#saving.then(() => this.#save());
    return this.#saving;
  }

  protected override changed(): void {
    this.#unsaved = true;
    this.#timer ??= setTimeout(() => this.flush(), SAVE_DELAY_MS).unref();
  }

  async #load(): Promise<void> {
    let text: string;
    try {
      text = await readFile(this.#path, 'utf8');
    } catch (error) {
      const absent = ['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');
      if (!absent) this.#leaveAlone(`cannot be read (${messageOf(error)})`);
      return;
    }
    try {
      const { version, entries } = JSON.parse(text);
      if (version > FORMAT_VERSION) return this.#leaveAlone(`has format ${Number(version)}, from a later release`);
      if (version !== FORMAT_VERSION) throw new Error('no format version');
      for (const [key, entry] of Object.entries(entries)) if (isEntry(entry)) this.adopt(key, entry);
    } catch {
      this.#failures++;
      this.#log.warn(`${this.#path} is damaged. Starting without it; it is kept as ${FILE_NAME}.damaged.`);
      await rename(this.#path, `${this.#path}.damaged`).catch(() => {});
    }
  }

  #leaveAlone(problem: string): void {
    this.#mayWrite = false;
    this.#failures++;
    this.#log.warn(`${this.#path} ${problem}. It is left as it is, and state is kept in memory only.`);
  }

  /** Removes the temporary files that a process leaves behind when it is killed while saving. */
  async #removeLeftovers(): Promise<void> {
    for (const name of await readdir(this.#folder)) {
      const path = join(this.#folder, name);
      if (/^state\.json\.\d+$/.test(name) && (await stat(path)).mtimeMs < Date.now() - MINUTE_MS) await rm(path);
    }
  }

  async #save(): Promise<void> {
    if (!this.#unsaved || !this.#mayWrite) return;
    this.#unsaved = false;
    try {
      await mkdir(this.#folder, { recursive: true });
      await writeFileAtomic(
        this.#path,
        JSON.stringify({ version: FORMAT_VERSION, entries: Object.fromEntries(this.entries) }),
      );
      this.#failing = false;
    } catch (error) {
      if (!this.#failing)
        this.#log.warn(
          `Cannot save ${this.#path} (${messageOf(error)}). State is kept in memory for now. ${remedyFor(error)}`,
        );
      this.#failures++;
      this.#failing = true;
      this.#unsaved = true;
    }
  }
}
