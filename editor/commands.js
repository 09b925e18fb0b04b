// For editors, which find steps by reading source. Never load it. Made by `npm run generate`.

// Runs CMD without a shell, and waits for it to exit with any status.
Given(/^I run `([^`]*)`$/);
Given('I run `{}`');

// The same, and fails unless the status is 0.
Given(/^I successfully run `([^`]*)`(?: for up to ([0-9]+(?:\.[0-9]+)?) seconds?)?$/);
Given('I successfully run `{}` for up to {int} seconds');

// Starts CMD with its input open, and goes on.
Given(/^I run `([^`]*)` (?:in the background|in background|interactively)$/);
Given('I run `{}` in the background');

// Runs the doc string with bash, or with sh where there is none.
Given(/^I run the following (?:commands|script):$/);
Given('I run the following commands:');

// Gives it a second to end by itself, then ends it and its children.
Given(/^I stop the command started last$/);
Given('I stop the command started last');

// Writes TEXT and a newline to the command started last.
Given(/^I type "((?:\x5c"|[^"])*)"$/);
Given('I type {string}');

// Ends the input of the command started last.
Given(/^I close the stdin stream$/);
Given('I close the stdin stream');

// For this scenario's later commands.
Given(/^I set the environment variable "((?:\x5c"|[^"])*)" to "((?:\x5c"|[^"])*)"$/);
Given('I set the environment variable {string} to {string}');

// The same, from a table.
Given(/^I set the environment variable(?:s)? to:$/);
Given('I set the environment variables to:');

// Waits for the command started last to write the text.
Given(/^I wait for (?:the )?output to contain "((?:\x5c"|[^"])*)"$/);
Given('I wait for the output to contain {string}');

// Waits for the command started last to write the text.
Given(/^I wait for (?:the )?output to contain:$/);
Given('I wait for the output to contain:');

// Of the command started last.
Given(/^the exit status should( not)? be ([0-9]+)$/);
Given('the exit status should be {int}');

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
