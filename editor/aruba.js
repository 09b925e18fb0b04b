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
Given(/^(?:a|the) (file|directory)(?: named)? "((?:\x5c"|[^"])*)" should( not)? have permissions "((?:\x5c"|[^"])*)"$/);
Given('the file {string} should have permissions {string}');

// SHELL is the interpreter, unless the doc string has a `#!` line.
Given(/^I run the following (?:commands|script) (?:with|in) `([^`]+)`:$/);
Given('I run the following script with `{}`:');

// The number may begin or end with its point.
Given(/^I successfully run `([^`]*)` for up to (\.[0-9]+|[0-9]+\.) seconds?$/);
Given('I successfully run `{}` for up to {int}. seconds');

// CMD may hold backticks.
Given(/^I successfully run `([^`]*`.*)`(?: for up to ([0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?)?$/);
Given('I successfully run `{}`');

// Ends it once it has written the text, or its time has run out. It checks nothing.
Given(/^I stop the command(?: started last)? if (output|stdout|stderr) contains:$/);
Given('I stop the command if stdout contains:');

// The time limit of later commands. One that runs out of it is ended, and the scenario goes on.
Given(/^the (?:default )?aruba exit timeout is ([0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?$/);
Given('the default aruba exit timeout is {int} seconds');

// Changes nothing: a check here waits for the whole output, where Aruba pauses for it.
Given(/^the (?:default )?aruba io wait timeout is ([0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?$/);
Given('the default aruba io wait timeout is {float} seconds');

// Later commands are ended with it.
Given(/^the (?:default )?aruba stop signal is "((?:\x5c"|[^"])*)"$/);
Given('the default aruba stop signal is {string}');

// Each later step that starts a command pauses that long, or until the command ends.
Given(/^I wait ([0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds? for (?:a|the) command to start up$/);
Given('I wait {int} seconds for a command to start up');

// The working directory is `~` and the home directory of commands from now on.
Given(/^a mocked home directory$/);
Given('a mocked home directory');

// The value may hold quotes. Then a backslash in it is plain.
Given(/^I set the environment variable "((?:\x5c"|[^"])*)" to "(.*[^\x5c]".*|".*)"$/);
Given('I set the environment variable {string} to {string}hi{string}');

// Puts D first on PATH.
Given(/^I look for executables in "((?:\x5c"|[^"])*)" within the current directory$/);
Given('I look for executables in {string} within the current directory');

// Each cell is found somewhere, in any order; with `not`, none is.
Given(/^(?:the )?(output|stdout|stderr)() should( not)? contain all of these lines:$/);
Given('the stdout should contain all of these lines:');

// Of the command started last, with its colour codes and final newline.
Given(/^(?:the )?(output|stdout|stderr)() should be ([0-9]+) (?:byte|bytes) long$/);
Given('the output should be {int} bytes long');

// Each cell is found somewhere, in any order; with `not`, none is.
Given(/^(?:the )?(output|stdout|stderr)(?: of the last command| from "((?:\x5c"|[^"])*)") should( not)? contain all of these lines:$/);
Given('the stdout of the last command should contain all of these lines:');

// Of that command, with its colour codes and final newline.
Given(/^(?:the )?(output|stdout|stderr)(?: of the last command| from "((?:\x5c"|[^"])*)") should be ([0-9]+) (?:byte|bytes) long$/);
Given('the output of the last command should be {int} bytes long');

// Of the last command that was started with this line.
Given(/^the exit (?:status|code) of `([^`]*)` should( not)? be ([0-9]+)$/);
Given('the exit status of `{}` should be {int}');

// The command started last does pass, or fail. As in Aruba, `not` is only about its output.
Given(/^it should not (pass|fail) with( exactly)? "((?:\x5c"|[^"])*)"$/);
Given('it should not pass with {string}');

// The command started last does pass, or fail. As in Aruba, `not` is only about its output.
Given(/^it should not (pass|fail) with( exactly)?:$/);
Given('it should not pass with:');

// In these sentences a quote in the text needs no backslash.
Given(/^it should( not)? (pass|fail) with "(?!(?:\x5c"|[^"])*"$)(.*)"$/);
Given('it should not pass with {string}--all{string}');

// The command started last passes, or fails, and its output matches; with `not`, its output does not.
Given(/^it should( not)? (pass|fail) (?:with regex|with regexp|matching):$/);
Given('it should pass matching:');

// Any action about commands, with single quotes for double.
Given(/^(?=.*')(?!(?:I(?: successfully)? run `(?:[^`]*)` with input "(?:(?:\x5c"|[^"])*)"(?: for up to (?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?)?|I(?: successfully)? run `(?:[^`]*)` in "(?:(?:\x5c"|[^"])*)"(?: with input "(?:(?:\x5c"|[^"])*)")?(?: for up to (?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?)?|I run `(?:[^`]*)` in "(?:(?:\x5c"|[^"])*)" (?:in the background|in background|interactively)|I stop the command "(?:(?:\x5c"|[^"])*)"|I terminate the command "(?:(?:\x5c"|[^"])*)"|I send the signal "(?:(?:\x5c"|[^"])*)" to the command started last|I send the signal "(?:(?:\x5c"|[^"])*)" to the command "(?:(?:\x5c"|[^"])*)"|I type "(?:(?:\x5c"|[^"])*)"|I pipe in (?:a|the) file(?: named)? "(?:(?:\x5c"|[^"])*)"|I set the environment variable "(?:(?:\x5c"|[^"])*)" to "(?:(?:\x5c"|[^"])*)"|I (?:append|prepend) "(?:.*)" to the environment variable "(?:(?:\x5c"|[^"])*)"|I unset the environment variable "(?:(?:\x5c"|[^"])*)"|I wait for (?:the )?output to contain "(?:(?:\x5c"|[^"])*)"|I wait for (?:the )?(?:stdout|stderr) to contain "(?:(?:\x5c"|[^"])*)"|I wait for (?:the )?(?:output|stdout|stderr)(?: of the last command| from "(?:(?:\x5c"|[^"])*)") to contain "(?:(?:\x5c"|[^"])*)"|I wait for (?:the )?(?:output|stdout|stderr)(?:(?: of the last command| from "(?:(?:\x5c"|[^"])*)"))? to contain "(?:(?:\x5c"|[^"])*)" for up to (?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?|I run `(?:[^`]*)` in "(?:(?:\x5c"|[^"])*)" in a terminal(?: of (?:[0-9]+ columns and [0-9]+ rows?))?|the (?:default )?aruba stop signal is "(?:(?:\x5c"|[^"])*)"|I set the environment variable "(?:(?:\x5c"|[^"])*)" to "(?:.*[^\x5c]".*|".*)"|I look for executables in "(?:(?:\x5c"|[^"])*)" within the current directory)$)((?:I(?: successfully)? run `(?:[^`]*)` with input (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')(?: for up to (?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?)?|I(?: successfully)? run `(?:[^`]*)` in (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')(?: with input (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*'))?(?: for up to (?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?)?|I run `(?:[^`]*)` in (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*') (?:in the background|in background|interactively)|I stop the command (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')|I terminate the command (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')|I send the signal (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*') to the command started last|I send the signal (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*') to the command (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')|I type (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')|I pipe in (?:a|the) file(?: named)? (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')|I set the environment variable (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*') to (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')|I (?:append|prepend) (?:".*"|'.*') to the environment variable (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')|I unset the environment variable (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')|I wait for (?:the )?output to contain (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')|I wait for (?:the )?(?:stdout|stderr) to contain (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')|I wait for (?:the )?(?:output|stdout|stderr)(?: of the last command| from (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')) to contain (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')|I wait for (?:the )?(?:output|stdout|stderr)(?:(?: of the last command| from (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')))? to contain (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*') for up to (?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?|I run `(?:[^`]*)` in (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*') in a terminal(?: of (?:[0-9]+ columns and [0-9]+ rows?))?|the (?:default )?aruba stop signal is (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')|I set the environment variable (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*') to "(?:.*[^\x5c]".*|".*)"|I look for executables in (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*') within the current directory))$/);

// Any action about commands that takes a doc string or table, with single quotes for double.
Given(/^(?=.*')(?!(?:I run the following (?:commands|script) in "(?:(?:\x5c"|[^"])*)"(?: for up to (?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?)?:|I successfully run the following (?:commands|script)(?: in "(?:(?:\x5c"|[^"])*)")?(?: for up to (?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?)?:|I wait for (?:the )?(?:output|stdout|stderr)(?: of the last command| from "(?:(?:\x5c"|[^"])*)") to contain:|I wait for (?:the )?(?:output|stdout|stderr)(?:(?: of the last command| from "(?:(?:\x5c"|[^"])*)"))? to contain for up to (?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?:)$)((?:I run the following (?:commands|script) in (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')(?: for up to (?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?)?:|I successfully run the following (?:commands|script)(?: in (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*'))?(?: for up to (?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?)?:|I wait for (?:the )?(?:output|stdout|stderr)(?: of the last command| from (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')) to contain:|I wait for (?:the )?(?:output|stdout|stderr)(?:(?: of the last command| from (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')))? to contain for up to (?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?:))$/);

// Any assertion about commands, with single quotes for double.
Given(/^(?=.*')(?!(?:it should (?:pass|fail) with(?: exactly)? "(?:(?:\x5c"|[^"])*)"|(?:the )?(?:output|stdout|stderr) should(?: not)? contain(?: exactly)? "(?:(?:\x5c"|[^"])*)"|(?:the )?(?:output|stdout|stderr)(?: of the last command| from "(?:(?:\x5c"|[^"])*)") should(?: not)? contain(?: exactly)? "(?:(?:\x5c"|[^"])*)"|(?:the )?(?:output|stdout|stderr)(?: of the last command| from "(?:(?:\x5c"|[^"])*)") should not contain anything|(?:the )?(?:output|stdout|stderr)(?: of the last command| from "(?:(?:\x5c"|[^"])*)") should(?: not)? match (?:\/.*\/|%r<.*>)|(?:the )?(?:output|stdout|stderr)(?:) should match the snapshot "(?:(?:\x5c"|[^"])*)"|(?:the )?(?:output|stdout|stderr)(?: of the last command| from "(?:(?:\x5c"|[^"])*)") should(?: not)? be empty|(?:the )?(?:output|stdout|stderr)(?: of the last command| from "(?:(?:\x5c"|[^"])*)") should match the snapshot "(?:(?:\x5c"|[^"])*)"|the screen should(?: not)? contain "(?:(?:\x5c"|[^"])*)"|the screen should match the snapshot "(?:(?:\x5c"|[^"])*)"|(?:the )?(?:output|stdout|stderr)(?: of the last command| from "(?:(?:\x5c"|[^"])*)") should be (?:[0-9]+) (?:byte|bytes) long|it should not (?:pass|fail) with(?: exactly)? "(?:(?:\x5c"|[^"])*)")$)((?:it should (?:pass|fail) with(?: exactly)? (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')|(?:the )?(?:output|stdout|stderr) should(?: not)? contain(?: exactly)? (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')|(?:the )?(?:output|stdout|stderr)(?: of the last command| from (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')) should(?: not)? contain(?: exactly)? (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')|(?:the )?(?:output|stdout|stderr)(?: of the last command| from (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')) should not contain anything|(?:the )?(?:output|stdout|stderr)(?: of the last command| from (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')) should(?: not)? match (?:\/.*\/|%r<.*>)|(?:the )?(?:output|stdout|stderr)(?:) should match the snapshot (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')|(?:the )?(?:output|stdout|stderr)(?: of the last command| from (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')) should(?: not)? be empty|(?:the )?(?:output|stdout|stderr)(?: of the last command| from (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')) should match the snapshot (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')|the screen should(?: not)? contain (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')|the screen should match the snapshot (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')|(?:the )?(?:output|stdout|stderr)(?: of the last command| from (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')) should be (?:[0-9]+) (?:byte|bytes) long|it should not (?:pass|fail) with(?: exactly)? (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')))$/);

// Any assertion about commands that takes a doc string or table, with single quotes for double.
Given(/^(?=.*')(?!(?:(?:the )?(?:output|stdout|stderr)(?: of the last command| from "(?:(?:\x5c"|[^"])*)") should(?: not)? contain(?: exactly)?:|(?:the )?(?:output|stdout|stderr)(?: of the last command| from "(?:(?:\x5c"|[^"])*)") should(?: not)? match:|(?:the )?(?:output|stdout|stderr)(?: of the last command| from "(?:(?:\x5c"|[^"])*)") should be (?:JSON|YAML|NDJSON|JSONC|TOML)(?: containing)?:|(?:the )?(?:output|stdout|stderr)(?: of the last command| from "(?:(?:\x5c"|[^"])*)") should contain these lines in any order:|(?:the )?(?:output|stdout|stderr)(?: of the last command| from "(?:(?:\x5c"|[^"])*)") should(?: not)? contain all of these lines:)$)((?:(?:the )?(?:output|stdout|stderr)(?: of the last command| from (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')) should(?: not)? contain(?: exactly)?:|(?:the )?(?:output|stdout|stderr)(?: of the last command| from (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')) should(?: not)? match:|(?:the )?(?:output|stdout|stderr)(?: of the last command| from (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')) should be (?:JSON|YAML|NDJSON|JSONC|TOML)(?: containing)?:|(?:the )?(?:output|stdout|stderr)(?: of the last command| from (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')) should contain these lines in any order:|(?:the )?(?:output|stdout|stderr)(?: of the last command| from (?:"(?:\x5c"|[^"])*"|'(?:\x5c'|[^'])*')) should(?: not)? contain all of these lines:))$/);
