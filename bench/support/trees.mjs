import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Given, Then } from '@cucumber/cucumber';
import { parse } from 'yaml';
import './temporary.mjs';

function create(directory, items) {
  for (const [name, value] of items.flatMap(Object.entries)) {
    if (Array.isArray(value)) {
      mkdirSync(join(directory, name));
      create(join(directory, name), value);
    } else writeFileSync(join(directory, name), value);
  }
}

function regexpOf(text) {
  const parts = text.split(/<regexp:(.*?)\/>/);
  return new RegExp(
    `^${parts.map((part, i) => (i % 2 ? part : part.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'))).join('')}$`,
  );
}

function check(directory, items) {
  const names = readdirSync(directory);
  assert.equal(names.length, items.length);
  for (const [pattern, value] of items.flatMap(Object.entries)) {
    const regexp = regexpOf(pattern);
    const name = names.find((one) => regexp.test(one));
    if (Array.isArray(value)) check(join(directory, name), value);
    else assert.match(readFileSync(join(directory, name), 'utf8'), regexpOf(value));
  }
}

Given('there are these files:', function (text) {
  create(this.directory, parse(text));
});

Then('there should be only these files:', function (text) {
  check(this.directory, parse(text));
});
