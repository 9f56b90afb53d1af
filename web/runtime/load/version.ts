import engineVersion from 'generated:version';
import { show } from '../errors.js';

/** Refuses a module that this runtime was not built with. Its requests would mean something else there. */
export function checkVersion(module: WebAssembly.Module): void {
  const [stamp] = WebAssembly.Module.customSections(module, 'ratebook');
  const version = stamp && new TextDecoder().decode(stamp);
  if (version === engineVersion) return;
  const found = version
    ? `it is the engine of Ratebook ${show(version)}`
    : 'it names no version, so it is the engine of Ratebook 0.1.0, or another module';
  throw new WrongVersion(`${found}, and this package needs ${show(engineVersion)}`);
}

export class WrongVersion extends Error {}
