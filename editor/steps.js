// For editors, which find steps by reading source. Never load it. Made by `npm run generate`.

// Enters a new, empty directory, which is removed after the scenario.
Given(/^(?:(?!(?:should|not|never) )[A-Za-z][A-Za-z'-]* ){0,3}(?:current|working) directory is temporary(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?$/);
Given('the working directory is temporary');

// The same, and Node finds the project's packages from there, and the project by its own name.
Given(/^(?:(?!(?:should|not|never) )[A-Za-z][A-Za-z'-]* ){0,3}(?:current|working) directory is temporary with the project's packages$/);
Given("the working directory is temporary with the project's packages");

// Enters a temporary directory that holds a copy of D.
Given(/^(?:(?!(?:should|not|never) )[A-Za-z][A-Za-z'-]* ){0,3}(?:current|working) directory is a copy of "((?:\x5c"|[^"])*)"( with the project's packages)?$/);
Given('the working directory is a copy of {string}');

// A new, empty directory is `~` in paths, `$TEMP_HOME`, and the home directory of commands.
Given(/^the home directory is temporary$/);
Given('the home directory is temporary');

// A new, empty directory is `$TEMP_DIR`, and TMPDIR, TMP and TEMP of commands.
Given(/^the temp directory is temporary$/);
Given('the temp directory is temporary');

// Enters D.
Given(/^(?:(?!(?:should|not|never) )[A-Za-z][A-Za-z'-]* ){0,3}(?:current|working) directory is "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?$/);
Given('the working directory is {string}');

// Enters D.
Given(/^(?:(?!(?:should|not|never) )[A-Za-z][A-Za-z'-]* ){0,3}change(?:s)? (?:current|working) directory to "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?$/);
Given('I change working directory to {string}');

// Goes back to where the run started.
Given(/^(?:(?!(?:should|not|never) )[A-Za-z][A-Za-z'-]* ){0,3}reset(?:s)? (?:current|working) directory(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?$/);
Given('I reset working directory');

// Creates P empty, or empties it. Parents are created.
Given(/^there is a file "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?$/);
Given('there is a file {string}');

// Writes the doc string as UTF-8, with no newline added.
Given(/^there is a file "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? with content:$/);
Given('there is a file {string} with content:');

// The same, on one line. `\n`, `\r\n` and `\t` are escapes; for text such as `C:\new`, use the doc string.
Given(/^there is a file "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? with content "((?:\x5c"|[^"])*)"$/);
Given('there is a file {string} with content {string}');

// Writes bytes. White space is skipped.
Given(/^there is a file "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? with (base64|hex) content:$/);
Given('there is a file {string} with hex content:');

// Creates D and its parents.
Given(/^there is a directory "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?$/);
Given('there is a directory {string}');

// Creates a link. Q is stored as typed.
Given(/^there is a symlink "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? to "((?:\x5c"|[^"])*)"$/);
Given('there is a symlink {string} to {string}');

// Creates a tree, with content, permissions and links.
Given(/^there are these files(?: in "((?:\x5c"|[^"])*)")?(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?:$/);
Given('there are these files in {string}:');

// Removes P and all below it. Absent is fine. A link is removed, never its target.
Given(/^there is no (?:file|directory) "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?$/);
Given('there is no directory {string}');

// The same, but absent fails.
Given(/^I delete "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?$/);
Given('I delete {string}');

// Every match of the pattern becomes the plain text; none fails. `\n`, `\r\n` and `\t` are escapes. The file keeps its encoding and line endings.
Given(/^I replace "((?:\x5c"|[^"])*)" with "((?:\x5c"|[^"])*)" in "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?$/);
Given('I replace {string} with {string} in {string}');

// Adds the doc string, with no newline before or after it. A missing file is created.
Given(/^I append to "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?:$/);
Given('I append to {string}:');

// Copies or moves with modes and links, across filesystems too. A directory merges into Q.
Given(/^I (copy|move) "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? to "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?$/);
Given('I copy {string} to {string} in {string} fs');

// Q becomes the same as P, with modes and links. Only what differs is written or removed, and what is ignored is left alone.
Given(/^I sync "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? to "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?$/);
Given('I sync {string} to {string} in {string} fs');

// Sets the permission.
Given(/^(?:(?!(?:should|not|never) )[A-Za-z][A-Za-z'-]* ){0,3}change(?:s)? "((?:\x5c"|[^"])*)" permission(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? to (\S+)$/);
Given('I change {string} permission to {int}');

// Sets the permission.
Given(/^(?:file|directory) "((?:\x5c"|[^"])*)" permission(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? is (\S+)$/);
Given('file {string} permission is {int}');

// Its time becomes later than that of all that the scenario wrote before. A missing file is created.
Given(/^I touch "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?$/);
Given('I touch {string}');

// Sets the modification time. Without a zone it is UTC.
Given(/^(?:file|directory) "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? was modified at "((?:\x5c"|[^"])*)"$/);
Given('file {string} was modified at {string}');

// P exists and is not a directory.
Given(/^there should be a file "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?$/);
Given('there should be a file {string}');

// D is a directory.
Given(/^there should be a directory "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?$/);
Given('there should be a directory {string}');

// P is a link whose stored target is Q.
Given(/^there should be a symlink "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? to "((?:\x5c"|[^"])*)"$/);
Given('there should be a symlink {string} to {string}');

// Nothing is at P, not even a broken link. It fails where that cannot be known.
Given(/^there should be no (?:file|directory) "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?$/);
Given('there should be no file {string}');

// As `there should be a` and `there should be no`. With `not`, nothing of any kind is at P.
Given(/^(file|directory) "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should( not)? exist$/);
Given('file {string} should not exist');

// It has no bytes, or no entries, ignored ones included. A missing path, or the other kind, fails both.
Given(/^(file|directory) "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should( not)? be empty$/);
Given('file {string} should not be empty');

// Its owner may run it; with `not`, nobody may. A missing file, or a filesystem without permissions, fails both.
Given(/^file "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should( not)? be executable$/);
Given('file {string} should not be executable');

// P has the permission.
Given(/^(file|directory) "((?:\x5c"|[^"])*)" permission(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should be (\S+)$/);
Given('file {string} permission should be {int}');

// P has the user and the group, as numbers. A link is followed. The other kind, or an entry without an owner, fails.
Given(/^(file|directory) "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should be owned by "((?:\x5c"|[^"])*)"$/);
Given('file {string} in {string} fs should be owned by {string}');

// UNIT is B, byte[s], kB, MB, GB, KiB, MiB or GiB. A directory is the sum of its files, each gzipped alone.
Given(/^(file|directory) "((?:\x5c"|[^"])*)"( gzipped)? size(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should be(?: (at most|at least))? (-?\d[\d.,]* ?[A-Za-z]*)$/);
Given('directory {string} gzipped size should be at most {float} kB');

// The same, for the sum of the files that match. It fails where none does.
Given(/^files matching "((?:\x5c"|[^"])*)"( gzipped)? size(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should be(?: (at most|at least))? (-?\d[\d.,]* ?[A-Za-z]*)$/);
Given('files matching {string} gzipped size should be at most {float} kB');

// P has the checksum.
Given(/^file "((?:\x5c"|[^"])*)" (sha256|sha512|sha1|md5)(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should be "((?:\x5c"|[^"])*)"$/);
Given('file {string} md5 should be {string}');

// P was modified strictly later than Q.
Given(/^file "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should be newer than "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?$/);
Given('file {string} should be newer than {string}');

// P's bytes equal the doc string's, or match its placeholders. An empty last line is a final newline.
Given(/^there should be a file "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? with content:$/);
Given('there should be a file {string} with content:');

// The same, on one line. `\n`, `\r\n` and `\t` are escapes.
Given(/^there should be a file "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? with content "((?:\x5c"|[^"])*)"$/);
Given('there should be a file {string} with content {string}');

// P's bytes equal these.
Given(/^there should be a file "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? with (base64|hex) content:$/);
Given('there should be a file {string} with base64 content:');

// The pattern is found somewhere in P.
Given(/^there should be a file "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? with content matches:$/);
Given('there should be a file {string} with content matches:');

// The pattern matches the whole of P.
Given(/^there should be a file "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? with content that fully matches:$/);
Given('there should be a file {string} with content that fully matches:');

// The pattern is, or is not, found in P. A missing file fails both. For several lines, use a doc string.
Given(/^file "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should( not)? contain "((?:\x5c"|[^"])*)"$/);
Given('file {string} should not contain {string}');

// The same, for a doc string.
Given(/^file "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should( not)? contain:$/);
Given('file {string} should contain:');

// Each is a pattern for a whole line of its own. P may have more.
Given(/^file "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should contain these lines in any order:$/);
Given('file {string} should contain these lines in any order:');

// P equals the doc string as data. A string or key may hold placeholders.
Given(/^there should be a file "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? with (JSON|YAML|NDJSON) content:$/);
Given('there should be a file {string} with JSON content:');

// Objects may have more keys, and listed array items appear in order among others. `[]` and `{}` mean empty, and `"<absent/>"` that the key is not there.
Given(/^there should be a file "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? with (JSON|YAML) containing:$/);
Given('there should be a file {string} with JSON containing:');

// The listed lines appear in order among others, and may have more keys.
Given(/^there should be a file "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? with NDJSON containing:$/);
Given('there should be a file {string} with NDJSON containing:');

// P equals the doc string as data. JSONC is JSON with comments and trailing commas.
Given(/^there should be a file "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? with (JSONC|TOML) content:$/);
Given('there should be a file {string} with JSONC content:');

// Objects and tables may have more keys, and listed array items appear in order among others.
Given(/^there should be a file "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? with (JSONC|TOML) containing:$/);
Given('there should be a file {string} with TOML containing:');

// D, or the working directory, holds exactly this tree.
Given(/^there should be only these files(?: in "((?:\x5c"|[^"])*)")?(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?:$/);
Given('there should be only these files in {string}:');

// D, or the working directory, holds at least this tree.
Given(/^there should be these files(?: in "((?:\x5c"|[^"])*)")?(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?:$/);
Given('there should be these files:');

// Dot files count, and links are not entered. It fails if the glob's fixed leading directory is missing.
Given(/^there should be (no|[0-9]+|at least [0-9]+) file(?:s)? matching "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?$/);
Given('there should be no files matching {string}');

// TEXT is a pattern. Both fail where no file matches.
Given(/^(every|no) file matching "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should contain "((?:\x5c"|[^"])*)"$/);
Given('no file matching {string} should contain {string}');

// Names, kinds, bytes and link targets are equal.
Given(/^(file|directory) "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should be the same as "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?$/);
Given('directory {string} should be the same as {string}');

// Both exist, and they differ.
Given(/^(file|directory) "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should not be the same as "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?$/);
Given('file {string} should not be the same as {string}');

// Notes what D, or the working directory, holds now. Several directories can be remembered; a check without D means the last.
Given(/^I remember the files(?: in "((?:\x5c"|[^"])*)")?(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?$/);
Given('I remember the files in {string}');

// Since `I remember`, by content, kind and permission. An added or removed empty directory is a change.
Given(/^no files should have changed$/);
Given('no files should have changed');

// Rows of added, modified or removed, and a path from the remembered directory. Files and links only.
Given(/^only these files should have changed:$/);
Given('only these files should have changed:');

// The same, for one of the remembered directories.
Given(/^no files in "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should have changed$/);
Given('no files in {string} should have changed');

// The same, for one of the remembered directories.
Given(/^only these files in "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should have changed:$/);
Given('only these files in {string} should have changed:');

// Since `I remember`, none was added, removed or written, even with the same bytes.
Given(/^no files(?: in "((?:\x5c"|[^"])*)")?(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should have been rewritten$/);
Given('no files in {string} should have been rewritten');

// These were, and no others. Each row is a path from the remembered directory.
Given(/^only these files(?: in "((?:\x5c"|[^"])*)")?(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should have been rewritten:$/);
Given('only these files in {string} should have been rewritten:');

// Leaves paths out of this scenario's trees, comparisons, snapshots and changes. The syntax is that of `.gitignore`.
Given(/^I ignore files matching "((?:\x5c"|[^"])*)"$/);
Given('I ignore files matching {string}');

// The same, with one rule a line.
Given(/^I ignore these files:$/);
Given('I ignore these files:');

// CRLF equals LF in this scenario's text comparisons.
Given(/^I ignore line endings$/);
Given('I ignore line endings');

// This scenario's negatives do not warn of text that is compressed, in a `data:` URL, or in JSON's escapes.
Given(/^I ignore encoded content$/);
Given('I ignore encoded content');

// The same, with the executable bit and without empty directories. S is on disk, relative to `$TEST_DIR`.
Given(/^(file|directory) "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should match the snapshot "((?:\x5c"|[^"])*)"$/);
Given('directory {string} should match the snapshot {string}');

// In this scenario's snapshots, matches in text, names and link targets become TEXT.
Given(/^I mask "((?:\x5c"|[^"])*)" as "((?:\x5c"|[^"])*)"$/);
Given('I mask {string} as {string}');

// Otherwise the rest of the scenario is skipped.
Given(/^the platform is( not)? (Linux|macOS|Windows)$/);
Given('the platform is not Windows');

// Each string at or below these keys of a data file names a file, from P's directory or from D.
Given(/^every path at "((?:\x5c"|[^"])*)" in "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should exist(?: in "((?:\x5c"|[^"])*)")?$/);
Given('every path at {string} in {string} should exist');

// PATTERN has one `<path/>`. Each match names a file, from its own file's directory; with a leading `/`, from D.
Given(/^every "((?:\x5c"|[^"])*)" in "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should name a file(?: in "((?:\x5c"|[^"])*)")?$/);
Given('every {string}<path\/>\{string} in {string} should name a file');

// Opens a zip, a tar, or a tar or lone file in gzip, zstd, xz, bzip2 or brotli, read-only. A damaged one fails here.
Given(/^I open the archive "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? as "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system)$/);
Given('I open the archive {string} as {string} fs');

// Opens D as it is in a git revision, read-only.
Given(/^I open revision "((?:\x5c"|[^"])*)" of "((?:\x5c"|[^"])*)" as "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system)$/);
Given('I open revision {string} of {string} as {string} fs');

// Read-only, on a free port of 127.0.0.1, until the scenario ends. `$NAME` is its URL, without a closing slash.
Given(/^I serve "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? over HTTP as "((?:\x5c"|[^"])*)"$/);
Given('I serve {string} over HTTP as {string}');

// Later writes by the code under test fail with EROFS.
Given(/^"((?:\x5c"|[^"])*)" (?:fs|filesystem|file system) is read-only$/);
Given('{string} fs is read-only');

// Its writes beyond that fail with ENOSPC.
Given(/^"((?:\x5c"|[^"])*)" (?:fs|filesystem|file system) has (-?\d[\d.,]* ?[A-Za-z]*) of free space$/);
Given('{string} fs has {int} kB of free space');

// Its calls on those paths fail with an error shaped as Node's. The syntax is that of `.gitignore`.
Given(/^(reading|writing) "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? fails(?: (once|[0-9]+ times?))? with (\S+)$/);
Given('writing {string} in {string} fs fails once with EACCES');

// The code under test, or a traced command, did or did not read or write P's content.
Given(/^file "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))? should( not)? have been (read|written)$/);
Given('file {string} in {string} fs should not have been written');

// Retries any assertion until it holds. Cucumber's step time limit does not cut it short.
Given(/^within ([0-9]+(?:\.[0-9]+)?) seconds?, (.*[^:])$/);
Given('within {int} seconds, {}');

// The same, for an assertion with a doc string or table.
Given(/^within ([0-9]+(?:\.[0-9]+)?) seconds?, (.+):$/);
Given('within {int} seconds, {}:');

// Any assertion holds the whole time. It is checked every 10 ms.
Given(/^for ([0-9]+(?:\.[0-9]+)?) seconds?, (.*[^:])$/);
Given('for {float} seconds, there should be a file {string}');

// The same, for an assertion with a doc string or table.
Given(/^for ([0-9]+(?:\.[0-9]+)?) seconds?, (.+):$/);
Given('for {float} seconds, there should be these files:');

// Runs any assertion with `$FILE` as each path, and reports all that fail. It fails where no file matches.
Given(/^for every file matching "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?, (.*[^:])$/);
Given('for every file matching {string}, file {string} size should be at most {int} kB');

// The same, for an assertion with a doc string or table.
Given(/^for every file matching "((?:\x5c"|[^"])*)"(?: in "((?:\x5c"|[^"])*)" (?:fs|filesystem|file system))?, (.+):$/);
Given('for every file matching {string}, there should be a file {string} with JSON containing:');
