/** A mistake in settings, arguments or files. Its message is the whole report; no stack is shown. */
export class UserError extends Error {}
