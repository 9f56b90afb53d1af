import { isUrl } from '../values/kinds.js';
import { platform } from './platform.js';

/** The file that a location names on this host, or undefined when it has to be fetched. */
export function fileOf(location: string | URL): string | URL | undefined {
  if (!platform.readFile) return undefined;
  const text = String(location);
  if (/^file:/i.test(text)) return new URL(text);
  return isUrl(location) || /^(https?:\/\/|data:|blob:)/i.test(text) ? undefined : location;
}

/** A location for a message. A URL's query and password are left out, since they may be secrets. */
export function describeLocation(location: string | URL): string {
  const text = String(location);
  const isPath = platform.readFile && !/^[a-z][a-z\d+.-]+:/i.test(text);
  const shown = isPath ? text : text.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//');
  return JSON.stringify(shown.length > 200 ? `${shown.slice(0, 200)}…` : shown);
}

/** An error's message, with that of its cause: `fetch` in Node tells the reason only there. */
export function describeCause(error: unknown): string {
  const { message, cause } = Object(error) as Partial<Error>;
  if (typeof message !== 'string') return String(error);
  const reason = (cause as Partial<Error> | undefined)?.message;
  return reason ? `${message}: ${reason}` : message;
}

/** Returns a response whose status is a success, and throws for any other. */
export function checkStatus(response: Response): Response {
  if (response.ok) return response;
  response.body?.cancel().catch(() => {});
  throw new Error(`the server answered ${response.status} ${response.statusText}`.trimEnd(), {
    cause: { status: response.status },
  });
}
