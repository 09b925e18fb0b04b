// Where Aruba keeps fixtures.
import { FsUsageError } from '../../core/util/errors';
import { quote } from '../../core/util/words';
import type { Place } from '../../core/filesystem/filesystem';
import { projectPlace, statIfAllowed } from '../../core/filesystem/paths/this-disk';

export const FIXTURE_FOLDERS = ['fixtures', 'features/fixtures', 'spec/fixtures', 'test/fixtures'];

export const isFixturePath = (path: string): boolean => /^%(?:[/\\]|$)/.test(path);

export const listFixtureFolders = (): string =>
  `${FIXTURE_FOLDERS.map((folder) => `${folder}/`).join(', ')} of ${projectPlace('.').path}`;

/** What `%/name` stands for: the entry in the first folder that has it, or else in the first folder that is there. */
export function fixturePlace(path: string): Place {
  const exists = (place: Place): boolean => statIfAllowed(place.path) !== undefined;
  const folders = FIXTURE_FOLDERS.filter((folder) => exists(projectPlace(folder)));
  if (folders.length === 0)
    throw new FsUsageError(`The path ${quote(path)} names a fixture, and there is none of ${listFixtureFolders()}.`);
  const places = folders.map((folder) => projectPlace(folder + path.slice(1)));
  return places.find(exists) ?? places[0]!;
}
