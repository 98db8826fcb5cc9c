// The two ways in which Nearside tells its host about a problem: the log, and an error that ends a command.

/** The gateway's log. A message must never hold a visitor's address, path, query or headers. */
export interface Log {
  debug(message: string): void;
  info(message: string, fields?: object): void;
  warn(message: string): void;
  error(message: string): void;
}

/** A mistake in the user's settings, arguments or files. Only its message is printed, without a stack trace. */
export class UserError extends Error {}
