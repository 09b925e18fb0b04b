Feature: Commands
  These need the option "commands". A command runs in the working directory, and ends with the scenario.

  Background:
    Given the working directory is a copy of "features/fixtures/greeter"
    And the home directory is temporary

  Scenario: Its output, and what it wrote
    When I successfully run `node greet.mjs world`
    Then the output should contain exactly "Hello, world"
    And file "~/.greeted" should contain "world"

  Scenario: An error
    When I run `node greet.mjs --loud`
    Then the exit status should be 2
    And the stderr should contain "Unknown option --loud"
    And the stdout should be empty

  Scenario: The environment is the scenario's own
    Given I set the environment variable "WORD" to "Hi"
    When I successfully run `node greet.mjs world`
    Then the output should contain "Hi, world"

  Scenario: Answering a prompt
    When I run `node greet.mjs` interactively
    And I wait for the output to contain "Name?"
    And I type "world"
    Then the output should contain "Hello, world"

  Scenario: Waiting for a file
    When I run `node greet.mjs world` in the background
    Then within 10 seconds, there should be a file "~/.greeted"
