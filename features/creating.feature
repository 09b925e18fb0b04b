Feature: Creating files
  "There is" sets a thing up, and "there should be" checks it. Whatever a step changes is undone after the scenario.

  Background:
    Given the working directory is temporary

  Scenario: A file brings its parents
    Given there is a file "docs/guide/intro.md" with content "# Intro"
    Then there should be a directory "docs/guide"
    And there should be no file "intro.md"

  Scenario: A tree makes many files in one step
    Given there are these files:
      """
      - package.json: '{ "name": "demo" }'
      - src:
          - main.js: start()
          - empty.js
      - out/
      """
    Then file "src/main.js" should contain "start"
    And file "src/empty.js" should be empty
    And directory "out" should be empty

  Scenario: Editing, copying and moving
    Given there is a file "draft.txt" with content "Hello, NAME"
    When I replace "NAME" with "world" in "draft.txt"
    And I copy "draft.txt" to "backup/draft.txt"
    And I move "draft.txt" to "letter.txt"
    Then there should be only these files:
      """
      - backup/draft.txt: Hello, world
      - letter.txt: Hello, world
      """

  Scenario: Files that were there before come back
    Given there are these files:
      """
      - config.json: original
      - dist/app.js: built
      """
    When another scenario runs these steps here, and ends:
      """
      Given there is a file "config.json" with content "changed"
      And there is no directory "dist"
      And there is a file "new.txt"
      """
    Then there should be only these files:
      """
      - config.json: original
      - dist/app.js: built
      """
