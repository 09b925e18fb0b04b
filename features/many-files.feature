Feature: Checking many files
  Globs match as in bash, dot files included. Each check here fails where "dist" is missing.

  Background:
    Given the working directory is temporary
    And there are these files in "dist":
      """
      - main.js: /* MIT */ start()
      - chunks:
          - about.js: /* MIT */ about()
          - about.css: 'h1 { color: red }'
      """

  Scenario: Counting
    Then there should be 2 files matching "dist/**/*.js"
    And there should be no files matching "dist/**/*.{map,ts}"

  Scenario: What each file must hold, and what none may
    Then every file matching "dist/**/*.js" should contain "/* MIT */"
    And no file matching "dist/**" should contain "<regexp:(AKIA|ASIA)[A-Z0-9]{16}/>"

  Scenario: A size budget
    Then file "dist/main.js" size should be at most 1 kB
    And directory "dist" gzipped size should be at most 2 kB
