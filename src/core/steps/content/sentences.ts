import { parseBinary } from '../../match/values';
import {
  assertBytes,
  assertContains,
  assertFullyMatches,
  assertNotContains,
  assertQuotedContent,
  checkContent,
} from './assert-content';
import {
  choice,
  docString,
  inFs,
  not,
  path,
  patternWithEscapes,
  textInFile,
  typedDocString,
  unexpanded,
  lines,
} from '../fragments';
import { sentence } from '../sentence';
import { assertion, type Topic } from '../step';
import { loadOnUse } from '../../util/load-on-use';

const { assertData } = loadOnUse(() => require('./assert-data') as typeof import('./assert-data'));
const { assertLines } = loadOnUse(() => require('./lines') as typeof import('./lines'));

const patternBlock = unexpanded(typedDocString);

export const content: Topic = {
  title: 'Asserting content',
  steps: [
    assertion({
      id: 'content',
      sentence: sentence`there should be a file ${path}${inFs} with content${patternBlock}`,
      summary: "P's bytes equal the doc string's, or match its placeholders. An empty last line is a final newline.",
      example: 'there should be a file "notes.txt" with content:\nhello',
      run: (workspace, path, fs, text) => checkContent(workspace.locate(path, fs), text),
    }),
    assertion({
      id: 'content-is-text',
      sentence: sentence`there should be a file ${path}${inFs} with content ${patternWithEscapes('TEXT')}`,
      summary: 'The same, on one line. `\\n`, `\\r\\n` and `\\t` are escapes.',
      example: 'there should be a file "notes.txt" with content "hello"',
      run: (workspace, path, fs, text) => assertQuotedContent(workspace.locate(path, fs), text),
    }),
    assertion({
      id: 'binary-content',
      sentence: sentence`there should be a file ${path}${inFs} with ${choice('base64', 'hex')} content${docString}`,
      summary: "P's bytes equal these.",
      example: 'there should be a file "notes.txt" with base64 content:\naGVsbG8=',
      run: (workspace, path, fs, notation, text) =>
        assertBytes(workspace.locate(path, fs), parseBinary(text, notation), notation),
    }),
    assertion({
      id: 'content-matches',
      sentence: sentence`there should be a file ${path}${inFs} with content matches${patternBlock}`,
      summary: 'The pattern is found somewhere in P.',
      example: 'there should be a file "dist/app.js" with content matches:\nlog(<regexp:\\d+/>)',
      run: (workspace, path, fs, pattern) => assertContains(workspace.locate(path, fs), pattern),
    }),
    assertion({
      id: 'content-fully-matches',
      sentence: sentence`there should be a file ${path}${inFs} with content that fully matches${patternBlock}`,
      summary: 'The pattern matches the whole of P.',
      example: 'there should be a file "dist/app.js" with content that fully matches:\nconsole.log(<regexp:\\d+/>)',
      run: (workspace, path, fs, pattern) => assertFullyMatches(workspace.locate(path, fs), pattern),
    }),
    assertion({
      id: 'contains',
      sentence: sentence`file ${path}${inFs} should${not} contain ${textInFile}`,
      summary: 'The pattern is, or is not, found in P. A missing file fails both. For several lines, use a doc string.',
      example: 'file "dist/app.js" should not contain "debugger"',
      run: (workspace, path, fs, not, pattern) =>
        (not ? assertNotContains : assertContains)(workspace.locate(path, fs), pattern),
    }),
    assertion({
      id: 'contains-block',
      sentence: sentence`file ${path}${inFs} should${not} contain${patternBlock}`,
      summary: 'The same, for a doc string.',
      example: 'file "dist/app.js" should contain:\nconsole.log',
      run: (workspace, path, fs, not, pattern) =>
        (not ? assertNotContains : assertContains)(workspace.locate(path, fs), pattern),
    }),
    assertion({
      id: 'lines-in-any-order',
      sentence: sentence`file ${path}${inFs} should contain these lines in any order${lines}`,
      summary: 'Each is a pattern for a whole line of its own. P may have more.',
      example: 'file "notes.txt" should contain these lines in any order:\nhello',
      run: (workspace, path, fs, text) => assertLines(workspace.locate(path, fs), text),
    }),
    assertion({
      id: 'data',
      sentence: sentence`there should be a file ${path}${inFs} with ${choice('JSON', 'YAML', 'NDJSON')} content${patternBlock}`,
      summary: 'P equals the doc string as data. A string or key may hold placeholders.',
      example:
        'there should be a file "dist/manifest.json" with JSON content:\n{ "files": ["app.js"], "hash": "<regexp:[0-9a-f]{8}/>" }',
      run: (workspace, path, fs, format, text) => assertData(workspace.locate(path, fs), format, text),
    }),
    assertion({
      id: 'data-containing',
      sentence: sentence`there should be a file ${path}${inFs} with ${choice('JSON', 'YAML')} containing${patternBlock}`,
      summary:
        'Objects may have more keys, and listed array items appear in order among others. `[]` and `{}` mean empty, and `"<absent/>"` that the key is not there.',
      example: 'there should be a file "dist/manifest.json" with JSON containing:\n{ "files": ["app.js"] }',
      run: (workspace, path, fs, format, text) =>
        assertData(workspace.locate(path, fs), format, text, { containing: true }),
    }),
    assertion({
      id: 'data-ndjson-containing',
      sentence: sentence`there should be a file ${path}${inFs} with NDJSON containing${patternBlock}`,
      summary: 'The listed lines appear in order among others, and may have more keys.',
      example: 'there should be a file "dist/manifest.json" with NDJSON containing:\n{ "files": ["app.js"] }',
      run: (workspace, path, fs, text) => assertData(workspace.locate(path, fs), 'NDJSON', text, { containing: true }),
    }),
    assertion({
      id: 'data-jsonc-or-toml',
      sentence: sentence`there should be a file ${path}${inFs} with ${choice('JSONC', 'TOML')} content${patternBlock}`,
      summary: 'P equals the doc string as data. JSONC is JSON with comments and trailing commas.',
      example:
        'there should be a file "dist/manifest.json" with JSONC content:\n{ "files": ["app.js"], "hash": "<regexp:\\w+/>" } // any hash',
      run: (workspace, path, fs, format, text) => assertData(workspace.locate(path, fs), format, text),
    }),
    assertion({
      id: 'data-jsonc-or-toml-containing',
      sentence: sentence`there should be a file ${path}${inFs} with ${choice('JSONC', 'TOML')} containing${patternBlock}`,
      summary: 'Objects and tables may have more keys, and listed array items appear in order among others.',
      example:
        'there should be a file "Cargo.toml" with TOML containing:\n[package]\nname = "demo"\npublish = "<absent/>"',
      run: (workspace, path, fs, format, text) =>
        assertData(workspace.locate(path, fs), format, text, { containing: true }),
    }),
  ],
};
