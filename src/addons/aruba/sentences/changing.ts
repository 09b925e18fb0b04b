import {
  appendLines,
  createSizedFile,
  enterDirectory,
  overwriteFile,
  removeExisting,
  transfer,
  useFixture,
} from '../changes';
import { appendToFile, createDirectory, createFile, remove, setPermission } from '../../../core/steps/creating/create';
import type { Location } from '../../../core/workspace/location';
import { choice, docString, flag, optional, wholeNumber } from '../../../core/steps/fragments';
import { sentence } from '../../../core/steps/sentence';
import { action, setup, type Topic } from '../../../core/steps/step';
import { file, folder, otherFile, quotedMode, TEXT_ENDINGS } from '../../commands/sentences/aruba-fragments';

const withMode = optional(' with mode ', quotedMode);

async function thenSetMode(creation: Promise<void>, at: Location, mode: number | undefined): Promise<void> {
  await creation;
  if (mode !== undefined) await setPermission(at, mode);
}

export const arubaChanging: Topic = {
  title: 'Aruba: creating and changing',
  steps: [
    ...TEXT_ENDINGS.map(({ value, suffix, show }) =>
      action({
        id: `aruba-file${suffix}`,
        sentence: sentence`a|the file[ named] ${file} with${value}`,
        summary: 'Writes the text.',
        example: `a file named "in.txt" with${show('one')}`,
        run: (_, at, text) => createFile(at, text),
      }),
    ),
    action({
      id: 'aruba-file-with-mode',
      sentence: sentence`a|the file[ named] ${file} with mode ${quotedMode} and with${docString}`,
      summary: 'Writes the text, and sets the permission.',
      example: 'a file named "key" with mode "0600" and with:\nsecret',
      run: (_, at, mode, text) => thenSetMode(createFile(at, text), at, mode),
    }),
    action({
      id: 'aruba-empty-file',
      sentence: sentence`an|the empty file[ named] ${file}${withMode}`,
      summary: 'Creates P empty, or empties it.',
      example: 'an empty file named "lock"',
      run: (_, at, mode) => thenSetMode(createFile(at), at, mode),
    }),
    action({
      id: 'aruba-executable',
      sentence: sentence`an|the executable[ named] ${file} with${docString}`,
      summary: 'Writes the text, with the permission 0755.',
      example: 'an executable named "bin/hello" with:\n#!/bin/sh\necho hello',
      run: (_, at, text) => thenSetMode(createFile(at, text), at, 0o755),
    }),
    action({
      id: 'aruba-sized-file',
      sentence: sentence`a|the ${wholeNumber} byte file[ named] ${file}`,
      summary: 'Writes N zero bytes.',
      example: 'a 1024 byte file named "blob"',
      run: (_, size, at) => createSizedFile(at, size),
    }),
    action({
      id: 'aruba-directory',
      sentence: sentence`(a|the|an empty|the empty) directory[ named] ${folder}${withMode}`,
      summary: 'Creates D and its parents. One that exists keeps its content.',
      example: 'a directory named "cache"',
      run: (_, at, mode) => thenSetMode(createDirectory(at), at, mode),
    }),
    action({
      id: 'aruba-fixture',
      sentence: sentence`I use a|the fixture[ named] ${folder}`,
      summary: 'Copies D from fixtures/, features/fixtures/, spec/fixtures/ or test/fixtures/, and enters it.',
      example: 'I use a fixture named "blog"',
      run: (_, at) => useFixture(at),
    }),
    action({
      id: 'aruba-write',
      sentence: sentence`I write to ${file} with${docString}`,
      summary: 'Writes the text.',
      example: 'I write to "in.txt" with:\none',
      run: (_, at, text) => createFile(at, text),
    }),
    action({
      id: 'aruba-overwrite',
      sentence: sentence`I overwrite[ a|the file[ named]] ${file} with${docString}`,
      summary: 'The same; P must exist.',
      example: 'I overwrite "notes.txt" with:\ngoodbye',
      run: (_, at, text) => overwriteFile(at, text),
    }),
    ...TEXT_ENDINGS.map(({ value, suffix, show }) =>
      action({
        id: `aruba-append${suffix}`,
        sentence: sentence`I append to ${file} with${value}`,
        summary: 'Adds the text.',
        example: `I append to "notes.txt" with${show('!')}`,
        run: (_, at, text) => appendToFile(at, text),
      }),
    ),
    action({
      id: 'aruba-append-lines',
      sentence: sentence`I append the following lines to ${file}${docString}`,
      summary: 'Adds the text on a new line; P must exist.',
      example: 'I append the following lines to "notes.txt":\nworld',
      run: (_, at, text) => appendLines(at, text),
    }),
    action({
      id: 'aruba-copy-or-move',
      sentence: sentence`I ${choice('copy', 'move')} a|the file|directory[ named|from] ${file} to ${otherFile}`,
      summary: 'Into Q, if Q is a directory.',
      example: 'I copy the file "notes.txt" to "dist"',
      run: (_, verb, from, to) => transfer(verb, from, to),
    }),
    action({
      id: 'aruba-remove',
      sentence: sentence`I remove a|the file|directory[ named] ${file}${flag(' with full force')}`,
      summary: 'Fails where P is absent, unless forced.',
      example: 'I remove the directory "dist"',
      run: (_, at, forced) => (forced ? remove : removeExisting)(at),
    }),
    setup({
      id: 'aruba-does-not-exist',
      sentence: sentence`a|the file|directory[ named] ${file} does not exist`,
      summary: 'Removes P. Absent is fine.',
      example: 'the file "notes.txt" does not exist',
      instead: (text) => text.replace(/does not exist$/, 'should not exist'),
      run: (_, at) => remove(at),
    }),
    action({
      id: 'aruba-cd',
      sentence: sentence`I cd to ${folder}`,
      summary: 'Enters D.',
      example: 'I cd to "dist"',
      run: (_, at) => enterDirectory(at),
    }),
  ],
};
