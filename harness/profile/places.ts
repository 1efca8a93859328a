// Where the keys of a loaded profile stand in its file.
import { printable } from '../support/text.js';
import { pathText, type Path } from '../support/yaml-input.js';
import type { YamlTree } from '../support/yaml-input-syntax.js';
import type { Profile } from './profile.js';

export interface Place {
  /** As it was given to `loadProfile`. */
  file: string;
  line: number;
  column: number;
}

// By `source`, so that a profile stays plain data and its copies keep their places.
const files = new WeakMap<object, { file: string; locate: YamlTree['locate'] }>();

export function rememberPlaces(source: object, file: string, locate: YamlTree['locate']): void {
  files.set(source, { file, locate });
}

/**
 * The place of a key, such as `['applicationServers', 0, 'routingContext']`. For one that the file leaves out, that
 * of the nearest key that would hold it. Undefined for a profile that was not loaded from a file.
 */
export function placeOf({ source }: Profile, path: Path): Place | undefined {
  const loaded = source && files.get(source);
  if (!loaded) return undefined;
  const { line, column } = loaded.locate(path);
  return { file: loaded.file, line, column };
}

/** `stp.yaml:7:5: applicationServers[0].routingContext`, or the key alone where it has no place. */
export function keyText(profile: Profile, path: Path): string {
  const place = placeOf(profile, path);
  return printable(`${place ? `${place.file}:${place.line}:${place.column}: ` : ''}${pathText(path)}`);
}
