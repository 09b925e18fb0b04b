// For editors, which find steps by reading source. Never load it. Made by `npm run generate`.

// Writes the text.
Given(/^(?:a|the) file(?: named)? "((?:\x5c"|[^"])*)" with "((?:\x5c"|[^"])*)"$/);
Given('a file named {string} with {string}');

// Writes the text.
Given(/^(?:a|the) file(?: named)? "((?:\x5c"|[^"])*)" with:$/);
Given('a file named {string} with:');

// Writes the text, and sets the permission.
Given(/^(?:a|the) file(?: named)? "((?:\x5c"|[^"])*)" with mode "((?:\x5c"|[^"])*)" and with:$/);
Given('a file named {string} with mode {string} and with:');

// Creates P empty, or empties it.
Given(/^(?:an|the) empty file(?: named)? "((?:\x5c"|[^"])*)"(?: with mode "((?:\x5c"|[^"])*)")?$/);
Given('an empty file named {string}');

// Writes the text, with the permission 0755.
Given(/^(?:an|the) executable(?: named)? "((?:\x5c"|[^"])*)" with:$/);
Given('an executable named {string} with:');

// Writes N zero bytes.
Given(/^(?:a|the) ([0-9]+) byte file(?: named)? "((?:\x5c"|[^"])*)"$/);
Given('a {int} byte file named {string}');

// Creates D and its parents. One that exists keeps its content.
Given(/^(?:a|the|an empty|the empty) directory(?: named)? "((?:\x5c"|[^"])*)"(?: with mode "((?:\x5c"|[^"])*)")?$/);
Given('a directory named {string}');

// Copies D from fixtures/, features/fixtures/, spec/fixtures/ or test/fixtures/, and enters it.
Given(/^I use (?:a|the) fixture(?: named)? "((?:\x5c"|[^"])*)"$/);
Given('I use a fixture named {string}');

// Writes the text.
Given(/^I write to "((?:\x5c"|[^"])*)" with:$/);
Given('I write to {string} with:');

// The same; P must exist.
Given(/^I overwrite(?: (?:a|the) file(?: named)?)? "((?:\x5c"|[^"])*)" with:$/);
Given('I overwrite {string} with:');

// Adds the text.
Given(/^I append to "((?:\x5c"|[^"])*)" with "((?:\x5c"|[^"])*)"$/);
Given('I append to {string} with {string}');

// Adds the text.
Given(/^I append to "((?:\x5c"|[^"])*)" with:$/);
Given('I append to {string} with:');

// Adds the text on a new line; P must exist.
Given(/^I append the following lines to "((?:\x5c"|[^"])*)":$/);
Given('I append the following lines to {string}:');

// Into Q, if Q is a directory.
Given(/^I (copy|move) (?:a|the) (?:file|directory)(?: (?:named|from))? "((?:\x5c"|[^"])*)" to "((?:\x5c"|[^"])*)"$/);
Given('I copy the file {string} to {string}');

// Fails where P is absent, unless forced.
Given(/^I remove (?:a|the) (?:file|directory)(?: named)? "((?:\x5c"|[^"])*)"( with full force)?$/);
Given('I remove the directory {string}');

// Removes P. Absent is fine.
Given(/^(?:a|the) (?:file|directory)(?: named)? "((?:\x5c"|[^"])*)" does not exist$/);
Given('the file {string} does not exist');

// Enters D.
Given(/^I cd to "((?:\x5c"|[^"])*)"$/);
Given('I cd to {string}');

// With `not`, something of the other kind may be there.
Given(/^(?:a|the) (file|directory)(?: named)? "((?:\x5c"|[^"])*)" should( not)? exist(?: anymore)?$/);
Given('a file named {string} should exist');

// One path a row. The first row counts too.
Given(/^the following (files|directories) should( not)? exist:$/);
Given('the following files should exist:');

// Some path below the working directory matches.
Given(/^(?:a|the) file matching (\/.*\/|%r<.*>) should( not)? exist$/);
Given('a file matching %r<{}> should exist');

// P is a file of that size.
Given(/^(?:a|the) ([0-9]+) byte file(?: named)? "((?:\x5c"|[^"])*)" should( not)? exist$/);
Given('a {int} byte file named {string} should exist');

// Compared without one final newline. A missing file fails both.
Given(/^(?:a|the) file(?: named)? "((?:\x5c"|[^"])*)" should( not)? contain( exactly)? "((?:\x5c"|[^"])*)"$/);
Given('the file {string} should contain exactly {string}');

// Compared without one final newline. A missing file fails both.
Given(/^(?:a|the) file(?: named)? "((?:\x5c"|[^"])*)" should( not)? contain( exactly)?:$/);
Given('the file {string} should contain exactly:');

// The regular expression is found in P. A missing file fails both.
Given(/^(?:a|the) file(?: named)? "((?:\x5c"|[^"])*)" should( not)? match (\/.*\/|%r<.*>)$/);
Given('the file {string} should match \/{}\/');

// The bytes are equal. A missing file fails both.
Given(/^(?:a|the) file(?: named)? "((?:\x5c"|[^"])*)" should( not)? be equal to file "((?:\x5c"|[^"])*)"$/);
Given('the file {string} should be equal to file {string}');

// P has the permission.
Given(/^(?:a|the) (?:file|directory)(?: named)? "((?:\x5c"|[^"])*)" should( not)? have permissions "((?:\x5c"|[^"])*)"$/);
Given('the file {string} should have permissions {string}');
