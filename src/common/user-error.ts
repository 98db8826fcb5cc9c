/** A mistake in the user's settings, arguments or files. Only its message is printed, without a stack trace. */
export class UserError extends Error {}
