Feature: Trees
  One notation creates files and asserts them.

  Background:
    Given the working directory is temporary
    And there are these files in "site":
      """
      - index.html: <h1>Home</h1>
      - assets:
          - main.3f2b8c1e.js: start()
      """

  Scenario: Exactly these, with a hashed name
    Then there should be only these files in "site":
      """
      - index.html
      - assets/main.<regexp:[0-9a-f]{8}/>.js: start()
      """

  Scenario: What a command changed
    Given I remember the files in "site"
    When I successfully run `node -e "fs.renameSync('site/index.html', 'site/home.html')"`
    Then only these files should have changed:
      | removed | index.html |
      | added   | home.html  |
