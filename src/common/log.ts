/** The gateway's log. A message must never hold a visitor's address, path, query or headers. */
export interface Log {
  debug(message: string): void;
  info(message: string, fields?: object): void;
  warn(message: string): void;
  error(message: string): void;
}
