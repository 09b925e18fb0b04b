// For editors, which find steps by reading source. Never load it. Made by `npm run generate`.

// Runs CMD without a shell, and waits for it to exit with any status.
Given(/^I run `([^`]*)`$/);
Given('I run `{}`');

// The same, and fails unless the status is 0.
Given(/^I successfully run `([^`]*)`(?: for up to ([0-9]+(?:\.[0-9]+)?) seconds?)?$/);
Given('I successfully run `{}` for up to {int} seconds');

// With any status, and a time limit of its own.
Given(/^I run `([^`]*)` for up to ([0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?$/);
Given('I run `{}` for up to {int} seconds');

// TEXT is the whole of its input, with no newline added. `\n` and `\t` are escapes.
Given(/^I( successfully)? run `([^`]*)` with input "((?:\x5c"|[^"])*)"(?: for up to ([0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?)?$/);
Given('I successfully run `{}` with input {string}');

// Runs CMD in D. The working directory stays as it is.
Given(/^I( successfully)? run `([^`]*)` in "((?:\x5c"|[^"])*)"(?: with input "((?:\x5c"|[^"])*)")?(?: for up to ([0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?)?$/);
Given('I successfully run `{}` in {string}');

// Starts CMD with its input open, and goes on.
Given(/^I run `([^`]*)` (?:in the background|in background|interactively)$/);
Given('I run `{}` in the background');

// The same, in D.
Given(/^I run `([^`]*)` in "((?:\x5c"|[^"])*)" (?:in the background|in background|interactively)$/);
Given('I run `{}` in {string} in the background');

// Runs the doc string with the interpreter of its `#!` line, or else with bash, or with sh. Its status is that of its last line.
Given(/^I run the following (?:commands|script):$/);
Given('I run the following commands:');

// The same, in D.
Given(/^I run the following (?:commands|script) in "((?:\x5c"|[^"])*)"(?: for up to ([0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?)?:$/);
Given('I run the following commands in {string}:');

// The same, and fails unless the status is 0. A shell stops at the first line that fails, as with `set -e`.
Given(/^I successfully run the following (?:commands|script)(?: in "((?:\x5c"|[^"])*)")?(?: for up to ([0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?)?:$/);
Given('I successfully run the following script:');

// Gives it a second to end by itself (with `aruba`, its time limit), then ends it and its children.
Given(/^I stop the command started last$/);
Given('I stop the command started last');

// The same, for the last one that was started as CMD.
Given(/^I stop the command "((?:\x5c"|[^"])*)"$/);
Given('I stop the command {string}');

// Ends it and its children at once.
Given(/^I terminate the command started last$/);
Given('I terminate the command started last');

// The same, for the last one that was started as CMD.
Given(/^I terminate the command "((?:\x5c"|[^"])*)"$/);
Given('I terminate the command {string}');

// To the program, and not its children. One that has ended fails.
Given(/^I send the signal "((?:\x5c"|[^"])*)" to the command started last$/);
Given('I send the signal {string} to the command started last');

// The same, for the first one that was started as CMD and still runs.
Given(/^I send the signal "((?:\x5c"|[^"])*)" to the command "((?:\x5c"|[^"])*)"$/);
Given('I send the signal {string} to the command {string}');

// Writes TEXT and a newline to the command started last. In a terminal it ends with Enter.
Given(/^I type "((?:\x5c"|[^"])*)"$/);
Given('I type {string}');

// KEY is Enter, Tab, Space, Escape, Backspace, Delete, Up, Down, Left, Right, Home, End or Ctrl+LETTER, in any letter case, or one character in quotes.
Given(/^I press ([Ee][Nn][Tt][Ee][Rr]|[Tt][Aa][Bb]|[Ss][Pp][Aa][Cc][Ee]|[Ee][Ss][Cc][Aa][Pp][Ee]|[Bb][Aa][Cc][Kk][Ss][Pp][Aa][Cc][Ee]|[Dd][Ee][Ll][Ee][Tt][Ee]|[Uu][Pp]|[Dd][Oo][Ww][Nn]|[Rr][Ii][Gg][Hh][Tt]|[Ll][Ee][Ff][Tt]|[Hh][Oo][Mm][Ee]|[Ee][Nn][Dd]|[Cc][Tt][Rr][Ll]\+[A-Za-z]|"(?:\x5c"|[^"]|[^"][^\x00-\x7f]+)")(?: ([0-9]+) times?)?$/);
Given('I press Down {int} times');

// Writes the file to the command started last, and ends its input.
Given(/^I pipe in (?:a|the) file(?: named)? "((?:\x5c"|[^"])*)"$/);
Given('I pipe in the file {string}');

// Ends the input of the command started last.
Given(/^I close the stdin stream$/);
Given('I close the stdin stream');

// For this scenario's later commands. In V, `$K` is its present value.
Given(/^I set the environment variable "((?:\x5c"|[^"])*)" to "((?:\x5c"|[^"])*)"$/);
Given('I set the environment variable {string} to {string}');

// The same, from a table.
Given(/^I set the environment variable(?:s)? to:$/);
Given('I set the environment variables to:');

// Adds V to its present value, with nothing between them.
Given(/^I (append|prepend) "(.*)" to the environment variable "((?:\x5c"|[^"])*)"$/);
Given('I append {string} to the environment variable {string}');

// The same, from a table.
Given(/^I (append|prepend) the value(?:s)? to the environment variable(?:s)?:$/);
Given('I prepend the values to the environment variables:');

// This scenario's later commands do not get it.
Given(/^I unset the environment variable "((?:\x5c"|[^"])*)"$/);
Given('I unset the environment variable {string}');

// Commands inherit only PATH, and what the platform needs to start a program.
Given(/^the environment is clean$/);
Given('the environment is clean');

// Waits for the command started last to write the text. A second wait for it needs a later occurrence.
Given(/^I wait for (?:the )?output to contain "((?:\x5c"|[^"])*)"$/);
Given('I wait for the output to contain {string}');

// Waits for the command started last to write the text. A second wait for it needs a later occurrence.
Given(/^I wait for (?:the )?output to contain:$/);
Given('I wait for the output to contain:');

// The same, in one stream.
Given(/^I wait for (?:the )?(stdout|stderr) to contain "((?:\x5c"|[^"])*)"$/);
Given('I wait for the stdout to contain {string}');

// The same, for the last command that was started with the line CMD.
Given(/^I wait for (?:the )?(output|stdout|stderr)(?: of the last command| from "((?:\x5c"|[^"])*)") to contain "((?:\x5c"|[^"])*)"$/);
Given('I wait for the output from {string} to contain {string}');

// The same, in one stream.
Given(/^I wait for (?:the )?(stdout|stderr) to contain:$/);
Given('I wait for the stdout to contain:');

// The same, for the last command that was started with the line CMD.
Given(/^I wait for (?:the )?(output|stdout|stderr)(?: of the last command| from "((?:\x5c"|[^"])*)") to contain:$/);
Given('I wait for the output from {string} to contain:');

// Any of these, with a time limit of its own.
Given(/^I wait for (?:the )?(output|stdout|stderr)(?:(?: of the last command| from "((?:\x5c"|[^"])*)"))? to contain "((?:\x5c"|[^"])*)" for up to ([0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?$/);
Given('I wait for the output to contain {string} for up to {int} seconds');

// The same, for a doc string.
Given(/^I wait for (?:the )?(output|stdout|stderr)(?:(?: of the last command| from "((?:\x5c"|[^"])*)"))? to contain for up to ([0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?:$/);
Given('I wait for the output to contain for up to {int} seconds:');

// From here on, output is compared with its escape sequences, and `\e` is an escape.
Given(/^I keep (?:colour|color) codes$/);
Given('I keep colour codes');

// Of the command started last.
Given(/^the exit status should( not)? be ([0-9]+)$/);
Given('the exit status should be {int}');

// The same.
Given(/^the exit code should( not)? be ([0-9]+)$/);
Given('the exit code should be {int}');

// The status is, or is not, 0.
Given(/^it should (pass|fail)$/);
Given('it should pass');

// The same, and that command's output holds the text.
Given(/^it should (pass|fail) with( exactly)? "((?:\x5c"|[^"])*)"$/);
Given('it should pass with {string}');

// The same, and that command's output holds the text.
Given(/^it should (pass|fail) with( exactly)?:$/);
Given('it should pass with:');

// In what all the scenario's commands wrote.
Given(/^(?:the )?(output|stdout|stderr) should( not)? contain( exactly)? "((?:\x5c"|[^"])*)"$/);
Given('the stdout should contain exactly {string}');

// In what all the scenario's commands wrote.
Given(/^(?:the )?(output|stdout|stderr) should( not)? contain( exactly)?:$/);
Given('the stdout should contain exactly:');

// No command wrote anything there.
Given(/^(?:the )?(output|stdout|stderr) should not contain anything$/);
Given('the stderr should not contain anything');

// Some command's output matches; with `not`, none does.
Given(/^the output should( not)? match (\/.*\/|%r<.*>)$/);
Given('the output should match \/{}\/');

// Some command's output matches; with `not`, none does.
Given(/^the output should( not)? match:$/);
Given('the output should match:');

// The same, in one stream.
Given(/^(?:(?:the )?(stdout|stderr)|output) should( not)? match (\/.*\/|%r<.*>)$/);
Given('the stdout should match \/{}\/');

// The same, in one stream.
Given(/^(?:(?:the )?(stdout|stderr)|output) should( not)? match:$/);
Given('the stdout should match:');

// In what one command wrote. Of several that were started with the line CMD, the last counts.
Given(/^(?:the )?(output|stdout|stderr)(?: of the last command| from "((?:\x5c"|[^"])*)") should( not)? contain( exactly)? "((?:\x5c"|[^"])*)"$/);
Given('the stdout of the last command should contain exactly {string}');

// In what one command wrote. Of several that were started with the line CMD, the last counts.
Given(/^(?:the )?(output|stdout|stderr)(?: of the last command| from "((?:\x5c"|[^"])*)") should( not)? contain( exactly)?:$/);
Given('the stdout of the last command should contain exactly:');

// That command wrote nothing there.
Given(/^(?:the )?(output|stdout|stderr)(?: of the last command| from "((?:\x5c"|[^"])*)") should not contain anything$/);
Given('the stderr of the last command should not contain anything');

// That command's output matches, or does not.
Given(/^(?:the )?(output|stdout|stderr)(?: of the last command| from "((?:\x5c"|[^"])*)") should( not)? match (\/.*\/|%r<.*>)$/);
Given('the stdout of the last command should match \/{}\/');

// That command's output matches, or does not.
Given(/^(?:the )?(output|stdout|stderr)(?: of the last command| from "((?:\x5c"|[^"])*)") should( not)? match:$/);
Given('the stdout of the last command should match:');

// Nothing was written there; with `not`, something was.
Given(/^(?:the )?(output|stdout|stderr)() should( not)? be empty$/);
Given('the stderr should be empty');

// It is compared as data, as a file is.
Given(/^(?:the )?(output|stdout|stderr)() should be (JSON|YAML|NDJSON|JSONC|TOML)( containing)?:$/);
Given('the stdout should be JSON containing:');

// Each is a pattern for a whole line of its own. There may be more.
Given(/^(?:the )?(output|stdout|stderr)() should contain these lines in any order:$/);
Given('the stdout should contain these lines in any order:');

// It equals the file S, final newline included. S is on disk, relative to `$TEST_DIR`.
Given(/^(?:the )?(output|stdout|stderr)() should match the snapshot "((?:\x5c"|[^"])*)"$/);
Given('the stdout should match the snapshot {string}');

// Nothing was written there; with `not`, something was.
Given(/^(?:the )?(output|stdout|stderr)(?: of the last command| from "((?:\x5c"|[^"])*)") should( not)? be empty$/);
Given('the stderr of the last command should be empty');

// It is compared as data, as a file is.
Given(/^(?:the )?(output|stdout|stderr)(?: of the last command| from "((?:\x5c"|[^"])*)") should be (JSON|YAML|NDJSON|JSONC|TOML)( containing)?:$/);
Given('the stdout of the last command should be JSON containing:');

// Each is a pattern for a whole line of its own. There may be more.
Given(/^(?:the )?(output|stdout|stderr)(?: of the last command| from "((?:\x5c"|[^"])*)") should contain these lines in any order:$/);
Given('the stdout of the last command should contain these lines in any order:');

// It equals the file S, final newline included. S is on disk, relative to `$TEST_DIR`.
Given(/^(?:the )?(output|stdout|stderr)(?: of the last command| from "((?:\x5c"|[^"])*)") should match the snapshot "((?:\x5c"|[^"])*)"$/);
Given('the stdout of the last command should match the snapshot {string}');

// Starts CMD on a pseudo-terminal, 80 by 24 unless given, and goes on.
Given(/^I run `([^`]*)` in a terminal(?: of ([0-9]+ columns and [0-9]+ rows?))?$/);
Given('I run `{}` in a terminal');

// The same, in D.
Given(/^I run `([^`]*)` in "((?:\x5c"|[^"])*)" in a terminal(?: of ([0-9]+ columns and [0-9]+ rows?))?$/);
Given('I run `{}` in {string} in a terminal');

// In what a person sees, with what scrolled off. It retries; with `not`, until the screen is still.
Given(/^the screen should( not)? contain "((?:\x5c"|[^"])*)"$/);
Given('the screen should contain {string}');

// In what a person sees, with what scrolled off. It retries; with `not`, until the screen is still.
Given(/^the screen should( not)? contain:$/);
Given('the screen should contain:');

// All of it, without trailing spaces and the empty lines at its end. It retries.
Given(/^the screen should be:$/);
Given('the screen should be:');

// As for a file, once the screen is still.
Given(/^the screen should match the snapshot "((?:\x5c"|[^"])*)"$/);
Given('the screen should match the snapshot {string}');

// Kills CMD at each point between its changes to files, and in the middle of each write, and checks any assertion there.
Given(/^wherever `([^`]*)` is killed, (.*[^:])$/);
Given('wherever `{}` is killed, file {string} should be as before or after');

// The same, for an assertion with a doc string or table.
Given(/^wherever `([^`]*)` is killed, (.+):$/);
Given('wherever `{}` is killed, there should be these files:');

// The same, but the call fails with CODE and CMD goes on. The status and output are those of that run alone.
Given(/^wherever `([^`]*)` meets (\S+), (.*[^:])$/);
Given('wherever `{}` meets EIO, the exit status should not be {int}');

// The same, for an assertion with a doc string or table.
Given(/^wherever `([^`]*)` meets (\S+), (.+):$/);
Given('wherever `{}` meets EIO, the stderr should contain:');

// Under `wherever`: its bytes, or its absence, are those from before CMD or from after a whole run.
Given(/^file "((?:\x5c"|[^"])*)" should be as before or after$/);
Given('wherever `{}` meets EIO, file {string} should be as before or after');

// Such calls fail in the Node processes of later commands. The syntax is that of `.gitignore`. If none does, the scenario fails.
Given(/^(reading|writing) "((?:\x5c"|[^"])*)" fails(?: (once|[0-9]+ times?))? with (\S+) for commands$/);
Given('writing {string} fails with ENOSPC for commands');

// Records what later commands and their children do to files, for `should have been read` and `written` too. It needs Linux and strace.
Given(/^commands are traced$/);
Given('commands are traced');

// No command made, wrote, removed or renamed an entry elsewhere, or changed its mode or time, even for a moment.
Given(/^nothing should have been written outside ((?:the working directory|"(?:(?:\x5c"|[^"])*)")(?: and (?:the working directory|"(?:(?:\x5c"|[^"])*)"))*)$/);
Given('nothing should have been written outside the working directory');

// A command wrote P, and only by a rename onto it.
Given(/^file "((?:\x5c"|[^"])*)" should have been replaced atomically$/);
Given('file {string} should have been replaced atomically');
