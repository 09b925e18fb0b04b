Feature: An incremental build with tsc

  Scenario: It rewrites only what an edit touches
    Given the working directory is a copy of "fixtures/project"
    When I successfully run `tsc`
    And I remember the files in "dist"
    And I successfully run `tsc`
    Then no files should have been rewritten
    When I replace "Hello" with "Hi" in "src/greet.ts"
    And I successfully run `tsc`
    Then only these files should have been rewritten:
      | greet.js |
